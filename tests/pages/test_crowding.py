"""A server with more work than cores: the queue, stale work, and the same numbers."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest

from entropy_core.documents import DocumentMatrix
from pages.common import compute as computing
from pages.common import workers
from pages.common.compute import ResultCache, compute
from pages.common.navigation import PAGES


class Moved(BaseException):
    """What Streamlit raises in a run that a newer one has replaced."""


@pytest.fixture
def pool(monkeypatch):
    """One live worker, and a server that has seen a crowd."""
    monkeypatch.setattr(workers, "QUEUE_TICK_SECONDS", 0.01)
    monkeypatch.setattr(computing, "_live_workers", pool := workers.Pool(1, background=False))
    monkeypatch.setattr(computing, "_cache", ResultCache(0))
    monkeypatch.setattr(computing, "crowded", threading.Event())
    computing.crowded.set()
    yield pool
    with pool.reserve(0, lambda ahead: pytest.fail("the worker was not given back")) as worker:
        worker.stop()


@pytest.fixture
def visitor(monkeypatch):
    """Stands in for Streamlit, and records what the page says."""
    said = []
    slot = SimpleNamespace(progress=lambda done, text: said.append(text), empty=said.clear)
    fake = SimpleNamespace(empty=lambda: slot, session_state={}, said=said, slot=slot)
    monkeypatch.setattr(computing, "st", fake)
    return fake


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_the_longest_wait_is_served_first(pool):
    ahead, served = {}, []

    def queue_up(since):
        with pool.reserve(since, lambda others: ahead.update({since: others})):
            served.append(since)

    with ThreadPoolExecutor(3) as threads, pool.reserve(0, print):
        for since in (3, 1, 2):
            threads.submit(queue_up, since)
        wait_for(lambda: ahead == {1: 0, 2: 1, 3: 2})
    assert served == [1, 2, 3]


def test_work_stays_in_the_server_until_two_visitors_overlap(pool, visitor):
    computing.crowded.clear()
    assert compute(os.getpid, seconds=0.1) == os.getpid()
    assert compute(lambda: compute(os.getpid, seconds=0.1), seconds=0.1, cache=False) != os.getpid()
    assert compute(os.getpid, seconds=0.1) != os.getpid()
    assert compute(os.getpid) == os.getpid()


def test_a_waiting_page_says_that_the_server_is_busy(pool, visitor):
    with ThreadPoolExecutor(1) as threads:
        with pool.reserve(0, print):
            answer = threads.submit(compute, abs, -3, seconds=0.1)
            wait_for(lambda: visitor.said)
            assert "busy" in visitor.said[0]
        assert answer.result() == 3
    assert visitor.said == [] and visitor.session_state == {}


def test_stale_work_leaves_the_queue_and_its_visitor_keeps_the_place(pool, visitor, tmp_path):
    def moved(done, text):
        raise Moved

    visitor.slot.progress = moved
    places = []
    with pool.reserve(0, print):
        for _ in range(2):
            with pytest.raises(Moved):
                compute(os.mkdir, tmp_path / "ran", seconds=0.1)
            places.append(visitor.session_state[computing.WAITING_SINCE])
    assert places[0] == places[1] and not (tmp_path / "ran").exists()


def test_work_that_went_stale_unnoticed_is_not_started(pool, visitor, tmp_path):
    class Replaced(dict):
        def pop(self, *_):
            raise Moved

    visitor.session_state = Replaced()
    with pytest.raises(Moved):
        compute(os.mkdir, tmp_path / "ran", seconds=0.1)
    assert not (tmp_path / "ran").exists()


def test_workers_retire_after_much_work_and_not_for_a_slow_machine(pool, visitor, monkeypatch):
    monkeypatch.setattr(workers, "RETIRE_AFTER_SECONDS", 0.1)
    monkeypatch.setattr(workers, "LIVE_GRACE_SECONDS", 600)
    visitor.slot.progress = lambda done, text: pytest.fail("live work was open to interruption")
    first = compute(os.getpid, seconds=0.1)
    compute(time.sleep, 0.3, seconds=0.1)
    assert compute(os.getpid, seconds=0.1) == first
    monkeypatch.setattr(workers, "RETIRE_AFTER_SECONDS", 0.01)
    compute(sum, range(10**7), seconds=0.1)
    assert compute(os.getpid, seconds=0.1) != first


def test_lack_of_memory_is_a_message(pool, visitor):
    with pytest.raises(ValueError, match="not enough memory"):
        compute(np.empty, 2**58, seconds=0.1)


def test_every_page_is_the_same_in_a_crowd(pool, open_page):
    def shown(name):
        app = open_page(name)
        charts = [chart.proto.spec for chart in app.get("plotly_chart")]
        return charts, [text.value for text in (*app.markdown, *app.error)]

    in_a_crowd = {name: shown(name) for name in PAGES}
    computing.crowded.clear()
    for name, (charts, texts) in in_a_crowd.items():
        assert charts and (charts, texts) == shown(name), name


def test_the_cache_tells_documents_apart_by_their_words_and_order():
    def key(*documents):
        return computing._digest(DocumentMatrix.of(documents))

    matrix = DocumentMatrix.of([["a", "b", "a"]])
    assert matrix.counts.sum() == 3  # now cached in the matrix
    assert computing._digest(matrix) == key(["a", "b", "a"])
    assert len({key(list("aba")), key(list("xyx")), key(list("aab")), key(["a"], list("ba"))}) == 4
