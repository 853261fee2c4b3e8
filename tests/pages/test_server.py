"""The server's process, on machines set up otherwise than this one."""

import gc
import os
import subprocess

import pytest
import streamlit as st

from pages.common import server
from pages.common.workers import Job, Worker


@pytest.mark.parametrize(
    ("limits", "raised"),
    [((256, None), [(4096, None)]), ((256, 1000), [(1000, 1000)]), ((9000, None), [])],
)
def test_a_low_limit_on_open_files_is_raised(monkeypatch, limits, raised):
    resource, calls = pytest.importorskip("resource"), []

    def spelt(pair):
        return tuple(limit or resource.RLIM_INFINITY for limit in pair)

    monkeypatch.setattr(resource, "getrlimit", lambda kind: spelt(limits))
    monkeypatch.setattr(resource, "setrlimit", lambda kind, pair: calls.append(pair))
    server.prepare_server.__wrapped__()
    assert calls == list(map(spelt, raised))


def test_collections_stay_cheap_if_streamlit_drops_its_hidden_option(monkeypatch):
    frozen, get_option = [], st.get_option
    monkeypatch.setattr(gc, "freeze", lambda: frozen.append(True))
    monkeypatch.setattr(st, "get_option", lambda name: False)
    server.prepare_server.__wrapped__()
    assert not frozen
    monkeypatch.setattr(st, "get_option", lambda name: get_option(f"{name}Gone"))
    server.prepare_server.__wrapped__()
    assert frozen


@pytest.mark.skipif(not hasattr(os, "nice"), reason="reads a POSIX priority")
@pytest.mark.parametrize("background", [False, True])
def test_only_long_work_has_low_priority_on_any_system(monkeypatch, background):
    flags, start = [], subprocess.Popen

    def as_on_windows(*args, creationflags, **options):
        flags.append(creationflags)
        return start(*args, **options)

    monkeypatch.setattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0x4000, raising=False)
    monkeypatch.setattr(subprocess, "Popen", as_on_windows)
    worker = Worker(background=background)
    niceness = worker.run(Job(os.nice, (0,), {}, False), lambda done: None)
    worker.stop()
    assert flags == [0x4000 * background]
    assert niceness == min(os.nice(0) + 10 * background, 19)
