"""A class on one server: real sessions on loopback, each moving a control every five seconds.

    python -m scripts.load_test [--students 30] [--seconds 120] [--disturb]

It starts its own server, and fails unless there is no error, 95% of updates take under two
seconds and memory stays under 1.5 GB. With --disturb, one more student keeps a heavy simulation
running and another uploads 50 MB of text.
"""

import argparse
import asyncio
import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.Slider_pb2 import Slider
from websockets.asyncio.client import ClientConnection, connect

from entropy_core.datasets import SAMPLE_TEXT
from scripts.serving import LAPTOP, Server, chromium, serve, settle

PAUSE = 5
HEAVY = "k=100000&n=1000,1000000&repeats=500"


class Student:
    """One session, speaking the browser's protocol."""

    def __init__(self, socket: ClientConnection, link: str) -> None:
        self._socket, self._request = socket, BackMsg()
        self._request.rerun_script.query_string = link
        self._sliders: dict[str, Slider] = {}

    async def update(self) -> float:
        """Run the page, and return the seconds until its end."""
        start, charts = time.perf_counter(), 0
        await self._socket.send(self._request.SerializeToString())
        while True:
            data = await asyncio.wait_for(self._socket.recv(decode=False), 120)
            message = ForwardMsg.FromString(data)
            element = message.delta.new_element
            match element.WhichOneof("type"):
                case "exception" | "alert":
                    raise RuntimeError(str(element))
                case "plotly_chart":
                    charts += 1
                case "slider":
                    self._sliders[element.slider.id.rpartition(".")[2]] = element.slider
            if message.HasField("page_info_changed"):
                self._request.rerun_script.query_string = message.page_info_changed.query_string
            if message.HasField("script_finished") and not message.script_finished:
                if charts != 2:
                    raise RuntimeError(f"{charts} charts were drawn")
                return time.perf_counter() - start

    def move(self, rng: random.Random) -> None:
        """Set K and the exponent to new values."""
        states = self._request.rerun_script.widget_states.widgets
        del states[:]
        k = rng.choice([100, 200, 500, 1000, 2000, 5000, 10_000])
        states.add(id=self._sliders["k"].id).string_array_value.data.append(f"{k:,}")
        exponent = rng.randrange(14, 31) / 20
        states.add(id=self._sliders["exponent"].id).double_array_value.data.append(exponent)


def join(server: Server) -> connect:
    return connect(server.url.replace("http", "ws") + "/_stcore/stream", max_size=None, proxy=None)


async def study(server: Server, seed: int, seconds: int) -> list[float]:
    rng, times = random.Random(seed), []
    await asyncio.sleep(rng.uniform(0, PAUSE))
    async with join(server) as socket:
        student = Student(socket, f"seed={seed}")
        for _ in range(seconds // PAUSE):
            times.append(await student.update())
            await asyncio.sleep(PAUSE - times[-1])
            student.move(rng)
    return times


async def run_heavy(server: Server, seconds: int) -> list[float]:
    times = []
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            for seed in range(seconds):
                async with join(server) as socket:
                    times.append(await Student(socket, f"{HEAVY}&seed={seed}").update())
    print(f"Meanwhile: {len(times)} heavy runs finished")
    return []


def upload(server: Server) -> list[float]:
    text = SAMPLE_TEXT.read_bytes()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        (path := Path(folder, "large.txt")).write_bytes(text * (50_000_000 // len(text) + 1))
        page = browser.new_page(viewport=LAPTOP)
        page.goto(f"{server.url}/your_corpus")
        settle(page)
        start = time.perf_counter()
        page.locator("input[type=file]").first.set_input_files(path)
        page.get_by_text("Corpus in use").wait_for(timeout=120_000)
        settle(page)
        print(f"Meanwhile: 50 MB uploaded and read in {time.perf_counter() - start:.0f} s")
    return []


async def watch_memory(server: Server, seconds: int) -> list[float]:
    """Megabytes held by the server and its workers, once a second."""
    process, sizes = psutil.Process(server.pid), []
    for _ in range(seconds):
        with suppress(psutil.NoSuchProcess):
            sizes.append(sum(p.memory_info().rss for p in (process, *process.children())) / 1e6)
        await asyncio.sleep(1)
    return sizes


async def lesson(server: Server, students: int, seconds: int, disturb: bool) -> bool:
    async with join(server) as socket:
        await Student(socket, "").update()  # the teacher is there first
    work = [study(server, seed, seconds) for seed in range(1, students + 1)]
    if disturb:
        work += [run_heavy(server, seconds), asyncio.to_thread(upload, server)]
    memory, *each = await asyncio.gather(watch_memory(server, seconds), *work)
    times = np.concatenate(each)
    median, slow, slowest = np.quantile(times, [0.5, 0.95, 1])
    quarters = ", ".join(f"{np.median(part):.0f}" for part in np.array_split(memory, 4))
    print(f"{students} students, {len(times)} updates, no errors")
    print(f"Seconds an update: median {median:.2f}, 95% {slow:.2f}, slowest {slowest:.2f}")
    print(f"Memory (MB) in each quarter of the run: {quarters}; peak {max(memory):.0f}")
    return bool(slow < 2 and max(memory) < 1500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30, choices=range(1, 101), metavar="1-100")
    parser.add_argument(
        "--seconds", type=int, default=120, choices=range(10, 901), metavar="10-900"
    )
    parser.add_argument("--disturb", action="store_true")
    args = parser.parse_args()
    with serve() as server:
        passed = asyncio.run(lesson(server, args.students, args.seconds, args.disturb))
    sys.exit(not passed)


if __name__ == "__main__":
    main()
