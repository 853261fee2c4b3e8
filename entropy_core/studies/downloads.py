"""The paper's own data: where it lives on this computer, and fetching it when asked."""

import csv
import hashlib
import os
import ssl
import time
import uuid
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import certifi
from platformdirs import user_cache_path

from entropy_core.validation import Progress

DEFAULT_URL = "https://raw.githubusercontent.com"
STUDIES = ("unigram", "adjectives", "swadesh")
LICENCE_NOTE = (
    "These files are other people's data under their own licences. "
    "Some of the treebanks may be used for non-commercial purposes only."
)

_LARGEST_FILE = 100 * 2**20  # GitHub refuses larger files, so a longer reply is not ours
_TIMEOUTS_PER_FILE = 60  # ends a reply that trickles in without ever pausing long enough


class DownloadError(OSError):
    """A file could not be fetched whole; nothing of it was kept.

    The message holds none of this computer's paths, since a dashboard's visitors see it.
    """


@dataclass(frozen=True)
class PinnedFile:
    study: str
    language: str
    repository: str
    commit: str
    path: str
    git_blob_sha1: str

    @property
    def address(self) -> str:
        return f"{self.repository}/{self.commit}/{self.path}"

    @property
    def local(self) -> Path:
        return data_folder() / self.address

    def status(self) -> str:
        """One of "present", "damaged" and "missing"."""
        if not self.local.is_file():
            return "missing"
        return "present" if self.matches(self.local) else "damaged"

    def matches(self, file: Path) -> bool:
        """Whether `file` has the pinned content, by the hash that git gives it."""
        digest = hashlib.sha1(b"blob %d\0" % file.stat().st_size, usedforsecurity=False)
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, lambda: digest).hexdigest() == self.git_blob_sha1


def data_folder() -> Path:
    """`ENTROPY_CORE_DATA` if set, or else the user's cache folder."""
    chosen = os.environ.get("ENTROPY_CORE_DATA")
    return Path(chosen).expanduser() if chosen else user_cache_path("entropy-core", appauthor=False)


def base_url() -> str:
    """`ENTROPY_CORE_URL` if set, or else GitHub's raw file host."""
    url = os.environ.get("ENTROPY_CORE_URL") or DEFAULT_URL
    if not url.startswith(("https://", "http://", "file:")):
        raise ValueError("ENTROPY_CORE_URL must start with https://, http:// or file:")
    return url.rstrip("/")


@cache
def pinned_files() -> tuple[PinnedFile, ...]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as table:
        return tuple(PinnedFile(**row) for row in csv.DictReader(table))


def local_files(study: str, language: str) -> list[Path]:
    """One language's files for a study (or "wordnet"); empty unless all of them are present."""
    paths = [f.local for f in pinned_files() if (f.study, f.language) == (study, language)]
    return paths if all(path.is_file() for path in paths) else []


def needed_files(study: str, languages: Collection[str] | None = None) -> list[PinnedFile]:
    """What a study reads for these languages (all by default), wordnets and word lists included."""
    if study not in STUDIES:
        raise ValueError(f"study must be one of {', '.join(STUDIES)}; got {study!r}")
    parts = (study, "wordnet") if study == "adjectives" else (study,)
    files = [f for f in pinned_files() if f.study in parts]
    if languages is None:
        return files
    if not any(f.language in languages for f in files):
        return []
    return [f for f in files if f.language in (*languages, "all")]


def fetch(
    files: Sequence[PinnedFile],
    *,
    timeout: float = 30.0,
    progress: Progress = None,
) -> list[PinnedFile]:
    """Download the files that are missing or damaged, and return those.

    Stops with `DownloadError` at the first failure; the files finished before it stay.
    `timeout` is the longest silence, in seconds, to accept from the server.
    """
    if not 0 < timeout <= 3600:
        raise ValueError(f"timeout must be above 0 and at most 3600 seconds; got {timeout}")
    with _using_data_folder():
        wanted = [f for f in files if f.status() != "present"]
    finished = 0

    def report(share_of_file: float) -> None:
        if progress:
            progress((finished + share_of_file) / len(wanted))

    for file in wanted:
        report(0.0)
        with _using_data_folder():
            _download(file, timeout, report)
        report(1.0)
        finished += 1
    return wanted


@contextmanager
def _using_data_folder() -> Iterator[None]:
    try:
        yield
    except DownloadError:
        raise
    except OSError as error:
        raise DownloadError(
            f"the folder for downloads cannot be used ({error.strerror}); set ENTROPY_CORE_DATA "
            "to another"
        ) from error


def _download(file: PinnedFile, timeout: float, report: Callable[[float], None]) -> None:
    target = file.local
    target.parent.mkdir(parents=True, exist_ok=True)
    # A name of its own lets two downloads of one file run at once.
    partial = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with partial.open("wb") as stream:
            for chunk, share in _receive(file, timeout):
                stream.write(chunk)
                report(share)
            stream.flush()
            os.fsync(stream.fileno())
        if not file.matches(partial):
            raise DownloadError(
                f"{target.name} arrived incomplete or altered (its hash is not the pinned one) "
                "and was discarded; try again"
            )
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _receive(file: PinnedFile, timeout: float) -> Iterator[tuple[bytes, float]]:
    """The file's bytes as they come, each chunk with the share received so far."""
    from http.client import HTTPException
    from urllib.error import HTTPError, URLError
    from urllib.request import urlopen

    name, url = file.local.name, f"{base_url()}/{file.address}"
    server = urlsplit(url).netloc.rpartition("@")[2]
    context = _trusted_authorities() if url.startswith("https:") else None
    deadline = time.monotonic() + _TIMEOUTS_PER_FILE * timeout
    try:
        with urlopen(url, timeout=timeout, context=context) as reply:
            declared = reply.headers.get("Content-Length", "")
            size, received = int(declared) if declared.isdecimal() else 0, 0
            while chunk := reply.read1(2**16):
                received += len(chunk)
                if received > _LARGEST_FILE:
                    raise HTTPException("the reply is larger than any pinned file")
                if time.monotonic() > deadline:
                    raise TimeoutError
                yield chunk, min(received / size, 1.0) if size else 0.0
    except HTTPError as error:
        error.close()
        raise DownloadError(f"{server} answered {error.code} {error.reason} for {name}") from error
    except URLError as error:
        cause = _why_unreachable(server, error.reason)
        if url.startswith("file:"):
            cause = f"{name} cannot be read from the folder that ENTROPY_CORE_URL names."
        raise DownloadError(f"{cause} The bundled data still works") from error
    except TimeoutError as error:
        raise DownloadError(f"{server} timed out while sending {name}; try again") from error
    except (OSError, HTTPException) as error:
        raise DownloadError(f"the download of {name} broke off ({error}); try again") from error


def _trusted_authorities() -> ssl.SSLContext:
    """The system's, and certifi's for a Python that has none, as python.org's on a Mac."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def _why_unreachable(server: str, reason: object) -> str:
    if isinstance(reason, ssl.SSLCertVerificationError):
        return (
            f"{server} answered, but its certificate is not trusted ({reason.verify_message}). "
            "Check this computer's date. If your network inspects traffic, set SSL_CERT_FILE to "
            "the network's own certificate."
        )
    if isinstance(reason, ssl.SSLError):
        return f"{server} answered, but no secure connection could be made ({reason.reason})."
    return f"cannot reach {server} ({reason}). Are you offline?"
