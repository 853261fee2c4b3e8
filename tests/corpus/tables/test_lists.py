"""Frequency lists, bare counts, spectra and observations, as tools and people save them."""

import io
from collections import Counter

import openpyxl
import pytest

from entropy_core.corpus import ReadingError, Upload, read_corpus, read_table
from entropy_core.corpus.tables.numerals import parse_number

COUNTS = {"the": 1200, "of": 35, "owl": 2, "mole": 1}


def read(text, name="list.txt", **options):
    return read_corpus(Upload(name, text.encode()), **options)


def lay_out(row, top="", bottom="", counts=COUNTS):
    rows = (row.format(w=w, n=n, r=r, pm=n / 1238e-6) for r, (w, n) in enumerate(counts.items(), 1))
    return top + "\n".join(rows) + "\n" + bottom


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return Upload("book.xlsx", file.getvalue())


LISTS = {
    "count first": lay_out("{n},{w}"),
    "uniq -c": lay_out("{n:7} {w}"),
    "colons": lay_out("{w}: {n}"),
    "bars": lay_out("{w}|{n}"),
    "markdown": lay_out("| {w} | {n} |", "| word | count |\n|---|---|\n"),
    "padded": lay_out(" {w} , {n} ", "word , count\n"),
    "ranks": lay_out("{r}\t{w}\t{n}"),
    "ranks with stops": lay_out("{r}. {w} {n}"),
    "rank last": lay_out("{w}\t{n}\t{r}"),
    "AntConc 3": lay_out(
        "{r}\t{n}\t{w}\t", "#Word Types: 4\n#Word Tokens: 1238\n#Search Hits: 0\n"
    ),
    "AntConc 4": lay_out(
        "{w}\t\t\t{r}\t{n}\t1\t{pm:.3f}\t1.000",
        "Type\tPOS\tHeadword\tRank\tFreq\tRange\tNormFreq\tNormRange\n",
    ),
    "WordSmith": lay_out(
        "{r}\t{w}\t{n:,}\t{pm:.2f}\t1\t100.00\t\t",
        "WordSmith Tools\nword list\n\nN\tWord\tFreq.\t%\tTexts\t%\tLemmas\tSet\n",
    ),
    "Sketch Engine, two columns": lay_out(
        '"{w}",{n}', '"corpus","user/x"\n"subcorpus","-"\n"Item","Frequency"\n'
    ),
    "CQPweb": lay_out(
        "{r}\t{w}\t{n}", "Frequency list: words\n______\n\nNumber\tWord\tFrequency\n"
    ),
    "LancsBox": lay_out("{w}\t{n}.000000\t0.5", "Type\tFrequency: 01 - Freq\tDispersion: 01_CV\n"),
    "Voyant": lay_out("{r}\t{w}\t{n}\t0.1,0.2", "\tTerm\tCount\tTrend\n"),
    "quanteda": lay_out(
        '"{w}",{n},{r},1,"all"', '"feature","frequency","rank","docfreq","group"\n'
    ),
    "COCA": lay_out("1\tbe\t9999\t{n}\t{w}", "lemRank\tlemma\tlemFreq\twordFreq\tword\n"),
    "old Leipzig": lay_out("10{r}\t{w}\t{w}\t{n}"),
    "R write.csv": lay_out('"{r}","{w}",{n}', '"","Var1","Freq"\n'),
    "R write.table": lay_out('"{r}" "{w}" {n}', '"word" "n"\n'),
    "R print": lay_out("{r} {w:>5} {n:>5}", "   word  freq\n"),
    "R table": " the   of  owl mole\n1200   35    2    1\n",
    "pandas series": lay_out("{w},{n}", ",0\n"),
    "pandas index": lay_out("{r},{w},{n}", ",word,count\n"),
    "Python pairs": str(list(COUNTS.items())),
    "Python Counter": str(Counter(COUNTS)),
    "JSON": '{"the": 1200, "of": 35, "owl": 2, "mole": 1}',
    "JSON pairs": '[["the", 1200], ["of", 35], ["owl", 2], ["mole", 1]]',
    "rates first": lay_out("{w},{pm:.0f},{n}", "word,freq_per_million,raw_freq\n"),
    "documents first": lay_out("{w},1,{n}", "word,Document frequency,Frequency\n"),
    "unknown language": lay_out("{w};{n}", "neno;idadi\n"),
    "decimal commas": lay_out("{w};{n},00;0,5", "Wort;Anzahl;Anteil\n"),
    "floats": lay_out("{w},{n}.0"),
    "exponents": lay_out("{w},{n:.3E}"),
    "thousands in quotes": lay_out('{w},"{n:,}"'),
    "thousands after spaces": lay_out("{w} {n:,}"),
    "thousands with spaces": lay_out("{w};{n:,}").replace(",", "\u202f"),
    "Swiss thousands": lay_out("{w};{n:,}").replace(",", "'"),
    "Excel's sep line": lay_out("{w};{n}", "sep=;\nword;count\n"),
    "title that looks like data": lay_out("{w},{n}", "Tokens,1238\nTypes,4\n\nword,count\n"),
    "comments": lay_out("{w} {n}", "# made in 2024\n", "# end\n"),
    "total": lay_out("{w},{n}", "word,count\n", "Total,1238\n"),
    "total on top": lay_out("{w},{n}", "word,count\nTOTAL,1238\n"),
    "total under the ranks": lay_out("{r},{w},{n}", "rank,word,count\n", "Sum,,1238\n"),
    "total without a label": lay_out("{w},{n}", "word,count\n", ",1238\n"),
    "total of a longer list": lay_out("{w},{n}", "word,count\n", "Grand Total,5000\n"),
    "remarks below": lay_out("{w},{n}", "word,count\n", "\nSource: my thesis, chapter two\n"),
    "two lists joined": "word,count\nthe,1000\nof,35\nword,count\nthe,200\nowl,2\nmole,1\n",
    "old Mac line ends": lay_out("{w},{n}").replace("\n", "\r"),
    "Unicode line ends": lay_out("{w},{n}").replace("\n", "\u2028"),
}


@pytest.mark.parametrize("name", ["list.txt", "list.csv"])
@pytest.mark.parametrize("kind", LISTS)
def test_a_frequency_list_in_any_layout(kind, name):
    corpus = read(LISTS[kind], name)
    assert dict(corpus.counts) == COUNTS
    assert corpus.unit == "word"


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ('the,5\n,,3\n",2\n5",1\n1,000,1\n', {"the": 5, ",": 3, '"': 2, '5"': 1, "1,000": 1}),
        ('a\t3\n"a"\t2\n""\t1\nb\t1\nc\t1\n', {"a": 3, '"a"': 2, '""': 1, "b": 1, "c": 1}),
        ("<s>\t4\n</s>\t4\nowl\t1\n", {"<s>": 4, "</s>": 4, "owl": 1}),
        (
            "  9 New York\n  4 1984\n  2 #\n  1 a b c\n",
            {"New York": 9, "1984": 4, "#": 2, "a b c": 1},
        ),
        ("the 9\n1984 4\nin 1984 2\nx 1\n", {"the": 9, "1984": 4, "in 1984": 2, "x": 1}),
        ("the,9\ntotal,4\nsum,1\n", {"the": 9, "total": 4, "sum": 1}),
        ("word,5\ncount,3\n", {"word": 5, "count": 3}),
        ("a,1\nb,2\nc,3\n", {"a": 1, "b": 2, "c": 3}),
        ("word,count\n1,7\n2,3\n007,1\n", {"1": 7, "2": 3, "007": 1}),
        ("The,2\nthe,5\n", {"The": 2, "the": 5}),
        ('word,count\n="007",2\n', {"007": 2}),
        ("the/DT 5\nowl/NN 2\nsaw/VBD 1\n", {"the/DT": 5, "owl/NN": 2, "saw/VBD": 1}),
        ("a\t1990\t7\t2\na\t1991\t3\t1\nb\t1990\t1\t1\n", {"a": 10, "b": 1}),
        ("912\towl\t1\n36\tthe\t4\n405\tmole\t1\n", {"owl": 1, "the": 4, "mole": 1}),
        (
            "word,count\na\tb,2\nc\x00,1\n\ufeffd,1\nelephants,1\n" + "e,1\n" * 5,
            {"a b": 2, "c": 1, "d": 1, "elephants": 1, "e": 5},
        ),
    ],
)
def test_awkward_words_stand_as_they_are(text, counts):
    assert dict(read(text).counts) == counts


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("word,count\nash,5\nelm,many\noak,2\n", "line 3 has 'many'"),
        ("word,count\nash,about 5\nelm,3\noak,2\n", "line 2 has 'about 5'"),
        ("word,count\nthe,1,200\nof,35\nowl,2\n", "line 2 .* thousands"),
        ("word,count\nash,1e400\n", "line 2 has an impossibly large"),
        ("word,count\n", "only a header"),
        ("word,ipm\nash,500\nelm,20\n", "per-million rates.*sample size"),
        ("ash\t50%\nelm\t30%\noak\t20%\n", "percentages.*sample size"),
        ("ash,2.5\nelm,1.25\n", "rates .such as 2.5.*sample size"),
        ("0.5 0.3 0.2", "proportions.*sample size"),
        ("word,Zipf\nash,4.5\nelm,3.1\n", "logarithms"),
        ("5 -3 2", "negative"),
        ("m,Vm\n1,99999999999\n2,5\n", "limit of 10,000,000 types"),
    ],
)
def test_what_is_not_counts_is_refused(text, message):
    with pytest.raises(ReadingError, match=message):
        read(text, "list.csv")


@pytest.mark.parametrize(
    "text",
    [
        "word,p\nash,0.5\nelm,0.3\noak,0.2\n",
        "ash;50,0\nelm;29,9\noak;20,1\n",
        "word,per million\nash,500000\nelm,300000\noak,200000\n",
        "ash 2.500\nelm 1.500\noak 1.000\n",
    ],
)
def test_rates_become_counts_with_a_sample_size(text):
    assert dict(read(text, sample_size=20).counts) == {"ash": 10, "elm": 6, "oak": 4}


def test_a_sample_size_that_does_not_fit_is_questioned():
    corpus = read("ash,0.5\nelm,0.49\noak,0.01\n", sample_size=10)
    assert any("1 types round to zero" in warning for warning in corpus.warnings)


@pytest.mark.parametrize(
    "text",
    ["5 3 3 1", "5,3,3,1", "5; 3; 3; 1", "5\n3\n3\n1\n", "count\n5\n3\n3\n1\n", "[5, 3, 3, 1]",
     "c(5, 3, 0, 3, 1)", "[1] 5 3 3\n[4] 1", "5\t3\t3\t1\n"],
)  # fmt: skip
def test_a_bare_list_is_counts(text):
    corpus = read(text)
    assert (corpus.format, list(corpus.counts.values())) == ("counts", [5, 3, 3, 1])
    assert not corpus.named


def test_a_bare_row_says_which_reading_was_taken_and_offers_the_other():
    assert "observations" in read("5 3 3 1").warnings[0]
    assert dict(read("5 3 3 1", format="observations").counts) == {"3": 2, "5": 1, "1": 1}


@pytest.mark.parametrize(
    "text",
    ["m\tVm\n1\t4\n2\t2\n7\t1\n", "frequency,number of types\n7,1\n2,2\n1,4\n", "1 4\n2 2\n7 1\n",
     "types,count\n4,1\n2,2\n1,7\n"],
)  # fmt: skip
def test_a_spectrum(text):
    corpus = read(text)
    assert (corpus.format, list(corpus.counts.values())) == ("spectrum", [7, 2, 2, 1, 1, 1, 1])
    assert dict(corpus.counts)["#3"] == 2


@pytest.mark.parametrize(
    "text", ["frequency,count\n1,9\n2,4\n3,3\n", "m Vm VVm\n1 9 4\n2 4 2\n3 3 1\n"]
)
def test_a_spectrum_without_gaps_is_told_by_its_header(text):
    assert (read(text).types, read(text).tokens) == (16, 26)


def test_two_columns_of_numbers_say_which_reading_was_taken():
    corpus = read("1 40\n2 12\n3 1\n")
    assert (corpus.tokens, "spectrum" in corpus.warnings[0]) == (53, True)
    assert read("1 40\n2 12\n3 1\n", format="spectrum").tokens == 67


def test_a_vast_spectrum_is_held_as_a_spectrum():
    import pickle

    corpus = read("m,Vm\n1,9000000\n2,500000\n")
    assert (corpus.types, corpus.tokens) == (9_500_000, 10_000_000)
    assert len(pickle.dumps(corpus)) < 5000


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("speaker,word,age\nA,owl,31\nB,owl,27\nA,mole,31\nB,owl,27\n", "pasted.txt"),
        ("id,word\n1,owl\n2,owl\n3,mole\n4,owl\n", "data.csv"),
        ("animal\nowl\nowl\nmole\nowl\n", "data.csv"),
        ("owl\nowl\nmole\nowl\n", "data.csv"),
        ('word,comment\nowl,"two\nlines"\nowl,\nmole,no\nowl,yes\n', "data.csv"),
    ],
)
def test_one_observation_a_row(text, name):
    corpus = read(text, name)
    assert (corpus.format, dict(corpus.counts)) == ("observations", {"owl": 3, "mole": 1})
    assert "observation" in corpus.warnings[-1]


def test_columns_can_be_chosen_by_name_or_number():
    text = "lemma,pos,spoken,written\nwalk,VERB,5,1\nwalk,NOUN,3,1\nfern,NOUN,2,7\n"
    assert dict(read(text, column="POS", count_column=4).counts) == {"NOUN": 8, "VERB": 1}
    assert dict(read(text, column=2, format="observations").counts) == {"NOUN": 2, "VERB": 1}
    with pytest.raises(ReadingError, match="no column 'genre', only lemma, pos"):
        read(text, column="genre")


@pytest.mark.parametrize(
    "text",
    [
        "id,text,n\n7,The owl saw the mole in the dark wood,3\n8,And then the mole saw the owl,9\n",
        "who,utterance\nA,the owl saw the mole\nB,in the dark wood\nA,and then the mole\n"
        "B,saw the owl",
        "1\tThe owl saw the mole\n2\tin the dark wood and then the mole saw the owl\n3\t...\n",
    ],
)
def test_a_column_of_sentences_is_running_text(text):
    corpus = read(text, "sentences.csv")
    assert (corpus.format, corpus.tokens, corpus.counts["the"]) == ("text", 16, 5)


def test_a_list_of_pairs_is_known_for_bigrams():
    corpus = read("".join(f"{20 - i} of w{i}\n" for i in range(20)))
    assert (corpus.ngram, corpus.context_counts) == (2, {"of": 210})


def test_a_cut_list_is_flagged_but_an_alphabet_is_not(shared_data):
    novel = shared_data / "texts/pride-and-prejudice.txt"
    words = read_corpus(novel).counts
    for least in (2, 5, 1000):
        cut = read(lay_out("{w}\t{n}", counts={w: n for w, n in words.items() if n >= least}))
        assert cut.cut_at >= least
        assert "minimum frequency" in cut.warnings[-1]
    letters = {
        c: n for c, n in read_corpus(novel, characters=True).counts.items() if "a" <= c <= "z"
    }
    assert read(lay_out("{w}\t{n}", counts=letters)).cut_at is None


def test_a_workbook_with_a_cover_sheet_and_words_that_excel_converted():
    rows = [["My list"], [], [None, "Word", "Count"], [None, "the", 12480.0], [None, True, 3]]
    book = workbook(About=[["Made in March"]], Words=[*rows, [None, 1984, 2], [None, "x", "1"]])
    corpus = read_corpus(book)
    assert dict(corpus.counts) == {"the": 12480, "TRUE": 3, "1984": 2, "x": 1}
    assert "Not read: About" in corpus.warnings[0]
    assert dict(read_corpus(book, sheet="About", format="text").counts)["march"] == 1


def test_read_table_says_what_it_guessed():
    table = read_table(workbook(One=[["Title"], ["x", "y", "z"], [1, 2, 3]], Two=[["a"]]))
    assert table.sheets == ("One", "Two")
    assert table.notes == ("Sheet read: One. Not read: Two.", "Passed over as a title: line 1.")


def test_counts_are_told_from_larger_identifiers():
    counts = {f"w{i}": 1 + 900 // (1 + i * 37 % 100) for i in range(100)}
    rows = (f"{i + 1}\\{w}\\{5000 + i * 7 % 90}\\{n}\\0" for i, (w, n) in enumerate(counts.items()))
    assert read("\n".join(rows)).counts == counts


def test_even_counts_are_still_counts():
    counts = {f"face{i}": 1500 + i * 37 % 100 for i in range(50)}
    corpus = read(lay_out("{w}\t{n}", counts=counts))
    assert (corpus.counts, corpus.cut_at) == (counts, None)


def test_a_decimal_in_a_workbook_is_never_thousands():
    with pytest.raises(ReadingError, match="sample size"):
        read_corpus(workbook(Sheet=[["ash", 12.481], ["elm", 1.075]]))


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("Study one;;\n\nx;y;z\na;;1\nb;c;2\n", "x"),
        (",y,z\na,,1\nb,c,2\n", ""),
        (",,x,y,z\n,,a,,1\n,,b,c,2\n", "x"),
        ("y\tz\na\t\t1\nb\tc\t2\n", ""),
    ],
)
def test_read_table_gives_a_header_and_even_rows(text, header):
    table = read_table(Upload("t.csv", text.encode("utf-16")))
    assert (table.header, table.rows) == ([header, "y", "z"], [["a", "", "1"], ["b", "c", "2"]])


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234.567", 1234567), ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("12,34,567", 1234567),
     ("0.125", 0.125), ("1e+05", 100000), ("١٢", 12), ("(3)", 3), ("1.2.3", None), ("-", None),
     ("e5", None), ("nan", None)],
)  # fmt: skip
def test_numbers_in_any_locale(cell, value):
    assert parse_number(cell) == value
