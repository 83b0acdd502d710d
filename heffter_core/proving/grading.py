"""Grading the plugins that ship: `python -m heffter_core.proving.grading [--check]`."""

from __future__ import annotations

import json
from collections.abc import Iterator

import click

from heffter_core.checking.checker import checking
from heffter_core.foundation.errors import HeffterError, PluginError
from heffter_core.foundation.files import whole_file
from heffter_core.model.chain import CHECKED, PROVED
from heffter_core.proving import results
from heffter_core.proving.prover import prove_plugins
from heffter_core.registry.evidence import (
    Entry,
    Grades,
    fingerprint,
    grades_path,
    prover_fingerprint,
    read_grades,
)
from heffter_core.registry.fingerprints import source_files
from heffter_core.registry.loading import load_registry
from heffter_core.registry.modules import shipped_root
from heffter_core.registry.plugin import Plugin
from heffter_core.registry.registry import Registry

# Far more than any proof or set takes, so that a slow machine writes the same file.
_TIME_LIMIT = 1800.0
# A search claims every set, and each takes a while.
_SEARCH_BOUND = 6


def checked_entry(plugin: Plugin) -> Entry:
    root = shipped_root()
    helpers = (path.relative_to(root).as_posix() for path in source_files(plugin))
    files = sorted({plugin.owner, *helpers})
    return Entry(CHECKED, files, fingerprint(root, files), uses=[])


def grade(registry: Registry) -> Grades:
    """Prove what can be proved, and check the rest. Raises `PluginError` if anything is wrong."""
    plugins = list(registry.plugins.values())
    # Hashed first, so that an edit made during the run is not vouched for.
    prover, entries = prover_fingerprint(), {p.name: checked_entry(p) for p in plugins}
    proofs = prove_plugins(registry, plugins, registry.theorems, time_limit=_TIME_LIMIT)
    failures = [proof for proof in proofs.results if proof.verdict == results.REFUTED]
    failures += [proof for proof in proofs.theorems if proof.verdict != results.PROVED]
    if failures:
        raise PluginError("\n".join(f"{p.plugin}: {p.verdict}. {p.reason}" for p in failures))
    for proof in proofs.results:
        if proof.verdict == results.PROVED:
            entry = entries[proof.plugin]
            entries[proof.plugin] = entry._replace(evidence=PROVED, uses=sorted(proof.uses))
    _check(registry, [plugin for plugin in plugins if entries[plugin.name].evidence != PROVED])
    return Grades(prover, entries)


def _check(registry: Registry, plugins: list[Plugin]) -> None:
    for searches, bound in ((False, None), (True, _SEARCH_BOUND)):
        with checking(registry, bound, _TIME_LIMIT) as checker:
            for report in map(checker.check, (p for p in plugins if p.searches == searches)):
                if report.failure:
                    raise PluginError(f"{report.plugin.name} fails its check. {report.failure}")


def differences(stored: Grades, fresh: Grades) -> Iterator[str]:
    if stored.prover != fresh.prover:
        yield "the prover or the toolkit has changed"
    for name in sorted({*stored.plugins, *fresh.plugins}):
        before, after = (grades.plugins.get(name) for grades in (stored, fresh))
        was, now = (entry.evidence if entry else "absent" for entry in (before, after))
        if before != after:
            yield f"{name} has changed" if was == now else f"{name} is {now}, not {was}"


@click.command(help="Prove or check every plugin that ships, and write the grades file.")
@click.option("--check", "only_compare", is_flag=True, help="Exit 1 if the file would change.")
def main(only_compare: bool) -> None:
    path = grades_path()
    try:
        stored = read_grades(path) if only_compare else None
        fresh = grade(load_registry(without="external", strict=True))
        if stored is None:
            with whole_file(path) as stream:
                stream.write(f"{json.dumps(fresh.to_json(), indent=1)}\n".encode())
        elif found := list(differences(stored, fresh)):
            advice = f"{path} is out of date. Run `python -m {__spec__.name}`."
            raise PluginError("\n  ".join([advice, *found]))
    except HeffterError as error:
        raise click.ClickException(str(error)) from None
    proved = sum(entry.evidence == PROVED for entry in fresh.plugins.values())
    click.echo(f"{path}: {proved} proved, {len(fresh.plugins) - proved} checked.")


if __name__ == "__main__":
    main()
