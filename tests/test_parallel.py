import threading

import pytest

from tonalasr import parallel
from tonalasr.parallel import ordered_map, thread_count


@pytest.fixture(autouse=True)
def two_threads(monkeypatch):
    monkeypatch.setattr(parallel, "thread_count", lambda: 2)


def workers():
    return [thread for thread in threading.enumerate() if thread.name.startswith("tonalasr_")]


def test_results_keep_their_order_when_a_later_item_ends_first():
    second_is_done = threading.Event()

    def work(item):
        if item == 0:
            assert second_is_done.wait(60)
        second_is_done.set()
        return item * item

    assert list(ordered_map(work, range(50))) == [item * item for item in range(50)]
    assert list(ordered_map(work, [])) == []


def test_an_error_comes_in_its_turn_and_ends_the_threads():
    results = ordered_map(lambda item: 6 // item, [3, 2, 0, 1])
    assert [next(results), next(results)] == [2, 3]
    with pytest.raises(ZeroDivisionError):
        next(results)
    assert not workers()


def test_only_a_few_items_are_begun_before_they_are_wanted():
    begun = []
    results = ordered_map(begun.append, range(10_000))
    next(results)
    results.close()
    assert len(begun) < 100 and not workers()


@pytest.mark.parametrize(("asked", "most"), [("1", 1), ("0", 1), ("", 4), ("4,2", 4), ("999", 4)])
def test_omp_num_threads_can_only_lower_the_count(monkeypatch, asked, most):
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    assert 1 <= thread_count() <= most
