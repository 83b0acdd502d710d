"""The report of `heffter prove`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from heffter_core.proving.results import NOT_PROVED, PROVED, REFUTED, VERDICTS, Proof, Proofs

_STYLES = {PROVED: "green", REFUTED: "bold red", NOT_PROVED: "bold yellow"}
_NAMES_SHOWN = 2


def proof_lines(proof: Proof) -> Iterator[RenderableType]:
    verdict = (f"{proof.verdict} ", _STYLES[proof.verdict])
    if proof.verdict == PROVED:
        count = len(proof.uses)
        uses = " and ".join(proof.uses) if count <= _NAMES_SHOWN else f"{count} plugins"
        cases = f"{proof.cases:,} case{'s' * (proof.cases > 1)}"
        yield Text.assemble(verdict, f"{proof.plugin}: {cases}", f", from {uses}" * bool(count))
        return
    at = (
        f". Counterexample: {proof.counterexample.name_for_people}." if proof.counterexample else ""
    )
    yield Text.assemble(verdict, proof.plugin, at)
    yield Padding(Text(proof.reason), (0, 0, 0, 2))
    if proof.command:
        yield "  To see it:"
        yield Text(f"    {proof.command}", no_wrap=True)


def proofs_report(proofs: Proofs) -> Iterator[RenderableType]:
    """What is not proved comes last, where it is seen."""
    order = (PROVED, NOT_PROVED, REFUTED)
    for proof in sorted(proofs, key=lambda proof: order.index(proof.verdict)):
        yield from proof_lines(proof)
    counts = Counter(proof.verdict for proof in proofs)
    yield Text(", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS) + ".", "bold")
    if proofs.theorems:
        yield "\nThe existence theorems:"
    for proof in proofs.theorems:
        yield from proof_lines(proof)
