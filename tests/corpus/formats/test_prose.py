"""Words as their writers see them, and ordinary writing that must be left as it is."""

import re
from collections import Counter

import pytest

from entropy_core.corpus import ReadingError, read_corpus


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("k͜pa t͡sʰa˥˩ ɚ ə˞", {}, "k͜pa|t͡sʰa˥˩|ɚ|ə˞"),
        ("t̪͡s̪a˧˥ ŋ͡m", {"characters": True}, "t̪͡s̪|a|˧˥|ŋ͡m"),
        ('צה"ל צה״ל וכו׳ ה"ארץ" "שלום"', {}, "צה״ל|צה״ל|וכו׳|ה|ארץ|שלום"),
        ("Col·legi coŀlegi a · b 3·4 ναι·όχι", {}, "col·legi|col·legi|a|b|3|4|ναι|όχι"),
        ("Ինչո՞ւ", {}, "ինչու"),
        ("'ala ka’ la'a-'e ' a", {"glottal_stop": True}, "'ala|ka'|la'a-'e|a"),
        ("'a", {"glottal_stop": True, "characters": True}, "'|a"),
        ("see (http://a.org/b_c?d=1), and/or bit.ly/x1.", {}, "see|and|or"),
        (
            "See http://a.org/B?d=1, me@a.org.",
            {"keep_addresses": True},
            "see|http://a.org/b?d=1|me@a.org",
        ),
        ("caf&eacute; R&amp;amp;D &#x6f;wl AT&T; &c;", {}, "café|r|d|owl|at|t|c"),
        ("Good.<br /><br />Not <i>b</i>ad", {}, "good|not|bad"),
        ("# a\n# b\nwww.a.org &amp;", {"verbatim": True}, "a|b|www|a|org|amp"),
    ],
)
def test_units(read, text, options, expected):
    corpus = read(text, **options)
    assert "|".join(corpus.first_tokens) == expected
    assert corpus.counts == Counter(expected.split("|"))


ORDINARY = {
    "verse": "The owl came down\nAt dusk to see\nThe mole go by\n\nAnd O the night\n"
    "Was long and cold\nFor I was there\n\n" * 3,
    "dialogue": '"Who is it?" she said.\n"It is I," he said: "the owl."\n"At 10:30?"\n"Yes."\n' * 4,
    "dashes": "— Who is it?\n— The owl.\n— Come in.\n— No.\n— Why not?\n— It is late.\n",
    "heading": "# Owls\n\nThey hunt at dusk.\n\n# Moles\n\nThey dig, 50% of them.\n",
    "hashtags": "#owls are out\n#moles are not\n#night falls on the wood again\n",
    "supplements": "arma <virum>que cano <et> qui primus ab oris <Italiam> fato <profugus> venit",
    "letter": "Dear Ann:\nP.S.: I forgot.\nNote: it is late.\n\nYours, Ben\n",
    "recipe": "2 eggs, beaten\n1 cup of flour\n3 spoons of milk\nMix them well and bake.\nServe "
    "warm to all.\nEat it that day.\n",
    "capitals": "THE OWL SAW\nA MOLE HID\nTHE FOX SAW\nA RAT HID\nTHE CAT SAW\n",
    "short words": "\n".join(f"{a}tala ka mi no {a}u ta" for a in "zbycxdwevf"),
    "brackets": "(He enters.) Good night (to all).\n(She leaves.) And so (at last) to bed.\n" * 4,
    "prices": "It cost $5, or $7 with tax.\nWe paid $12 in all, and left.\n" * 4,
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_ordinary_writing_is_counted_whole_and_without_remark(read, kind):
    corpus = read(ORDINARY[kind])
    assert corpus.counts == Counter(re.findall(r"\w+", ORDINARY[kind].lower()))
    assert (corpus.format, corpus.warnings) == ("text", ())


def test_one_note_says_how_much_was_left_out_of_all_files(read):
    text = "".join(f"Owls 1:{i} the owl saw a mole\n" for i in range(1, 6))
    corpus = read({"a.txt": text, "b.txt": text + "www.example.org"})
    assert corpus.warnings == (
        "Left out of the running text: 10 references at the start of a line, 1 web address.",
    )
    assert read(text, verbatim=True).counts["owls"] == 5


def test_a_ranked_list_of_phrases_is_not_verses(read):
    rows = [f"{rank}\t{60 // rank}\tof the {word}" for rank, word in enumerate("abcdef", 1)]
    assert read("\n".join(rows)).counts["of the b"] == 30


def test_nothing_but_comments_is_refused_truly(read):
    with pytest.raises(ReadingError, match="besides 2 comment lines") as refusal:
        read("# the owl\n# the mole\n")
    assert read("# the owl\n# the mole\n", **{refusal.value.fix: True}).tokens == 4


def test_code_is_asked_about_and_passed_over_in_a_folder(read):
    code = "".join(f"if (owl{i} == mole) {{ hide(owl{i}); }}\n" for i in range(9))
    with pytest.raises(ReadingError, match="program code") as question:
        read(code)
    assert read(code, **{question.value.fix: "text"}).counts["mole"] == 9
    assert read({"a.txt": "owl", "b.c": code}).counts == {"owl": 1}


def test_a_dictionary_gives_the_column_asked_for(read):
    words = [a + b for a in ("ta", "mi", "ko") for b in ("sun", "pel", "rim")]
    for between in ("  ", "\t"):
        text = ";;; a header\n" + "".join(f"{w}{between}{' '.join(w.upper())}\n" for w in words)
        with pytest.raises(ReadingError, match="pronouncing dictionary"):
            read(text)
        assert read(text, column="headword").counts == Counter(words)
        assert read(text, column="pronunciation").counts == Counter("".join(words).upper())


def test_latex_accents_are_letters(read):
    text = (
        r"\documentclass{a}\begin{document}Fr\"uh caf\'{e} gar\c{c}on Stra\ss{}e 5\%\end{document}"
    )
    assert read(text, "a.tex").first_tokens == ("früh", "café", "garçon", "straße", "5")


@pytest.mark.parametrize(
    "name",
    [
        *("texts/pride-and-prejudice.txt", "texts/die-verwandlung.latin1.txt"),
        *("texts/kapitanskaya-dochka.txt", "texts/news-hin.txt", "texts/news-mon.txt"),
        *("formats/eve.cha", "formats/fable.eaf", "formats/mary.TextGrid", "formats/susanne.vrt"),
        *("formats/tei-novel.xml", "formats/brown-ca01", "treebanks/Italian-PUD"),
    ],
)
def test_real_files_raise_no_doubt(name, shared_data):
    assert read_corpus(shared_data / name).doubts == ()
