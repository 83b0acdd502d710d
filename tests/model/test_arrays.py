"""An array as numpy and Python's subscripts see it."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heffter_core import Array, BadInput, build


def test_a_full_array_is_a_matrix():
    array = build(3, 4, 4, 3)
    assert np.asarray(array).tolist() == array.to_lists()
    assert type(np.asarray(array)) is np.ndarray and np.array(array, float).dtype == float
    assert (array.shape, len(array)) == ((3, 4), 12)
    np.asarray(array)[0, 0] = 99
    assert array[0, 0] == 1


@pytest.mark.parametrize(
    "array",
    [
        Array.from_lists([[1, None], [0, 2]]),
        Array(10**12, 10**12, [0], [0], [1]),
        Array(1, 2, [0, 0], [0, 0], [1, 2]),
    ],
)
def test_empty_cells_never_become_numbers(array):
    with pytest.raises(BadInput, match=r"to_masked\(\)"):
        np.asarray(array)


@given(st.lists(st.lists(st.none() | st.integers(-9, 9), min_size=3, max_size=3), min_size=1))
def test_a_subscript_gives_what_the_lists_hold(lines):
    array, m = Array.from_lists(zip(*lines, strict=True)).transposed(), len(lines)
    assert all(array[i, j] == lines[i][j] for i in range(-m, m) for j in range(-3, 3))
    assert pickle.loads(pickle.dumps(array)) == array


def test_other_subscripts_say_what_to_write():
    array = build(12, 3)
    for cell in ((12, 0), (0, -13)):
        with pytest.raises(IndexError, match="count from 0"):
            array[cell]
    for cell in (0, (0, slice(2)), (0.5, 1), (1, 2, 3)):
        with pytest.raises(TypeError, match=r"array\[i, j\]"):
            array[cell]
    with pytest.raises(TypeError, match="not iterable"):
        iter(array)
