"""Lists that are written here read back as they were, in either version."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from entropy_core.corpus import Upload, frequency_list_lines, read_corpus
from entropy_core.corpus.writing import grouped_list_lines

CORPUS = read_corpus(Upload("a.txt", b"the owl"))
awkward = st.sampled_from(["total", "count", "word", "NA", "1", "# a", "e\u0301", "é", '{"a":'])
words = awkward | st.text("a'\"=+-@＝－,# ", min_size=1, max_size=3).map(
    lambda w: " ".join(w.split())
)
lists = st.dictionaries(words.filter(bool), st.integers(1, 6), min_size=1, max_size=8)


def read(lines, **options):
    return read_corpus(Upload("list.tsv", "".join(lines).encode()), **options)


def first_version(counts):
    """The rule of version 0.1, spelled out."""
    yield "word\tcount\n"
    for word, count in sorted(counts.items(), key=lambda entry: (-entry[1], entry[0])):
        bare = word.lstrip("'")
        if bare[:1] == "=" or (len(bare) > 1 and bare[0] in "+-@"):
            word = "'" + word
        if '"' in word:
            word = '"' + word.replace('"', '""') + '"'
        yield f"{word}\t{count}\n"


@settings(deadline=None)
@given(lists)
def test_both_versions_read_back(counts):
    lines = list(frequency_list_lines(replace(CORPUS, counts=counts)))
    assert read(lines).counts == read(first_version(counts)).counts == counts
    assert not any(
        line.lstrip('" ').startswith(tuple("=+-@＝－")) and '""' not in line for line in lines
    )
    assert "v2" in lines[0] or lines == list(first_version(counts))


def test_a_list_of_ours_is_never_taken_for_rates():
    counts = {"a": 600_000, "b": 300_000, "c": 100_000}
    assert read(first_version(counts)).counts == counts


@settings(deadline=None, max_examples=50)
@given(
    st.dictionaries(
        st.tuples(words.filter(bool), st.sampled_from(["1990", "(none)"])),
        lists,
        min_size=1,
        max_size=3,
    ),
    st.sampled_from(["genre", "lemma", "document", "count", "=x"]),
    st.sampled_from(["word", "tag"]),
)
def test_a_long_list_reads_back_whole_and_splits_again(groups, name, unit):
    by = (name, "year")
    lines = list(grouped_list_lines(replace(CORPUS, unit=unit), by, groups))
    whole = read(lines)
    assert (whole.counts, whole.unit) == (sum(map(Counter, groups.values()), Counter()), unit)
    assert whole.token_attributes == by
    split = read(lines, by=by).documents.split(by)
    assert {key: part[0].counts for key, part in split.items()} == groups


@pytest.mark.parametrize("header", ["lemma\ttag\tcount", "word\ttag\tcount"])
def test_another_tool_s_list_of_words_with_tags_is_not_a_long_list(header):
    assert read([header, "\nowl\tN\t3\nsee\tV\t1\n"]).counts == {"owl": 3, "see": 1}
