"""The command line that repeats a build, for reports of failures."""

from __future__ import annotations

import shlex
from collections.abc import Iterable

from heffter_core.registry.registry import Registry
from heffter_core.spec import Spec, adjectives


def spec_arguments(spec: Spec) -> list[str]:
    words = [str(number) for number in (spec.m, spec.n, spec.s, spec.k)]
    words += ["--kind", spec.kind] * (spec.kind != "heffter")
    words += [f"--{name}" for name in adjectives(spec)]
    words += ["--relative", str(spec.t)] * (spec.t > 1)
    return words + ["--fold", str(spec.fold)] * (spec.fold > 1)


def command(registry: Registry, *words: str) -> str:
    return shlex.join(["heffter", *words, *registry.recipe.options])


def build_command(registry: Registry, spec: Spec, via: Iterable[str]) -> str:
    chosen = [word for name in sorted(via) for word in ("--via", name)]
    return command(registry, "build", *spec_arguments(spec), *chosen)
