from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tonalasr.evaluation.edits import Edits, edits


@pytest.mark.parametrize(
    ("said", "heard", "counts"),
    [
        ("kitten", "sitting", (6, 2, 0, 1)),
        ("abc", "", (3, 0, 3, 0)),
        ("ab", "ba", (2, 0, 1, 1)),
        ("a", "xxax", (1, 0, 0, 3)),
        (["a", None, "c"], "axc", (2, 0, 0, 0)),
        (["a", None, "c"], "ac", (2, 0, 0, 0)),
        ([None, None], "abc", (0, 0, 0, 0)),
    ],
)
def test_known_strings(said, heard, counts):
    assert edits(said, heard) == Edits(*counts)


@given(st.text("abc", min_size=1, max_size=9), st.text("abc", max_size=9))
def test_the_errors_are_the_edit_distance(said, heard):
    @cache
    def distance(a, b):
        if not a or not b:
            return len(a + b)
        return min(distance(a[1:], b) + 1, distance(a, b[1:]) + 1, distance(a[1:], b[1:]) + (a[0] != b[0]))

    found = edits(said, heard)
    assert found.errors == distance(said, heard)
    assert found.total - found.deletions + found.insertions == len(heard)


def test_counts_add_up():
    assert (edits("ab", "a") + edits("cd", "cx")).error_rate == 0.5 and Edits().error_rate is None
