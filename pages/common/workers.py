"""Low-priority processes for long work, so that it neither holds Python's lock nor outlives use.

`multiprocessing` will not do: its children import `__main__`, which under Streamlit is the app.
Run as a script, this file is the worker: pickled jobs come in, pickled messages go out.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

WORKERS = 4
TICK_SECONDS = 0.15
GIVE_UP_SECONDS = 300  # a guess at the cost can be wrong
RETIRE_AFTER_SECONDS = 5  # a long job may leave much memory behind


class Job(NamedTuple):
    function: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    reports_progress: bool


class Worker:
    """A process that starts on first use and is kept for the next job."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def run(self, job: Job, tick: Callable[[float], object]) -> Any:
        """The job's result. If `tick` raises, the job is killed."""
        messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        request = pickle.dumps(tuple(job), protocol=5)
        threading.Thread(target=_exchange, args=(self._started(), request, messages)).start()
        started, kind = time.monotonic(), "progress"
        value: Any = 0.0
        try:
            while kind == "progress":
                if time.monotonic() - started > GIVE_UP_SECONDS:
                    raise ValueError(f"Stopped after {GIVE_UP_SECONDS} s: use the command line")
                tick(value)
                with suppress(queue.Empty):
                    kind, value = messages.get(timeout=TICK_SECONDS)
        finally:
            if kind in ("progress", "died") or time.monotonic() - started > RETIRE_AFTER_SECONDS:
                self.stop()
        if kind != "result":
            raise value
        return value

    def _started(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
            self._process = subprocess.Popen(
                [sys.executable, "-P", __file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | threads | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            )
        return self._process

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._process = None


# Last in, first out: a worker that is already running is used before another is started.
_idle: queue.LifoQueue[Worker] = queue.LifoQueue()
for _ in range(WORKERS):
    _idle.put(Worker())


@contextmanager
def reserve(while_waiting: Callable[[], object]) -> Iterator[Worker]:
    worker = None
    while worker is None:
        try:
            worker = _idle.get(timeout=TICK_SECONDS)
        except queue.Empty:
            while_waiting()
    try:
        yield worker
    finally:
        _idle.put(worker)


def _exchange(
    process: "subprocess.Popen[bytes]", request: bytes, messages: "queue.SimpleQueue[Any]"
) -> None:
    assert process.stdin and process.stdout
    kind = "progress"
    try:
        process.stdin.write(request)
        process.stdin.flush()
        while kind == "progress":
            kind, value = pickle.load(process.stdout)
            messages.put((kind, value))
    except (EOFError, OSError, pickle.UnpicklingError):
        messages.put(("died", ValueError("The computation stopped, perhaps for lack of memory")))
    except Exception as error:  # a result that will not unpickle is a bug: show it, never hang
        messages.put(("died", error))


def _serve() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    channel, sys.stdout = sys.stdout.buffer, sys.stderr
    due = 0.0

    def send(kind: str, value: object) -> None:
        channel.write(pickle.dumps((kind, value), protocol=5))
        channel.flush()

    def progress(fraction: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + TICK_SECONDS
            send("progress", float(fraction))

    def answer(job: Job) -> None:
        extra = {"progress": progress} if job.reports_progress else {}
        try:
            send("result", job.function(*job.args, **job.kwargs, **extra))
        except Exception as error:  # raised again in the page
            error.add_note(traceback.format_exc())
            send("error", error)

    with suppress(EOFError, KeyboardInterrupt, BrokenPipeError):  # the server has gone
        while True:
            answer(Job(*pickle.load(sys.stdin.buffer)))


if __name__ == "__main__":
    _serve()
