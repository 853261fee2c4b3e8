import runpy
from itertools import chain
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import entropy

from entropy_core.datasets import (
    LANGUAGES,
    SAMPLE_DATA,
    SAMPLE_TEXT,
    addresses,
    language,
    novel_parts,
)
from entropy_core.studies.downloads import needed_files

SCRIPT = Path(__file__).parents[1] / "scripts" / "build_sample_data.py"


def word_weights(name):
    found = language(name)
    return np.repeat(found.weights, found.types)


@pytest.mark.parametrize("name", LANGUAGES)
def test_stand_ins_say_what_they_are(name):
    found = language(name)
    assert found.stand_in
    assert found.lex_training == ("wordfreq" in found.source) == (found.tokens is None)
    assert f"{found.types.sum():,} types" in found.source
    assert (found.weights > 0).all()


def test_tagalog_stand_in_has_wordfreqs_frequencies():
    wordfreq = pytest.importorskip("wordfreq")
    expected = sorted(wordfreq.get_frequency_dict("fil").values(), reverse=True)
    np.testing.assert_allclose(word_weights("Tagalog"), expected, rtol=1e-9)


def test_the_papers_list_is_used_once_fetched(mirror):
    assert not language("Tagalog").stand_in
    assert not language("Tagalog").lex_training
    assert entropy(word_weights("Tagalog")) == pytest.approx(7.2536, abs=5e-5)
    assert language("English").stand_in


@pytest.mark.parametrize("content", [b"", b"ang 3\nsa\n", b"ang -3\n"])
def test_a_damaged_list_is_refused(content, monkeypatch, tmp_path):
    monkeypatch.setenv("ENTROPY_CORE_DATA", str(tmp_path))
    path = needed_files("unigram", ["Tagalog"])[0].local
    path.parent.mkdir(parents=True)
    path.write_bytes(content)
    with pytest.raises(ValueError, match="damaged"):
        language("Tagalog")


def test_an_unknown_language_is_refused():
    with pytest.raises(ValueError, match=r"one of English.*'Klingon'"):
        language("Klingon")


def test_the_novel_is_whole_and_bare():
    text = SAMPLE_TEXT.read_text(encoding="utf-8")
    assert text.startswith("Call me Ishmael.")
    assert text.endswith("another orphan.\n")
    assert len(text.split()) > 200_000


def test_each_address_has_its_year_president_and_delivery():
    corpus = addresses()
    assert not corpus.doubts
    assert list(corpus.documents.split("delivery")) == [("spoken",), ("written",)]
    (wartime,) = corpus.documents.split("year")["1942",]
    assert wartime.attributes["president"] == "Franklin D. Roosevelt"
    assert wartime.counts["hitler"] > 1


def test_the_parts_share_out_the_novel():
    parts = [text.split() for text in novel_parts().values()]
    assert len(parts[0]) * 50 < len(parts[2])
    assert sorted(chain(*parts)) == sorted(SAMPLE_TEXT.read_text(encoding="utf-8").split())


def test_every_file_is_credited_and_the_folder_is_small():
    files = [path for path in SAMPLE_DATA.iterdir() if path.name != "README.md"]
    credits = (SAMPLE_DATA / "README.md").read_text(encoding="utf-8")
    assert [path.name for path in files if f"`{path.name}`" not in credits] == []
    assert sum(path.stat().st_size for path in files) < 5e6


def test_only_cyrillic_words_are_taken_from_the_mongolian_strings():
    words = runpy.run_path(str(SCRIPT))["mongolian_words"]
    text = "%PRODUCTNAME-ыг $(ARG2)-с Java фaйл (a) устгах уу? Save 12"
    assert words(text) == ["файл", "устгах", "уу"]
