"""A dashboard on loopback and a browser to look at it, for tests, benchmarks and screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
DASHBOARD = (sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"))
LAPTOP: ViewportSize = {"width": 1366, "height": 768}
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


class Server(NamedTuple):
    url: str
    pid: int


def chromium_path() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def new_environment(folder: Path) -> Path:
    """Make a virtual environment there, and return the folder of its programs."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder.resolve() / ("Scripts" if sys.platform == "win32" else "bin")


@contextmanager
def serve(
    command: Sequence[str] = DASHBOARD, env: Mapping[str, str] | None = None, cwd: Path = ROOT
) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    flags = ["--server.port", str(port), "--server.headless", "true"]
    process = subprocess.Popen(
        [*command, *flags], cwd=cwd, env={**os.environ, **(env or {})}, stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + 90
        while not _listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("the dashboard did not start")
            time.sleep(0.1)
        yield Server(f"http://127.0.0.1:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=QUIET)


def settle(page: Page) -> None:
    """Wait until the script has run and everything it sent is drawn."""
    page.wait_for_function(
        """() => {
            const app = document.querySelector('[data-testid=stApp]');
            const busy = app?.dataset.testScriptState !== 'notRunning'
                || !app.querySelector('[data-testid=stMain] [data-testid=stHeading]')
                || app.querySelector('[data-testid=stSkeleton], [data-stale=true]');
            if (busy || !window.quietSince) window.quietSince = performance.now();
            const quiet = performance.now() - window.quietSince > 500;
            if (quiet) window.quietSince = 0;
            return quiet;
        }""",
        timeout=120_000,
    )


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
