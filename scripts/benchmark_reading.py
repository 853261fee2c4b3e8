"""How fast words are counted, and how much memory `entropy-core count` needs for a huge file.

    python -m scripts.benchmark_reading TEXT... [--megabytes 50] [--stream-gigabytes 2]

The texts (UTF-8 files, or folders of .txt files) are joined, and repeated only if they fall short.
Repetition flatters the reader, which tokenises each distinct chunk once, so the report says how
much there was. Peak memory is measured on Linux and macOS.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import median

from entropy_core.corpus import read_corpus


def join_texts(paths: list[Path], size: int) -> tuple[bytes, float]:
    """`size` bytes of text, and how many times the texts were used to fill them."""
    files = [
        f for path in paths for f in (sorted(path.rglob("*.txt")) if path.is_dir() else [path])
    ]
    text = "\n".join(file.read_text("utf-8", "ignore") for file in files).encode()
    filled = (text * (size // len(text) + 1))[:size]
    return filled[: filled.rindex(b"\n") + 1], size / len(text)


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def compare_speed(data: bytes, folder: Path, rounds: int = 5) -> None:
    path, text = folder / "text.txt", data.decode()
    path.write_bytes(data)
    # The baseline starts from a string in memory; the reader also reads and decodes the file.
    works: dict[str, Callable[[], object]] = {
        "Counter(re.findall(...))": lambda: Counter(re.findall(r"\w+", text.lower())),
        "counts alone": lambda: read_corpus(path, documents=False),
        "with documents and order": lambda: read_corpus(path),
    }
    times = [[seconds(work) for work in works.values()] for _ in range(rounds)]
    print(read_corpus(path).describe())
    for name, column in zip(works, zip(*times, strict=True), strict=True):
        ratios = sorted(ours / row[1] for ours, row in zip(column, times, strict=True))
        print(
            f"{name}: {median(column):.2f} s, {median(ratios):.2f} times the counts alone "
            f"({ratios[0]:.2f} to {ratios[-1]:.2f} in {rounds} rounds)"
        )
    (bare, tokens), (ordered, _) = held_bytes(path, False), held_bytes(path, True)
    print(f"documents and order hold {(ordered - bare) / tokens:.2f} bytes a token")


def held_bytes(path: Path, documents: bool) -> tuple[int, int]:
    """What a corpus takes once it is read, and its tokens."""
    tracemalloc.start()
    corpus = read_corpus(path, documents=documents)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return held, corpus.tokens


def measure_memory(data: bytes, size: int, folder: Path) -> None:
    path = folder / "huge.txt"
    with path.open("wb") as file:
        for _ in range(-(-size // len(data))):
            file.write(data)
    # A child's peak starts from its parent's size, so a small process in between does the starting.
    report = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    count = [sys.executable, "-m", "entropy_core", "count", str(path), "-o", os.devnull]
    start = time.monotonic()
    peak = int(subprocess.check_output([sys.executable, "-c", report, *count]))
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    print(
        f"count on {path.stat().st_size / 1e9:.2f} GB (the text above, repeated): "
        f"{megabytes:.0f} MB at peak, {time.monotonic() - start:.0f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--megabytes", type=int, default=50)
    parser.add_argument("--stream-gigabytes", type=float, default=0)
    args = parser.parse_args()
    data, uses = join_texts(args.texts, args.megabytes * 10**6)
    repeated = f"repeated {uses:.1f} times" if uses > 1 else "not repeated"
    print(f"{len(data) / 1e6:.1f} MB of text, {repeated}")
    with tempfile.TemporaryDirectory() as folder:
        compare_speed(data, Path(folder))
        if args.stream_gigabytes:
            measure_memory(data, int(args.stream_gigabytes * 1e9), Path(folder))


if __name__ == "__main__":
    main()
