"""Exact arithmetic on the parameters, for one spec or for a batch of numpy vectors.

A value is a pair (numerator, denominator), so `nk/3` never rounds. The denominator is
never negative, and it is 0 where the expression divides by zero.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from heffter_core.foundation.vectors import np

Ratio = tuple[Any, Any]


class Expression(NamedTuple):
    """An expression as it was written, and the function that evaluates it."""

    text: str
    value: Callable[[Any], Ratio]
    constant: bool = False

    def whole(self, p: Any) -> tuple[Any, Any]:
        """The value, and whether it is a whole number."""
        return _whole(self.value(p))

    def shown(self, p: Any) -> str:
        """`nk = 30`, for one spec."""
        top, bottom = self.value(p)
        if not bottom:
            return f"{self.text} divides by zero"
        if abs(top).bit_length() + bottom.bit_length() > 14_000:
            return f"{self.text} is huge"
        common = math.gcd(top, bottom)
        over = f"/{bottom // common}" if bottom != common else ""
        return f"{self.text} = {top // common}{over}"


def exact(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """Apply an operation, on Python's own integers wherever int64 might overflow."""
    if type(left) is int and type(right) is int:
        return operation(left, right)
    if not hasattr(left, "dtype") and not hasattr(right, "dtype"):
        return operation(left, right)  # the prover's integers, which cannot overflow
    if (_magnitude(left) + 1) * (_magnitude(right) + 1) >= 2**62:
        return operation(np.asarray(left, dtype=object), np.asarray(right, dtype=object))
    return operation(left, right)


def _magnitude(value: Any) -> int:
    if isinstance(value, int):
        return abs(value)
    return max(int(np.max(value, initial=0)), -int(np.min(value, initial=0)))


def _is_one(value: Any) -> bool:
    return type(value) is int and value == 1


def times(left: Any, right: Any) -> Any:
    if type(left) is int and type(right) is int:
        return left * right
    if _is_one(right):
        return left
    return right if _is_one(left) else exact(operator.mul, left, right)


def nonzero(divisor: Any) -> Any:
    """The divisor with 1 in place of 0. Callers note apart where it was 0."""
    return divisor + (divisor == 0)


def _whole(ratio: Ratio) -> tuple[Any, Any]:
    top, bottom = ratio
    if type(bottom) is int:
        if bottom == 1:
            return top, True
        if bottom and type(top) is int:
            return top // bottom, top % bottom == 0
    quotient, _ = floor(ratio)
    return quotient, (bottom != 0) & (times(quotient, bottom) == top)


def add(left: Ratio, right: Ratio) -> Ratio:
    (a, b), (c, d) = left, right
    if type(a) is type(b) is type(c) is type(d) is int:
        return a * d + c * b, b * d
    return exact(operator.add, times(a, d), times(c, b)), times(b, d)


def subtract(left: Ratio, right: Ratio) -> Ratio:
    return add(left, (-right[0], right[1]))


def multiply(left: Ratio, right: Ratio) -> Ratio:
    return times(left[0], right[0]), times(left[1], right[1])


def divide(left: Ratio, right: Ratio) -> Ratio:
    if type(right[0]) is type(right[1]) is int and right[0] > 0 and right[1]:
        return times(left[0], right[1]), times(left[1], right[0])
    sign = 1 - 2 * (right[0] < 0)
    return multiply(left, (times(right[1], sign), times(abs(right[0]), 1 * (right[1] != 0))))


def floor(ratio: Ratio) -> Ratio:
    return exact(operator.floordiv, ratio[0], nonzero(ratio[1])), 1 * (ratio[1] != 0)


def gcd(left: Ratio, right: Ratio) -> Ratio:
    (first, first_is_whole), (second, second_is_whole) = _whole(left), _whole(right)
    function = math.gcd if type(first) is int and type(second) is int else np.gcd
    return exact(function, first, second), 1 * (first_is_whole & second_is_whole)


def odd_part(ratio: Ratio) -> Ratio:
    """The number without its factors 2. That of 0 is 0."""
    number, is_whole = _whole(ratio)
    return exact(operator.floordiv, number, nonzero(number & -number)), 1 * is_whole
