"""Where a source is, what it is called, and which files in a folder are no part of a corpus."""

import io
import os
import re
import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path, PurePosixPath
from typing import IO

from entropy_core.corpus.model import ReadingError
from entropy_core.corpus.options import Source, Upload

_PAPERWORK = re.compile(
    r"(?i)(0?read_?me|licen[cs]e)([._-][\w.-]+)?|(copying|contributing|changelog|citation)(\.\w+)?"
)
_SYSTEM_FILE = re.compile(r"\.[^.].*|~\$.*|__MACOSX|Thumbs\.db|desktop\.ini")


def as_sources(sources: Source | Iterable[Source]) -> list[Source]:
    given = [sources] if isinstance(sources, str | os.PathLike | Upload) else list(sources)
    if not given:
        raise ValueError("sources must hold at least one file")
    return given


def is_hidden(name: str) -> bool:
    return any(_SYSTEM_FILE.fullmatch(part) for part in name.replace("\\", "/").split("/"))


def is_paperwork(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    # A treebank's repository keeps its sources, and so a second copy, in that folder.
    return bool(_PAPERWORK.fullmatch(path.name)) or "not-to-release" in path.parts


def path_of(source: str | os.PathLike[str]) -> Path:
    """A path, or the bundled corpus that a name such as example:novel stands for."""
    if isinstance(source, str) and source.startswith("example:"):
        from entropy_core.datasets import EXAMPLES

        return EXAMPLES.get(source, Path(source))
    return Path(source)


def source_path(source: Source) -> str:
    if isinstance(source, Upload) or source == "-":
        return source_name(source)
    return Path(os.path.normpath(path_of(source).absolute())).as_posix()


def source_name(source: Source) -> str:
    if isinstance(source, Upload):
        return source.name
    return "standard input" if source == "-" else path_of(source).absolute().name


def size_of(source: Source) -> int:
    if isinstance(source, Upload):
        return len(source.data)
    path = path_of(source)
    return path.stat().st_size if source != "-" and path.is_file() else 0


def open_source(source: Source) -> AbstractContextManager[IO[bytes]]:
    if isinstance(source, Upload):
        return io.BytesIO(source.data)
    if source == "-":
        return nullcontext(sys.stdin.buffer)
    try:
        return path_of(source).open("rb")
    except FileNotFoundError:
        raise ReadingError(f"there is no such file or folder in {Path(source).parent}/") from None
