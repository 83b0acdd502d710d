"""How far a plugin can be trusted: its grade, from the file that `proving.grading` writes.

A grade belongs to code, not to a name. The file lists the sources of each plugin with their
fingerprint, so that a plan need only hash the few that it meets, and parses none.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, decode, load_json, read_bytes
from heffter_core.model.chain import CHECKED, CLAIMED, GRADES, PROVED
from heffter_core.registry.modules import shipped_root
from heffter_core.registry.plugin import Plugin

FORMAT = 1
MEANINGS = {
    PROVED: "`heffter prove` has proved this very code for all parameters",
    CHECKED: "it ships with a written proof, and passes `heffter check`",
    CLAIMED: "it is a user's or was edited, and is not proved",
}
_CORE = Path(__file__).resolve().parent.parent
# What a proof rests on besides the plugin: the prover, the toolkit, and the meaning of a
# declaration and of each kind of array.
_PROVER = (
    *("proving", "blocks", "predicates", "model/kinds"),
    *("model/arrays.py", "model/spec.py", "foundation/vectors.py"),
    *("registry/declarations.py", "registry/notation.py", "registry/plugin.py"),
)


class Entry(NamedTuple):
    evidence: str
    # The plugin's file and its helpers, from the folder of `registry.toml`.
    files: list[str]
    fingerprint: str
    # The plugins on which the proof of a statement relies.
    uses: list[str]


class Grades(NamedTuple):
    """The content of a grades file."""

    prover: str
    plugins: Mapping[str, Entry]

    def to_json(self) -> dict[str, object]:
        entries = {name: self.plugins[name]._asdict() for name in sorted(self.plugins)}
        return {"format": FORMAT, "prover": self.prover, "plugins": entries}


def grades_path() -> Path:
    return shipped_root() / "plugins" / "grades.json"


def read_grades(path: Path) -> Grades:
    data = load_json(decode(read_bytes(path, limit=1 << 24))[0])
    try:
        check_format(data["format"], FORMAT, f"The grades file {path}")
        entries = {name: Entry(**entry) for name, entry in data["plugins"].items()}
        if all(entry.evidence in GRADES for entry in entries.values()):
            return Grades(data["prover"], entries)
    except (KeyError, TypeError, AttributeError):
        pass
    raise BadInput(f"The grades file {path} is damaged.")


def fingerprint(folder: Path, names: Iterable[str]) -> str:
    """A hash of some files and their names, whatever their line endings."""
    import hashlib

    digest = hashlib.sha256()
    for name in sorted(names):
        lines = (folder / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(b"%b\0%b\0" % (name.encode(), lines))
    return digest.hexdigest()


@cache
def prover_fingerprint() -> str:
    names = [name for name in _PROVER if name.endswith(".py")]
    for folder in set(_PROVER) - set(names):
        names += [path.relative_to(_CORE).as_posix() for path in (_CORE / folder).rglob("*.py")]
    return fingerprint(_CORE, names)


def evidence_of(plugin: Plugin) -> str:
    """`proved`, `checked` or `claimed`. After the first call for a plugin it is a lookup."""
    return CLAIMED if plugin.origin == "external" else _shipped_grade(plugin.name, plugin.owner)


@cache
def _shipped_grade(name: str, file: str) -> str:
    """An edit to the plugin makes it the editor's claim. One to what its proof rests on
    leaves the written proof."""
    grades = _shipped_grades()
    entry = grades.plugins.get(name)
    if entry is None or file not in entry.files or not _is_unchanged(name):
        return CLAIMED
    if entry.evidence != PROVED:
        return entry.evidence
    stands = grades.prover == prover_fingerprint() and all(map(_is_unchanged, entry.uses))
    return PROVED if stands else CHECKED


@cache
def _shipped_grades() -> Grades:
    try:
        return read_grades(grades_path())
    except BadInput:  # plans still work, and vouch for nothing
        return Grades("", {})


@cache
def _is_unchanged(name: str) -> bool:
    try:
        entry = _shipped_grades().plugins[name]
        return fingerprint(shipped_root(), entry.files) == entry.fingerprint
    except (KeyError, OSError):
        return False
