"""Text that looks like a table, tables that look like text, and numbers that are not counts."""

import io
import zipfile
from collections import Counter
from itertools import accumulate, product

import pytest

from entropy_core.corpus import Upload, read_corpus

WORDS = ["".join(pair) * (1 + i % 3) for i, pair in enumerate(product("tsrpnmlk", "uoiea"))]
COUNTS = {word: max(1, 12 // rank) for rank, word in enumerate(WORDS, 1)}
TOKENS = [WORDS[i * i % 7] for i in range(40)]
VERSE = ["the owl", "came down at dusk", "and saw the mole", "who hid", "in the wood", "till dawn"]
VERSE_WORDS = Counter(" ".join(VERSE).split())


def read(lines, name="file.txt", **options):
    text = lines if isinstance(lines, str) else "\n".join(lines) + "\n"
    return read_corpus(Upload(name, text.encode()), **options)


def says(corpus, words):
    return any(words in warning for warning in corpus.warnings)


@pytest.mark.parametrize(
    "line",
    [
        "{i} {text}",
        "{i}\t{text}",
        "{five}\t{text}",
        "({i}) {text}.",
        "({i})\t{text}.",
        "1:{i} {text}",
        "{text} {five}",
        "{text} (19{five:02})",
        "{text}.\t{flag}",
    ],
)
def test_short_lines_beside_numbers_are_text(line):
    lines = [line.format(i=i, five=5 * i, flag=i % 2, text=x) for i, x in enumerate(VERSE, 1)]
    corpus = read(lines, drop_numbers=True)
    assert (corpus.format, corpus.counts) == ("text", VERSE_WORDS)
    assert says(corpus, "running text")


def test_short_turns_are_counted_without_their_speakers():
    assert read([f"{'AB'[i % 2]}:\t{x}" for i, x in enumerate(VERSE)]).counts == VERSE_WORDS


def test_half_lines_with_a_tab_between_them_are_text():
    lines = ["the owl\tcame down", "at dusk\tand saw the mole", "who hid\tin the wood till dawn"]
    assert read(lines).counts == VERSE_WORDS


@pytest.mark.parametrize("numbers", [(9, 8, 7, 6, 5, 4), (1, 30, 2, 1, 5, 1), (1, 2, 1, 1, 2, 1)])
def test_phrases_with_counts_are_still_a_list(numbers):
    counts = dict(zip(VERSE, numbers, strict=True))
    assert read([f"{n:7} {phrase}" for phrase, n in counts.items()]).counts == counts


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{word},{length},{n}"),
        ("", "{tied_rank}\t{word}\t{n}"),
        ("", "{word}\t{n}\t{running_sum}"),
        ("", "{n} {word} {tag} 1"),
        ("", "{word} - {n}"),
        ("", "{word} ({n})"),
        ("0,1", "{word},{n}"),
        ("book,word,n,total", "{tag},{word},{n},63"),
        ("word,total,n", "{word},63,{n}"),
        ("word,spoken count,written count,total", "{word},{half},{rest},{n}"),
        ("word,count,total_count", "{word},{n},63"),
    ],
)
def test_counts_are_told_from_the_other_columns(header, row):
    sums = accumulate(COUNTS.values())
    rows = [
        row.format(
            word=word,
            n=n,
            half=n // 2,
            rest=n - n // 2,
            length=len(word),
            tag="nv"[len(word) % 4 // 2],
            tied_rank=1 + sum(other > n for other in COUNTS.values()),
            running_sum=next(sums),
        )
        for word, n in COUNTS.items()
    ]
    assert read([header, *rows]).counts == COUNTS


def test_the_word_0_heads_an_alphabetical_list():
    assert read("0,1\nash,5\nelm,2\n").counts == {"0": 1, "ash": 5, "elm": 2}


@pytest.mark.parametrize("row", ["{start}\t{end}\t{word}", "4001\t{end}\t{word}\tnn1"])
def test_times_and_text_numbers_are_not_counts(row):
    rows = [row.format(start=i / 4, end=300 * i + 250, word=w) for i, w in enumerate(TOKENS)]
    assert read(rows).counts == Counter(TOKENS)


def test_rising_counts_of_recurring_words_are_counts():
    rows = [f"{word}\t{1 + i // 30}" for i, word in enumerate(TOKENS)]
    assert read(rows).counts == Counter(TOKENS + TOKENS[30:])


@pytest.mark.parametrize("header", ["word1,word2,n", "w1,w2,freq", "Token 1,Token 2,Count"])
def test_an_ngram_in_several_columns_is_joined(header):
    rows = [header, "of,the,5", "of,a,2", "in,the,1"]
    corpus = read(rows)
    assert (corpus.counts, corpus.ngram) == ({"of the": 5, "of a": 2, "in the": 1}, 2)
    assert read(rows, column=2).counts == {"the": 6, "a": 2}


def test_summed_rows_name_the_column_that_was_read():
    assert says(read(["5\tof\tthe", "2\tof\ta", "1\tin\tthe"]), "by column 2 alone")


def test_pairs_from_a_small_alphabet_are_not_words_with_tags():
    pairs = map(" ".join, product("abcdefghijklmnopqrstuvwxyz", repeat=2))
    counts = {pair: 1 + 900 // rank for rank, pair in enumerate(pairs, 1)}
    assert read([f"{pair} {n}" for pair, n in counts.items()]).counts == counts


def test_a_row_of_words_may_hold_the_word_count():
    counts = COUNTS | {"count": 3, "frequently": 1}
    assert read([",".join(counts), ",".join(map(str, counts.values()))]).counts == counts


def test_a_list_that_was_read_as_text_is_flagged():
    rows = "".join(f"<tr><td>{word}</td><td>{n}</td></tr>" for word, n in COUNTS.items())
    assert says(read(f"<html><table>{rows}</table></html>"), "50% of the tokens are numbers")
    assert read("In 1984 the owl saw 3 moles, and in 1985 it saw 4 more of them.").warnings == ()


def test_words_broken_at_line_ends_are_flagged():
    assert says(read("the owl re-\nturned to the wood\n" * 3), "hyphen")
    assert read("the owl -\nit came to the wood\n" * 3).warnings == ()


ANIMALS = ["ant", "bat", "cat", "dog", "eel", "fox", "gnu", "hen", "jay", "kid", "owl", "pig"]


@pytest.mark.parametrize("entry", ["{}", "{}  AE1 N T", "{0} /{0}/", "{}: a kind of animal"])
def test_a_dictionary_that_was_read_as_text_is_flagged(entry):
    lines = [entry.format(animal) for animal in ANIMALS]
    assert says(read(lines), "alphabetical order")
    assert not says(read(lines[::3] + lines[1::3] + lines[2::3]), "alphabetical order")
    assert read(lines, format="text").warnings == ()


@pytest.mark.parametrize(
    "rows",
    [
        ["1,I like it,5", "2,What a film,1", "3,Not good,2"],
        ["The cat sat.,12", "A dog ran.,3", "Birds can fly.,40", "We went home.,2"],
    ],
)
def test_sentences_that_were_read_as_types_are_flagged(rows):
    assert says(read(rows, "reviews.csv"), "Each phrase")
    column = 2 if rows[0][0].isdecimal() else 1
    words = [word for row in rows for word in row.split(",")[column - 1].split()]
    assert read(rows, "reviews.csv", format="text", column=column).tokens == len(words)


def test_a_list_of_ngrams_is_not_taken_for_sentences():
    assert read(["of the,12", "in a,3", "to be,2", "we went,1"], "pairs.csv").warnings == ()


def test_annotated_tei_follows_the_editor():
    corpus = read(
        '<TEI><teiHeader>Owls</teiHeader><s><w lemma="x">ice <hi>cream</hi></w>'
        '<w lemma="x">\n <choice>\n <orig>ye</orig>\n <reg>the</reg>\n </choice>\n</w>'
        '<del><w lemma="x">no</w></del><w lemma="x">ex-<lb break="no"/> it</w></s></TEI>'
    )
    assert (corpus.counts, corpus.warnings) == ({"ice cream": 1, "the": 1, "exit": 1}, ())


def test_a_not_sign_at_a_line_end_joins_the_word():
    corpus = read("<TEI><text><p>Frei¬<lb/>\n heit und Frei¬\n<lb/>heit, p ¬ q</p></text></TEI>")
    assert corpus.counts == {"freiheit": 2, "und": 1, "p": 1, "q": 1}


def test_a_vertical_file_of_names_is_not_html():
    corpus = read("<s>\nin\tIN\tin\nNew York\tNP\tNew York\n</s>\n", "names.vrt")
    assert corpus.counts == {"in": 1, "new york": 1}


@pytest.mark.parametrize(
    ("start", "end"),
    [
        (
            "*** START OF THE COPYRIGHTED PROJECT GUTENBERG EBOOK OWLS ***",
            "*** END OF THE COPYRIGHTED PROJECT GUTENBERG EBOOK OWLS ***",
        ),
        ("*END*THE SMALL PRINT! FOR ETEXTS*END*", "End of The Project Gutenberg Edition of Owls"),
    ],
)
def test_rarer_gutenberg_wrappers(start, end):
    lines = ["The Project Gutenberg Etext of Owls", start, *VERSE, end, "Terms of use"]
    assert read(lines).counts == VERSE_WORDS


def test_an_epub_is_its_chapters_without_the_contents():
    page = '<?xml version="1.0"?><html><head><title>Owls</title></head><body>{}</body></html>'
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as book:
        book.writestr("mimetype", "application/epub+zip")
        book.writestr("META-INF/container.xml", "<container/>")
        book.writestr("EPUB/content.opf", "<package><title>Owls</title></package>")
        book.writestr("EPUB/style.css", "p { margin: 0 }")
        book.writestr("EPUB/nav.xhtml", page.format("<nav><a>Dusk</a><a>Dawn</a></nav>"))
        book.writestr("EPUB/1.xhtml", page.format("<h1>Dusk</h1><p>The o<i>w</i>l</p>"))
        book.writestr("EPUB/2.xhtml", page.format("<h1>Dawn</h1><p>The mole</p>"))
    corpus = read_corpus(Upload("owls.epub", file.getvalue()))
    assert corpus.counts == {"the": 2, "dusk": 1, "owl": 1, "dawn": 1, "mole": 1}
