"""A class on one server, on loopback: how many updates it can make, and how long each takes.

    python -m scripts.load_test [--against COMMIT_OR_FOLDER] [--students 100] [--seconds 60]

Each trial has a new server. `compare` and `mixed` saturate it: students move again as soon as they
are answered, on Compare alone or with 18% of updates on Learn and 2% an upload. In `class` they
follow that mix, each moving every five seconds. The script fails on any error; if 95% of the
class's updates do not come within two seconds or 1.5 GB; or if the saturated rate is under twice
that of the other checkout.
"""

import argparse
import asyncio
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from entropy_core.datasets import SAMPLE_TEXT
from scripts.serving import ROOT, Server, serve
from scripts.students import MIXES, Student

PAUSE = 5
WARM_UP = 20
HEAVY = "k=100000&n=1000,1000000&repeats=500"
TRIALS = {"compare": ("compare", 0), "mixed": ("mixed", 0), "class": ("mixed", PAUSE)}


class Figures(NamedTuple):
    rate: float
    median: float
    slow: float
    server_ms: float
    workers_ms: float
    megabytes: float


HEADER = (
    "| Trial | Code | Updates a second | Median | 95% | CPU an update: server | workers | Memory |"
    "\n|---|---|--:|--:|--:|--:|--:|--:|"
)
ROW = "| {} | {} | {:.1f} | {:.2f} s | {:.2f} s | {:.0f} ms | {:.0f} ms | {:.0f} MB |"


async def study(server: Server, seed: int, trial: str, times: list[float]) -> None:
    """Work until cancelled, noting how long each update took."""
    mix, pause = TRIALS[trial]
    await asyncio.sleep(random.Random(seed).uniform(0, PAUSE))
    async with Student(server, seed) as student:
        for turn in count(seed):
            times.append(seconds := await student.do(MIXES[mix][turn % len(MIXES[mix])]))
            await asyncio.sleep(pause - seconds)


async def disturb(server: Server) -> None:
    """Upload 50 MB, then keep a heavy simulation running."""
    text = SAMPLE_TEXT.read_bytes()
    async with Student(server, 0) as student:
        await student.upload(text * (50_000_000 // len(text) + 1))
        for seed in count():
            await student.open("", f"{HEAVY}&seed={seed}")


def usage(server: Server) -> np.ndarray:
    """CPU seconds of the server and of its workers, past and present, and megabytes of all."""
    process = psutil.Process(server.pid)
    own = process.cpu_times()
    workers, memory = own.children_user + own.children_system, process.memory_info().rss
    for child in process.children():
        with suppress(psutil.NoSuchProcess):
            workers, memory = workers + sum(child.cpu_times()[:2]), memory + child.memory_info().rss
    return np.array([own.user + own.system, workers, memory / 1e6])


async def measure(server: Server, trial: str, args: argparse.Namespace) -> Figures:
    async with Student(server, 0) as teacher:  # there first, and pays for the imports
        for task in dict.fromkeys(MIXES[TRIALS[trial][0]]):
            await teacher.do(task)
    times: list[float] = []
    async with asyncio.TaskGroup() as group:
        work = [study(server, seed, trial, times) for seed in range(1, args.students + 1)]
        tasks = [
            group.create_task(w) for w in [*work, *([disturb(server)] if args.disturb else [])]
        ]
        # The count starts once the first wave of arrivals is served and the workers have started.
        while len(times) < max(args.students, WARM_UP):
            await asyncio.sleep(0.1)
        times.clear()
        start, used = time.perf_counter(), [usage(server)]
        while time.perf_counter() - start < args.seconds or not times:
            await asyncio.sleep(1)
            used.append(usage(server))
        rate = len(times) / (time.perf_counter() - start)
        for running in tasks:
            running.cancel()
    cpu = 1000 * (used[-1] - used[0]) / len(times)
    median, slow = np.quantile(times, [0.5, 0.95])
    return Figures(rate, median, slow, cpu[0], cpu[1], max(each[2] for each in used))


@contextmanager
def checkout(name: str) -> Iterator[Path]:
    """A folder as it is, or the files of a commit."""
    if Path(name, "app.py").is_file():
        yield Path(name).resolve()
        return
    git = subprocess.run(["git", "archive", "--format=zip", name], cwd=ROOT, capture_output=True)
    if git.returncode:
        sys.exit(f"--against must be a folder with app.py or a commit; got {name}")
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(BytesIO(git.stdout)).extractall(folder)
        yield Path(folder)


def run(trial: str, folder: Path, label: str, args: argparse.Namespace) -> Figures:
    command = [sys.executable, "-m", "streamlit", "run", str(folder / "app.py")]
    with serve(command, {"PYTHONPATH": str(folder)}, folder) as server:
        figures = asyncio.run(measure(server, trial, args))
    print(ROW.format(trial, label, *figures), flush=True)
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--against", metavar="COMMIT_OR_FOLDER", help="also measure this code")
    parser.add_argument("--students", type=int, default=100, choices=range(1, 301), metavar="1-300")
    parser.add_argument("--seconds", type=int, default=60, choices=range(5, 901), metavar="5-900")
    parser.add_argument("--trials", nargs="+", choices=TRIALS, default=list(TRIALS))
    parser.add_argument("--disturb", action="store_true", help=disturb.__doc__)
    args = parser.parse_args()
    passed, ratios = True, []
    with checkout(args.against or str(ROOT)) as other:
        print(f"{args.students} students, {args.seconds} s a trial\n\n{HEADER}")
        for trial in args.trials:
            theirs = run(trial, other, args.against, args) if args.against else None
            ours = run(trial, ROOT, "this", args)
            if trial == "class":
                passed &= ours.slow < 2 and ours.megabytes < 1500
            elif theirs:
                ratios.append(f"{trial}: {ours.rate / theirs.rate:.1f} times the updates a second")
                passed &= ours.rate >= 2 * theirs.rate
    print("", *ratios, sep="\n")
    sys.exit(not passed)


if __name__ == "__main__":
    main()
