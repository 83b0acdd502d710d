"""What the definitions ask of the entries and the line sums (Definitions 1.1–1.7, 3.1, 3.2)."""

from __future__ import annotations

from typing import Any

from heffter_core.foundation.vectors import Vector, np
from heffter_core.model.spec import Spec


def is_modular(spec: Spec) -> bool:
    return spec.kind == "heffter" and not spec.integer


def value_range(spec: Spec) -> tuple[int, int]:
    """The least and greatest entry. A residue may be written as any x with |x| < v."""
    if spec.kind == "mr":
        return 0, spec.nk - 1
    if spec.kind == "sma":
        return -(spec.nk // 2), spec.nk // 2
    largest = spec.v // 2 if spec.integer else spec.v - 1
    return -largest, largest


def class_count(spec: Spec) -> int:
    """Entries are counted in classes: up to sign in a Heffter array, one by one otherwise."""
    lowest, highest = value_range(spec)
    return spec.v // 2 + 1 if spec.kind == "heffter" else highest - lowest + 1


def classes(spec: Spec, values: Vector) -> Vector:
    """The class of each entry, for entries within range."""
    if spec.kind == "mr":
        return values
    if spec.kind == "sma":
        return values + spec.nk // 2
    sizes: Vector = np.abs(values)
    if sizes.max(initial=0) > spec.v // 2:
        sizes = np.minimum(sizes, spec.v - sizes)
    return sizes


def class_name(spec: Spec, index: int) -> str:
    if spec.kind == "heffter":
        return f"±{index}" if index else "0"
    return str(index + value_range(spec)[0])


def forbidden_classes(spec: Spec) -> slice:
    """The subgroup J of a Heffter array, or the 0 that an SMA with nk even leaves out."""
    if spec.kind == "heffter":
        return slice(0, None, spec.v // spec.t)
    middle = spec.nk // 2
    return slice(middle, middle + (spec.kind == "sma" and spec.nk % 2 == 0))


def required_counts(spec: Spec, dtype: Any = "int64") -> Vector:
    """How often each class must occur."""
    counts = np.full(class_count(spec), spec.fold, dtype)
    if spec.kind == "heffter" and spec.v % 2 == 0:
        counts[-1] //= 2  # v/2 is its own negative
    counts[forbidden_classes(spec)] = 0
    return counts


def doubled_line_sum(spec: Spec, length: int) -> int:
    """Twice the sum of a line. Equal sums of 0, …, nk−1 can only be the average."""
    return length * (spec.nk - 1) if spec.kind == "mr" else 0
