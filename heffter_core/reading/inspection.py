"""From files to an account of every table in them: judged, skipped as no array, or unread."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import read_limited
from heffter_core.model.spec import Claim
from heffter_core.reading.containers.files import contents
from heffter_core.reading.judging.habits import Finding
from heffter_core.reading.judging.nearness import NOT_NUMBERS
from heffter_core.reading.judging.sets import set_name
from heffter_core.reading.judging.sorting import sort_tables
from heffter_core.reading.limits import MAX_BYTES, limited, read_file
from heffter_core.reading.notations.readers import read_region
from heffter_core.reading.regions import Omission, Region
from heffter_core.reading.sheets import Sheet
from heffter_core.verifier.verdict import Fault

STANDARD_INPUT = "-"
NO_HEFFTER_ARRAY = Fault("Only a Heffter array can be globally simple.")
_CHAPTERS = (".tex", ".md", ".ipynb")
_CAUSES_TOLD = 5


class Inspection(NamedTuple):
    findings: list[Finding]
    skipped: list[Omission]
    unread: list[Omission]

    @property
    def status(self) -> int:
        """The exit status."""
        if not all(finding.verdict.valid for finding in self.findings):
            return 1
        return 3 if self.unread else 0

    def requiring_simplicity(self) -> Inspection:
        """With a fault in each valid array that is not globally simple."""

        def held_to_it(finding: Finding) -> Finding:
            verdict = finding.verdict
            if not verdict.valid or verdict.globally_simple:
                return finding
            faults = (verdict.equal_sums or NO_HEFFTER_ARRAY,)
            return finding._replace(verdict=attrs.evolve(verdict, faults=faults, also=()))

        return self._replace(findings=list(map(held_to_it, self.findings)))

    def to_json(self) -> dict[str, Any]:
        """The output of `verify --json`."""
        return {
            "arrays": [
                {**f.verdict.to_json(), "line": f.line, "file": f.file, "set": set_name(f)}
                for f in self.findings
            ],
            "skipped": len(self.skipped),
            "skipped_tables": [
                {"line": table.line, "reason": table.cause, "file": table.file}
                for table in self.skipped
            ],
            "unread": [{"file": o.file, "line": o.line, "cause": o.cause} for o in self.unread],
        }


class _NothingJudged(BadInput):
    """The file was opened, but no table in it got a verdict."""

    def __init__(self, message: str, inspection: Inspection | None = None) -> None:
        super().__init__(message)
        self.inspection = inspection or Inspection([], [], [])


def inspect_files(
    paths: Sequence[Path], name: str | None = None, claim: Claim = None, blocks: bool = False
) -> Inspection:
    """With - for standard input. If no table at all is judged, it raises."""
    whole, failures = Inspection([], [], []), []
    for path in dict.fromkeys(paths):
        try:
            if str(path) == STANDARD_INPUT:
                data = read_limited(sys.stdin.buffer, MAX_BYTES, "The input")
                inspection = inspect_bytes(data, name, claim, blocks)
            else:
                inspection = inspect_file(path, name, claim, blocks)
        except BadInput as error:
            failures.append(f"{path}: {error}" if len(paths) > 1 else str(error))
            inspection = _among_others(path, error)
        whole = Inspection(*(_joined(*lists) for lists in zip(whole, inspection, strict=True)))
    if not whole.findings:
        raise BadInput("\n".join(failures))
    return whole


def _among_others(path: Path, error: BadInput) -> Inspection:
    """A file that gives no verdict is unread, unless it is a chapter that needs none."""
    if isinstance(error, _NothingJudged) and (error.inspection.unread or path.suffix in _CHAPTERS):
        return error.inspection
    return Inspection([], [], [Omission(str(error), file=str(path))])


def _joined(earlier: Any, later: Any) -> list[Any]:
    """What is both named and included comes once."""
    places = {(os.path.abspath(item.file), item.line) for item in earlier}
    return [*earlier, *(i for i in later if (os.path.abspath(i.file), i.line) not in places)]


def inspect_file(
    path: Path, name: str | None = None, claim: Claim = None, blocks: bool = False
) -> Inspection:
    return inspect_bytes(read_file(path), name, claim, blocks, path)


def inspect_bytes(
    data: bytes,
    name: str | None = None,
    claim: Claim = None,
    blocks: bool = False,
    path: Path | None = None,
) -> Inspection:
    """`name` is a format that overrides the content's own. If no table is judged, it raises."""
    file = str(path or STANDARD_INPUT)
    pieces, is_document = contents(data, file, path.parent if path else None, name)
    del data  # a large file need not stay in memory while its array is judged
    items = limited(_tables(pieces, file))
    del pieces
    files = list(dict.fromkeys([file, *(item.file for item in items)]))

    def place(item: Sheet | Finding | Omission) -> tuple[int, int]:
        return files.index(item.file), item.line

    results = sorted(sort_tables(sorted(items, key=place), claim, is_document, blocks), key=place)
    omissions = [result for result in results if isinstance(result, Omission)]
    inspection = Inspection(
        [result for result in results if isinstance(result, Finding)],
        [omission for omission in omissions if omission.harmless],
        [omission for omission in omissions if not omission.harmless],
    )
    if not inspection.findings:
        raise _NothingJudged(_why_nothing(inspection, items, file), inspection)
    return inspection


def _tables(pieces: Iterable[Region | Sheet | Omission], file: str) -> Iterator[Sheet | Omission]:
    for piece in pieces:
        if isinstance(piece, Region):
            yield from read_region(piece)
        elif isinstance(piece, Sheet):
            yield piece.with_parts(lambda sheet: attrs.evolve(sheet, file=file))
        else:
            yield attrs.evolve(piece, file=piece.file or file)


def _why_nothing(inspection: Inspection, items: list[Sheet | Omission], file: str) -> str:
    def told(omission: Omission) -> str:
        return f"Line {omission.line}: {omission.cause}" if omission.file == file else str(omission)

    if len(inspection.unread) == 1 and inspection.unread[0].file == file:
        return told(inspection.unread[0])
    if inspection.unread:
        return "\n".join(["No array could be read.", *map(told, inspection.unread[:_CAUSES_TOLD])])
    skipped = inspection.skipped
    causes = [
        told(table).removesuffix(".") + "." for table in skipped if table.cause != NOT_NUMBERS
    ]
    words = [word for item in items if isinstance(item, Sheet) for word in item.words.values()]
    # One with a digit, such as 1.234, is the likelier cause.
    words.sort(key=lambda word: not any(map(str.isdigit, word[:3])))
    causes += [f"Cells such as {word[:30]!r} are not whole numbers." for word in words[:1]]
    among = f" among {len(skipped)} tables" if len(skipped) > 1 else ""
    return " ".join(
        [
            f"No array was found{among}.",
            *causes[:1],
            "An array is a table of whole numbers in plain digits; if the format was mistaken, "
            "name it with --format (--input-format in cycles and embed).",
        ]
    )
