"""Running a page's work: cached, live when it is short, in a worker when long, or refused."""

import hashlib
import inspect
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from pages.common import workers
from pages.common.page import Refusal

T = TypeVar("T")

LIVE_SECONDS = 0.4
BUDGET_SECONDS = 60
CACHE_BYTES = 64 * 2**20


class ResultCache:
    """The most recently used results, pickled so that no visitor can change another's."""

    def __init__(self, capacity: int) -> None:
        self._capacity, self._size = capacity, 0
        self._results: OrderedDict[bytes, bytes] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: bytes) -> bytes | None:
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
            return self._results.get(key)

    def put(self, key: bytes, result: bytes) -> None:
        with self._lock:
            if key not in self._results and len(result) <= self._capacity // 2:
                self._results[key] = result
                self._size += len(result)
            while self._size > self._capacity:
                self._size -= len(self._results.popitem(last=False)[1])


_cache = ResultCache(CACHE_BYTES)


def compute(
    function: Callable[..., T],
    *args: Any,
    seconds: float = 0.0,
    command: str | None = None,
    label: str = "Computing",
    cache: bool = True,
    **kwargs: Any,
) -> T:
    """`function(*args, **kwargs)`, which must depend on its arguments alone, all picklable.

    `seconds` is a guess at the cost. Long work shows a progress bar, fed by the function's
    `progress` argument if it has one, and stops when a control moves. Past the budget it is
    refused, and `command` is offered instead. Results are shared between visitors under a digest
    of the whole input; pass `cache=False` for any that hold a visitor's text.
    """
    if seconds > BUDGET_SECONDS:
        advice = "Choose smaller settings" + (", or run this in a terminal:" if command else ".")
        raise Refusal(
            f"This would take about {seconds:,.0f} seconds, and the dashboard stops at "
            f"{BUDGET_SECONDS} so that it stays quick for everyone. {advice}",
            command,
        )
    slot = st.empty()  # always there, so that what follows keeps its place and is not redrawn
    key = _digest((function, args, kwargs)) if cache else b""
    if result := _cache.get(key):
        return pickle.loads(result)
    if seconds <= LIVE_SECONDS:
        value = function(*args, **kwargs)
    else:
        # Each Streamlit call is also the point at which a moved control interrupts this run.
        with workers.reserve(lambda: slot.progress(0.0, "Waiting for other runs")) as worker:
            if result := _cache.get(key):  # a classmate with the same link finished meanwhile
                value = pickle.loads(result)
            else:
                reports = "progress" in inspect.signature(function).parameters
                job = workers.Job(function, args, kwargs, reports)
                try:
                    value = worker.run(job, lambda done: slot.progress(min(done, 1.0), label))
                except ValueError:
                    slot.empty()
                    raise
        slot.empty()
    if cache:
        _cache.put(key, pickle.dumps(value))
    return value


def _digest(value: object) -> bytes:
    return hashlib.sha256(pickle.dumps(value, protocol=5)).digest()
