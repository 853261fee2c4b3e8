"""Sample files whose right readings were worked out apart from this code."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest

from entropy_core.corpus import ReadingError, conllu_sentences, read_corpus

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
CAUSES = {
    "cases/proportions.csv": "proportions, not counts; give the sample size",
    "cases/negative.csv": "line 3 has a negative count",
    "cases/blank.txt": "there are no words in it",
}


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("cases/")])
def test_small_cases(name):
    if "refused" in EXPECTED[name]:
        with pytest.raises(ReadingError, match=CAUSES[name]):
            read_corpus(CASES.parent / name)
    else:
        assert read_corpus(CASES.parent / name).counts == EXPECTED[name]["counts"]


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("data/")])
def test_real_frequency_lists(name, shared_data):
    corpus = read_corpus(shared_data.parent / name)
    assert {"tokens": corpus.tokens, "types": corpus.types} == EXPECTED[name]
    assert (corpus.cut_at is not None) == ("subt" in name)


def words(tokens):
    return Counter(token.lower() for token in tokens if any(map(str.isalnum, token)))


def test_a_real_tagged_file(shared_data):
    path = shared_data / "formats/brown-ca01"
    assert read_corpus(path).counts == words(t.rsplit("/", 1)[0] for t in path.read_text().split())
    assert next(iter(read_corpus(path, layer="tag").counts)) == "nn"


def test_a_real_vertical_file(shared_data):
    path = shared_data / "formats/susanne.vrt"
    rows = [line.split("\t") for line in path.read_text().splitlines() if "\t" in line]
    assert read_corpus(path).counts == words(row[0] for row in rows)
    assert read_corpus(path, layer="tag").counts == Counter(r[2] for r in rows if words(r[:1]))
    assert read_corpus(path, layer="lemma").counts["say"] == sum(row[1] == "say" for row in rows)


def test_a_real_treebank(shared_data):
    path = shared_data / "treebanks/Spanish-PUD/es_pud-ud-test.conllu"
    forms = re.findall(r"(?m)^\d+\t([^\t]*)", path.read_text(encoding="utf-8"))
    assert read_corpus(path.parent).counts == words(forms)
    assert sum(1 for _ in conllu_sentences(path)) == 1000


def test_a_real_transcript_by_speaker(shared_data):
    path = shared_data / "formats/eve.cha"
    child = read_corpus(path, tiers=["CHI"])
    others = read_corpus(path, tiers=["MOT", "COL", "RIC"])
    assert Counter(child.counts) + Counter(others.counts) == read_corpus(path).counts
    assert child.first_tokens[:4] == ("more", "cookie", "more", "cookie")
    assert not {"imit", "res", "xxx", "0v", "chi"} & set(child.counts)


def test_real_tiers(shared_data):
    grid, elan = shared_data / "formats/mary.TextGrid", shared_data / "formats/fable.eaf"
    assert read_corpus(grid).first_tokens == ("mary", "rolled", "the", "barrel")
    assert "".join(read_corpus(grid, tiers="phone").first_tokens) == "məriroldθəbœrl"
    assert read_corpus(elan).files[0].tiers_read == ("Story",)
    assert "english" in read_corpus(elan, tiers="StoryChunkLanguage").counts


def test_real_tei_is_its_text_element(shared_data):
    from xml.etree import ElementTree

    path = shared_data / "formats/tei-novel.xml"
    text = "".join(ElementTree.parse(path).find("{*}text").itertext()).lower().replace("’", "'")
    assert read_corpus(path).counts == Counter(re.findall(r"[^\W_]+(?:['-][^\W_]+)*", text))


@pytest.mark.parametrize("name", ["pride-and-prejudice.txt", "die-verwandlung.latin1.txt"])
def test_real_gutenberg_books_lose_their_wrapper(name, shared_data):
    corpus = read_corpus(shared_data / "texts" / name)
    assert not {"gutenberg", "ebook", "license"} & set(corpus.counts)
    assert corpus.counts.get("darcy", 0) > 300 or corpus.counts["daß"] > 50


@pytest.mark.parametrize("language", ["tha", "zho-CN"])
def test_real_unspaced_text_is_refused_as_words(language, shared_data):
    path = shared_data / f"texts/news-{language}.txt"
    with pytest.raises(ReadingError, match="count characters") as refusal:
        read_corpus(path)
    assert refusal.value.fix == "characters"
    assert read_corpus(path, characters=True).tokens > 50_000
