"""Paths, folders, uploads, standard input and archives, as a series of byte streams."""

import bz2
import gzip
import io
import lzma
import posixpath
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any

from entropy_core.corpus.files import limits, paths
from entropy_core.corpus.files.packages import identify
from entropy_core.corpus.files.paths import DAMAGE
from entropy_core.corpus.files.paths import source_name as source_name  # the studies import it here
from entropy_core.corpus.model import FileReading, ReadingError
from entropy_core.corpus.options import Source, Upload
from entropy_core.validation import Progress

_COMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


@dataclass
class Member:
    """One file, unpacked. An office document comes as its open zip package."""

    name: str
    stream: IO[bytes]
    listed: bool  # found in a folder or an archive, not named by the user
    package: zipfile.ZipFile | None = None
    package_kind: str | None = None
    path: str = ""  # through every folder and archive, which tells files of one name apart
    main_part: str = ""  # of the package


class _Watched(io.RawIOBase):
    """A stream that reports how much is read from it."""

    def __init__(self, stream: IO[bytes], on_read: Callable[[int], None]) -> None:
        self._stream, self._on_read = stream, on_read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._stream.read(len(buffer))
        except OSError as error:  # bz2 has no error of its own
            raise ReadingError(f"it is damaged or unreadable ({error})") from error
        buffer[: len(data)] = data
        self._on_read(len(data))
        return len(data)


@dataclass
class Unpacker:
    """Walks the sources in order, keeping to the limits and reporting progress."""

    sources: Sequence[Source]
    progress: Progress = None
    passed_over: list[str] = field(default_factory=list)
    current: str = ""
    skip_unreadable: bool = False
    refused: list[ReadingError] = field(default_factory=list)  # sources that could not be unpacked

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        """Begin each error with the name of the file that caused it."""
        try:
            yield
        except (ReadingError, *DAMAGE) as cause:
            error, where = as_refusal(cause), f"{self.current}: " if self.current else ""
            raise ReadingError(f"{where}{error}", error.fix, error.reading) from None

    def members(self) -> Iterator[Member]:
        files = [file for source in self.sources for file in paths.files_in(source, self._wanted)]
        sizes = [paths.size_of(source) for source, _, _ in files]
        uploaded = sum(len(s.data) for s in self.sources if isinstance(s, Upload))
        if uploaded > limits.UPLOAD_BYTES:
            raise ReadingError(
                f"the upload is over the limit of {limits.in_words(limits.UPLOAD_BYTES)}; "
                "run `entropy-core count` on it, and upload the list that it writes"
            )
        self._most = limits.UNPACKED_UPLOAD_BYTES if uploaded else limits.UNPACKED_FILE_BYTES
        self._total, self._done, self._unpacked, self._members = sum(sizes), 0, 0, 0
        for (source, name, listed), size in zip(files, sizes, strict=True):
            self.current, self._size, self._piped, self._inflated = name, size, 0, 0
            try:
                with paths.open_source(source) as self._file:
                    folder = posixpath.dirname(paths.source_path(source))
                    for member in self._unpack(name, self._file, listed, depth=0):
                        member.path = posixpath.join(folder, member.path)
                        yield member
            except (ReadingError, *DAMAGE) as error:
                if not self.skip_unreadable:
                    raise
                self.refused.append(as_refusal(error, FileReading(name)))
            self._done += size

    def _wanted(self, name: str) -> bool:
        if not paths.is_hidden(name) and paths.is_paperwork(name):
            self.passed_over.append(name)
        return not (paths.is_hidden(name) or paths.is_paperwork(name))

    def _unpack(self, name: str, file: IO[bytes], listed: bool, depth: int) -> Iterator[Member]:
        self.current = name
        if depth > limits.ARCHIVE_DEPTH:
            raise ReadingError(f"archives are nested more than {limits.ARCHIVE_DEPTH} deep")
        stream = io.BufferedReader(
            _Watched(file, self._count_unpacked if depth else self._count_read)
        )
        head = stream.peek(512)
        for signature, decompress in _COMPRESSORS.items():
            if re.match(signature, head):
                inner = re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
                yield from self._unpack(inner, decompress(stream), listed, depth + 1)
                return
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            seekable = file if depth == 0 and file.seekable() else io.BytesIO(read_whole(stream))
            yield from self._unzip(name, seekable, listed, depth)
        elif head[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in head[:257]:
            with tarfile.open(fileobj=stream, mode="r|") as archive:
                for entry in archive:
                    self._count_members(1)
                    if entry.isfile() and self._wanted(entry.name):
                        content = archive.extractfile(entry) or io.BytesIO()
                        yield from self._entry(name, entry.name, content, depth)
        else:
            yield Member(name, stream, listed, path=posixpath.basename(name))

    def _unzip(self, name: str, file: IO[bytes], listed: bool, depth: int) -> Iterator[Member]:
        try:
            archive = zipfile.ZipFile(file)
        except (ValueError, OSError) as error:
            raise zipfile.BadZipFile(error) from error
        with archive:
            entries = archive.infolist()
            # zipfile never returns more than an entry declares, so the declared sizes bind.
            self._check_unpacked(sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & 1 for entry in entries):
                raise ReadingError("it is protected by a password; unpack it first")
            if any(entry.header_offset < 0 for entry in entries):
                raise zipfile.BadZipFile("its index is wrong")
            if document := identify(archive):
                self._count_unpacked(sum(entry.file_size for entry in entries))
                kind, main = document
                yield Member(name, file, listed, archive, kind, posixpath.basename(name), main)
                return
            self._count_members(len(entries))
            book = "META-INF/container.xml" in archive.NameToInfo  # an EPUB: its text is its HTML
            for entry in entries:
                inner = entry.filename
                if inner.endswith("/") or (book and not inner.endswith(("html", "htm"))):
                    continue
                if self._wanted(inner):
                    with archive.open(entry) as content:
                        yield from self._entry(name, inner, content, depth)

    def _entry(self, archive: str, entry: str, content: IO[bytes], depth: int) -> Iterator[Member]:
        folder = posixpath.dirname(entry.replace("\\", "/"))
        for member in self._unpack(entry, content, True, depth + 1):
            name = member.path.rpartition("\\")[2]  # some Windows programs write backslashes
            member.path = f"{posixpath.basename(archive)}/{folder}/{name}"
            yield member

    def _count_members(self, more: int) -> None:
        self._members += more
        if self._members > limits.ARCHIVE_MEMBERS:
            raise ReadingError(
                f"the archive has more than the limit of {limits.ARCHIVE_MEMBERS:,} members; "
                "unpack it and give the folder to `entropy-core count`"
            )

    def _count_read(self, size: int) -> None:
        self._piped += size
        self.report()

    def _count_unpacked(self, size: int) -> None:
        self._check_unpacked(size)
        self._unpacked += size
        self._inflated += size
        self.report()

    def _check_unpacked(self, more: int) -> None:
        inflated, packed = self._inflated + more, max(self._size, self._piped)
        if self._unpacked + more > self._most:
            limit = limits.in_words(self._most)
        elif inflated > max(limits.PACKING_RATIO_FROM_BYTES, limits.PACKING_RATIO * packed):
            limit = f"{limits.PACKING_RATIO} times its size"
        else:
            return
        raise ReadingError(
            f"it unpacks to more than the limit of {limit}; "
            "unpack it yourself and give the result to `entropy-core count`"
        )

    def report(self) -> None:
        """Tell the caller how far into the sources the reading has come."""
        if self.progress and self._total:
            position = self._file.tell() if self._size else 0
            self.progress(min((self._done + position) / self._total, 1.0))


def as_refusal(error: BaseException, reading: FileReading | None = None) -> ReadingError:
    if isinstance(error, RecursionError):
        error = ReadingError("its markup is nested too deep to be read")
    if not isinstance(error, ReadingError):
        error = ReadingError(f"it is damaged or incomplete ({error})")
    error.reading = reading or error.reading
    return error.with_traceback(None)


def read_whole(stream: IO[bytes]) -> bytes:
    data = stream.read(limits.UPLOAD_BYTES + 1)
    if len(data) > limits.UPLOAD_BYTES:
        raise too_large_to_hold()
    return data


def too_large_to_hold() -> ReadingError:
    limit = limits.in_words(limits.UPLOAD_BYTES)
    return ReadingError(f"a file of this kind is held in memory, and the limit for that is {limit}")
