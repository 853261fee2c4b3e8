"""Counts must behave like counts, and a header must differ from its rows."""

import random
from collections import Counter
from itertools import product

import pytest

from entropy_core.corpus import ReadingError, Upload, read_corpus, read_table

WORDS = ["".join(letters) for letters in product("tsrpnmlk", "uoiea", ["", "n", "mbalesk"])]
COUNTS = {word: max(1, 131 // rank) for rank, word in enumerate(WORDS, 1)}
SIZE = sum(COUNTS.values())
TOKENS = random.Random(0).choices(WORDS, list(COUNTS.values()), k=60)


def read(rows, name="table.txt", **options):
    return read_corpus(Upload(name, "\n".join(rows).encode()), **options)


def rates(scale, counts=COUNTS):
    return [f"{word}\t{count * scale // SIZE}" for word, count in counts.items()]


@pytest.mark.parametrize("scale", [10**6, 10**9])
@pytest.mark.parametrize("header", ["", "word\tfrequency", "word\tcount"])
def test_whole_rates_ask_for_their_sample_size(scale, header):
    shuffled = [header, *reversed(rates(scale))]
    with pytest.raises(ReadingError, match="illion rates") as question:
        read(shuffled)
    assert question.value.fix == "sample_size"
    corpus = read(shuffled, sample_size=SIZE)
    assert (corpus.counts, corpus.doubts) == (COUNTS, ())


@pytest.mark.parametrize(
    "title", ["# Corpus-Size: {}", "Total words: {:,}", "# N = {}", "A corpus of {} tokens"]
)
@pytest.mark.parametrize("scale", [10**6, 10**9])
def test_a_stated_size_is_used(title, scale):
    assert read([title.format(SIZE), "Form\tFrequency", *rates(scale)]).counts == COUNTS
    frequent = {word: count for word, count in COUNTS.items() if count > 2}
    assert read([title.format(SIZE), "Form\tFrequency", *rates(scale, frequent)]).counts == frequent


def test_a_sample_size_is_obeyed_before_a_stated_one_and_over_counts():
    doubled = {word: 2 * count for word, count in COUNTS.items()}
    assert read(["# tokens: 7", *rates(10**9)], sample_size=2 * SIZE).counts == doubled
    corpus = read(rates(SIZE), sample_size=2 * SIZE)
    assert (corpus.counts, "counts already" in corpus.doubts[0]) == (doubled, True)


def test_counts_that_happen_to_make_a_million_are_counts():
    counts = COUNTS | {"the": 10**6 - SIZE}
    assert read([f"{word},{count}" for word, count in counts.items()]).counts == counts


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Word,Total no.,Expected frequency,Observed frequency", "{w},900,{big},{n}"),
        ("Collocate,FreqL,FreqR,Freq(Scaled),FreqLR", "{w},{half},{rest},{big},{n}"),
        ("word,adjusted freq,freq", "{w},{big},{n}"),
        ("word,freq per 10k,raw", "{w},{big},{n}"),
        ("Word,Length,Freq_HAL,Ortho_N,Phono_N", "{w},4,{n},{half},{half}"),
        ("item,year,belege", "{w},1990,{n}"),
    ],
)
def test_the_observed_count_is_found_among_its_relatives(header, row):
    rows = [
        row.format(w=w, n=n, big=10 * n + 7, half=n // 2, rest=n - n // 2)
        for w, n in COUNTS.items()
    ]
    assert read([header, *rows], "list.csv").counts == COUNTS


@pytest.mark.parametrize("stop", [4, 8])
@pytest.mark.parametrize("header", [[], ["Word\t\tFreq\tRange"], ["Word\tFreq\tRange"]])
def test_columns_lined_up_with_tabs(header, stop):
    rows = [w + "\t" * (3 - len(w) // stop) + f"{n}\t1" for w, n in COUNTS.items()]
    assert read(header + rows).counts == COUNTS


@pytest.mark.parametrize("mark", [",", "\t"])
@pytest.mark.parametrize("tagged", [0, 3, 4])
def test_rows_that_lack_their_tag(mark, tagged):
    rows = [f"{w},{'N,' * (len(w) < tagged)}{n},1" for w, n in COUNTS.items()]
    assert read([row.replace(",", mark) for row in ("word,pos,freq,range", *rows)]).counts == COUNTS


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{start}\t{end}\t{length}\t{w}"),
        ("", "{place},{w},{head}"),
        ("n,word,head", "{place},{w},{head}"),
        ("word,duration_ms", "{w},{length}"),
        ("tmin,tmax,label", "{start},{end},{w}"),
    ],
)
@pytest.mark.parametrize("tokens", [TOKENS, WORDS[:12]])
def test_times_and_heads_are_not_counts(header, row, tokens):
    rows = [
        row.format(
            w=w, start=900 * i, end=900 * i + 80 * len(w), length=80 * len(w),
            place=i % 6 + 1, head=[2, 0, 2, 5, 2, 2][i % 6],
        )
        for i, w in enumerate(tokens)
    ]  # fmt: skip
    assert read([header, *rows], "tokens.csv").counts == Counter(tokens)


@pytest.mark.parametrize("mark", [",", "\t"])
def test_an_empty_last_cell_is_not_a_missing_one(mark):
    rows = ["word,text1,text2", "owl,,3", "mole,2,", "oak,,1", "elm,,1"]
    corpus = read([row.replace(",", mark) for row in rows])
    assert [d.counts for d in corpus.documents] == [{"mole": 2}, {"owl": 3, "oak": 1, "elm": 1}]


def test_ranks_within_groups_do_not_hide_counts():
    rows = [f"{r},{w},{COUNTS[w]}" for _ in range(3) for r, w in enumerate(WORDS[:9], 1)]
    assert read(rows, "a.csv").counts == {word: 3 * COUNTS[word] for word in WORDS[:9]}


@pytest.mark.parametrize("header", ["", "N\tV", "Tokens\tTypes", "N\tEV"])
def test_a_growth_curve_is_refused(header):
    with pytest.raises(ReadingError, match="growth curve"):
        read([header, *(f"{n}\t{round(n**0.8)}" for n in range(100, 900, 100))])


PARADIGMS = [(w, w + end, tag) for w in WORDS[:9] for end, tag in [("", "N"), ("it", "N;PL")]]
REVIEWS = [(" ".join(TOKENS[i : i + 7]), "good" if i % 3 else "bad") for i in range(0, 56, 7)]
TURNS = [("AB"[i % 2], word) for i, word in enumerate(TOKENS)]


@pytest.mark.parametrize("name", ["a.csv", "a.tsv"])
@pytest.mark.parametrize(
    ("header", "rows", "column"),
    [
        (("stem", "inflected", "features"), PARADIGMS, 2),
        (("maoni", "bad"), [(*row, "x") for row in REVIEWS], 1),
        (("remarks", "verdict"), REVIEWS, 1),
        (("puhuja", "muoto"), TURNS, 2),
        (("who", "word"), [("A", "word"), *TURNS], 2),
        (("who", "said", "aside"), [("A", "type", ""), *((*t, "x") for t in TURNS)], 2),
    ],
)
def test_no_first_row_is_lost_and_no_header_counted(header, rows, column, name):
    if len(header) < len(rows[0]):
        header = (*header, "lajit")
    expected = Counter(word for row in rows for word in row[column - 1].split())
    for table in (rows, [header, *rows]):
        lines = [("," if name == "a.csv" else "\t").join(row) for row in table]
        assert read(lines, name, column=column).counts == expected


def test_a_whole_table_keeps_a_first_row_that_is_data():
    table = read_table(Upload("a.csv", b"give,DO\ngive,PD\nsend,DO\n"))
    assert (len(table.rows), len(table.doubts)) == (3, 1)


def test_segments_are_split_within_each_form():
    rows = ["ID,Language_ID,Segments", "1,A,t a + T i/j a", "2,B,tʰ a _ a"]
    assert read(rows, "forms.csv").counts == {"t": 1, "T": 1, "tʰ": 1, "j": 1, "a": 4}
    assert read(rows, "forms.csv", ngram=2).tokens == 6


@pytest.mark.parametrize(
    "text", ["e\u0301,3\né,2\n", '{"e\u0301": 3, "é": 2}', "word\n" + "e\u0301\né\n" * 2 + "é"]
)
def test_lists_are_in_nfc(text):
    assert read([text], "a.csv").counts == {"é": 5}


def test_real_rates_per_billion(shared_data):
    corpus = read_corpus(shared_data / "unilex/ta.txt.gz")
    assert (corpus.tokens, corpus.cut_at) == (1_286_773, 3)
