"""The cache and the worker processes behind the pages."""

import os
import time

import pytest

from entropy_core import distributions, simulate
from pages.common.compute import ResultCache
from pages.common.workers import Job, Worker


@pytest.fixture
def worker():
    running = Worker()
    yield running
    running.stop()


def pid(worker):
    return worker.run(Job(os.getpid, (), {}, False), lambda done: None)


def test_the_cache_drops_the_least_recently_used():
    cache = ResultCache(100)
    cache.put(b"a", bytes(40))
    cache.put(b"b", bytes(40))
    cache.get(b"a")
    cache.put(b"c", bytes(40))
    cache.put(b"too large", bytes(60))
    assert [key for key in (b"a", b"b", b"c", b"too large") if cache.get(key)] == [b"a", b"c"]


def test_a_worker_gives_the_same_result_with_progress_and_is_kept(worker):
    first, arguments, seen = pid(worker), (distributions.zipf(50), [10, 100]), []
    result = worker.run(Job(simulate, arguments, {}, True), seen.append)
    assert (result.errors == simulate(*arguments).errors).all()
    assert seen == sorted(seen) and seen[-1] > 0
    with pytest.raises(ValueError, match="k must be at least 1"):
        worker.run(Job(distributions.zipf, (0,), {}, False), seen.append)
    assert pid(worker) == first != os.getpid()


def test_an_interrupted_job_is_killed(worker):
    def moved_a_control(done):
        raise KeyboardInterrupt

    first = pid(worker)
    with pytest.raises(KeyboardInterrupt):
        worker.run(Job(time.sleep, (600,), {}, False), moved_a_control)
    assert pid(worker) != first


def test_a_worker_that_dies_is_a_message(worker):
    with pytest.raises(ValueError, match="stopped"):
        worker.run(Job(os._exit, (1,), {}, False), lambda done: None)
    assert pid(worker)
