"""What the server's own process needs in order to hold a lecture hall."""

import gc
import sys
from contextlib import suppress
from functools import cache

import streamlit as st

OPEN_FILES = 4096


@cache
def prepare_server() -> None:
    _allow_open_files()
    if _collects_after_every_run():
        gc.freeze()  # collections then pass over the imported modules, which is most of their cost


def _allow_open_files() -> None:
    """Each browser holds several connections, and macOS starts a process with room for 256."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(OPEN_FILES, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _collects_after_every_run() -> bool:
    """config.toml turns that off, but by a hidden option, which Streamlit may drop."""
    try:
        return bool(st.get_option("runner.postScriptGC"))
    except RuntimeError:
        return True
