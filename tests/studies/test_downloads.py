"""Downloads, against a server on loopback. The real host is never contacted."""

import hashlib
import json
import shutil
import socket
import ssl
import subprocess
import threading
from contextlib import suppress
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from streamlit.testing.v1 import AppTest

from entropy_core.cli import main
from entropy_core.studies import downloads
from entropy_core.studies.downloads import DownloadError, fetch, local_files, needed_files

PINNED = downloads.pinned_files


def content(address):
    return address.encode() * 1000


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        body = content(self.path[1:])
        fault = self.server.fault if "-test." in self.path else None
        if fault == "missing":
            return self.send_error(404)
        self.send_response(200)
        if fault == "chunks cut":
            self.send_header("Transfer-Encoding", "chunked")
            body = b"ffffff\r\n" + body
        elif fault != "cut, length unstated":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with suppress(ConnectionError):
            if fault == "altered":
                body = body.swapcase()
            elif fault:
                body = body[: len(body) // 2]
            self.wfile.write(body)
            while fault in ("stalled", "trickling") and not self.server.finished.wait(0.02):
                self.wfile.write(b"." if fault == "trickling" else b"")
        return None

    def log_message(self, *args):
        pass


@pytest.fixture(autouse=True)
def server(no_downloads, monkeypatch, tmp_path):
    """Serves made-up content at the pinned addresses, and pins that content's hashes."""

    def pinned(file):
        blob = b"blob %d\0%s" % (len(content(file.address)), content(file.address))
        return replace(file, git_blob_sha1=hashlib.sha1(blob).hexdigest())

    files = tuple(map(pinned, downloads.pinned_files()))
    monkeypatch.setattr(downloads, "pinned_files", lambda: files)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.fault, server.requests, server.finished = None, [], threading.Event()
        monkeypatch.setenv("ENTROPY_CORE_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("ENTROPY_CORE_DATA", str(tmp_path))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def offline(server, monkeypatch):
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        monkeypatch.setenv("ENTROPY_CORE_URL", f"http://127.0.0.1:{unanswered.getsockname()[1]}")
        yield


def greek():
    return needed_files("adjectives", ["Greek"])


def kept():
    return sorted(path.name for path in downloads.data_folder().rglob("*") if path.is_file())


def test_files_land_under_owner_repository_commit_and_path(tmp_path):
    steps = []
    assert fetch(greek(), progress=steps.append) == greek()
    for file in greek():
        stored = tmp_path / file.repository / file.commit / file.path
        assert stored.read_bytes() == content(file.address)
    assert len(local_files("adjectives", "Greek")) == 3
    assert len(local_files("wordnet", "Greek")) == 1
    assert steps == sorted(steps) and (steps[0], steps[-1]) == (0, 1) and len(set(steps)) > 5


def test_only_missing_or_damaged_files_are_fetched_again(server):
    fetch(greek())
    first, second, *_ = greek()
    first.local.unlink()
    second.local.write_text("edited")
    assert [file.status() for file in greek()] == ["missing", "damaged", "present", "present"]
    assert fetch(greek()) == [first, second]
    assert len(server.requests) == 6


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("missing", "answered 404"),
        ("altered", "hash"),
        ("cut", "incomplete"),
        ("cut, length unstated", "incomplete"),
        ("chunks cut", "broke off"),
        ("stalled", "timed out"),
        ("trickling", "timed out"),
    ],
)
def test_a_broken_download_leaves_nothing_behind(server, monkeypatch, fault, message):
    server.fault = fault
    monkeypatch.setattr(downloads, "_TIMEOUTS_PER_FILE", 2)
    with pytest.raises(DownloadError, match=message):
        fetch(greek(), timeout=0.5)
    assert kept() == ["el_gdt-ud-dev.conllu"]
    assert local_files("adjectives", "Greek") == []


def test_an_oversized_reply_is_cut_off(monkeypatch):
    monkeypatch.setattr(downloads, "_LARGEST_FILE", 1000)
    with pytest.raises(DownloadError, match="larger than any pinned file"):
        fetch(greek())
    assert kept() == []


def test_an_interrupted_download_leaves_nothing_behind():
    def interrupt(done):
        if done > 0:
            assert not greek()[0].local.exists()
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch(greek(), progress=interrupt)
    assert kept() == []


def test_the_pinned_hashes_are_those_of_the_real_files(shared_data, monkeypatch):
    monkeypatch.setattr(downloads, "pinned_files", PINNED)
    mirrored = [(f, shared_data / "mirror" / f.address) for f in downloads.pinned_files()]
    assert [file.matches(path) for file, path in mirrored if path.exists()] == [True] * 22


def test_the_command_lists_without_downloading_then_fetches(server, capsys):
    assert main(["fetch", "--list", "--json"]) == 0
    listed = json.loads(capsys.readouterr().out)["files"]
    assert [file["status"] for file in listed] == ["missing"] * 50
    assert server.requests == []
    assert main(["fetch", "--language", "tagalog", "--language", "bg"]) == 0
    assert "non-commercial" in capsys.readouterr().err
    assert kept() == ["bg.lemma.processed", "inanimate_swadesh.csv", "tagalog.txt"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "Are you offline?"),
        (["verbs"], "study must be one of"),
        (["unigram", "--language", "Greek"], "one of Mongolian, Tagalog"),
        (["--timeout", "0"], "timeout must be above 0"),
    ],
)
def test_the_command_names_what_went_wrong(offline, capsys, words, message):
    assert main(["fetch", *words]) == 1
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert kept() == []


@pytest.fixture
def certificate(server, monkeypatch, tmp_path_factory):
    """The same files over https, under a certificate that no authority has signed."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl to make a certificate")
    key, signed = (tmp_path_factory.mktemp("tls") / name for name in ("key.pem", "signed.pem"))
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", signed]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(signed, key)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    monkeypatch.setenv("ENTROPY_CORE_URL", f"https://127.0.0.1:{server.server_port}")
    return signed


def test_an_untrusted_certificate_is_named_as_the_cause(certificate):
    with pytest.raises(DownloadError, match="certificate is not trusted") as caught:
        fetch(greek())
    assert "offline" not in str(caught.value) and kept() == []


def test_certifi_serves_a_python_without_certificates(certificate, monkeypatch):
    monkeypatch.setattr(downloads.certifi, "where", lambda: certificate)
    assert fetch(greek()) == greek()


def test_a_networks_own_certificate_can_be_named(certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert fetch(greek()) == greek()


def test_stored_names_are_valid_on_windows():
    addresses = [file.address for file in PINNED()]
    assert not any(set(address) & set('<>:"|?*\\') for address in addresses)
    assert max(map(len, addresses)) < 160  # of 260, which leaves 100 for the cache folder


def button_page():
    return AppTest.from_string(
        "from pages.common.downloads import offer_download\noffer_download('unigram')",
        default_timeout=30,
    ).run()


def test_the_button_downloads_only_when_pressed_and_then_goes_away(server):
    page = button_page()
    assert "non-commercial" in page.caption[0].value
    assert server.requests == []
    page.button[0].click().run()
    assert kept() == ["mongolian.txt", "tagalog.txt"]
    assert not page.button and not page.exception


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [
        ("ENTROPY_CORE_DATA", lambda folder: folder / "a file", "folder for downloads"),
        ("ENTROPY_CORE_URL", lambda folder: folder.as_uri(), "cannot be read from the folder"),
        ("ENTROPY_CORE_URL", lambda folder: folder, "must start with"),
    ],
)
def test_visitors_are_told_the_cause_but_no_path(monkeypatch, tmp_path, variable, value, cause):
    (folder := tmp_path / "teacher").mkdir()
    (folder / "a file").touch()
    monkeypatch.setenv(variable, str(value(folder)))
    message = button_page().button[0].click().run().warning[0].value
    assert cause in message and "teacher" not in message and "offline" not in message


def test_offline_the_button_says_so_and_stays(offline):
    page = button_page().button[0].click().run()
    assert "offline" in page.warning[0].value
    assert len(page.button) == 1 and not page.exception
