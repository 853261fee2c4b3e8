"""The memory that uploads take."""

import gc
import weakref

import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

from pages.common.loading import room

LARGE = "owl " * 5 + "mole" + " " * 600_000


@pytest.fixture(autouse=True)
def one_megabyte(monkeypatch):
    monkeypatch.setattr(room, "_claims", {})
    monkeypatch.setenv(room.SETTING, "1")


def test_the_bound_is_shared_and_removal_makes_room(new_visitor):
    first, second = new_visitor(), new_visitor()
    first.upload({"first.txt": LARGE})
    second.paste("vole")
    second.upload({"second.txt": LARGE})
    (refusal,) = second.said("error")
    assert "no room for second.txt" in refusal and "first" not in refusal
    assert second.counts == {"vole": 1}
    first.click("Remove")
    second.upload({"second.txt": LARGE})
    assert (second.counts, second.said("error")) == ({"owl": 5, "mole": 1}, [])


def test_counts_take_room_as_files_do(visitor):
    visitor.upload({"varied.txt": " ".join(f"w{n}x" for n in range(10_000))})
    assert "no room for the counts of varied.txt" in visitor.said("error")[0]
    visitor.click("Discard it")
    assert room.left() == room.capacity()


def test_removal_frees_the_corpus_and_every_copy_of_its_file(visitor, monkeypatch):
    stored, remove = [], MemoryUploadedFileManager.remove_file

    def watched(manager, session, file):
        remove(manager, session, file)
        stored.append(dict(manager.file_storage[session]))

    monkeypatch.setattr(MemoryUploadedFileManager, "remove_file", watched)
    visitor.upload({"list.txt": LARGE})
    assert stored == [{}]
    corpus = weakref.ref(visitor.state["seen"])
    del visitor.state["seen"]
    visitor.click("Remove")
    gc.collect()
    assert (corpus(), room.left()) == (None, room.capacity())


def test_a_copy_that_cannot_be_freed_goes_on_counting(visitor, monkeypatch):
    monkeypatch.setattr(MemoryUploadedFileManager, "remove_file", None)
    visitor.upload({"list.txt": LARGE})
    assert visitor.counts == {"owl": 5, "mole": 1}
    del visitor.state["seen"]
    visitor.click("Remove")
    gc.collect()
    assert room.left() == room.capacity() - len(LARGE)
