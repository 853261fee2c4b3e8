"""What stands beside the words is left out or asked about, and a given format is obeyed."""

import json
import random
import re
from collections import Counter

import pytest

from entropy_core.corpus import ReadingError

WORDS = ["ta", "mel", "orvu", "kisp", "dalo", "en", "brivet", "sumo", "halk", "poru"]
TAGS = dict(zip(WORDS, ["ART", "NN", "ADV", "NN", "VB"] * 2, strict=True))
_random = random.Random(0)
SENTENCES = [_random.choices(WORDS, k=_random.randint(4, 9)) for _ in range(12)]
COUNTS = Counter(word for sentence in SENTENCES for word in sentence)


def lines(pattern):
    return "".join(
        pattern.format(i=i, j=i + 1, who="AB"[i % 2], text=" ".join(words)) + "\n"
        for i, words in enumerate(SENTENCES, 1)
    )


def tokens(pattern, after="\n"):
    return "".join(
        "".join(pattern.format(w=w, TAG=TAGS[w], tag=TAGS[w].lower()) for w in words) + after
        for words in SENTENCES
    )


TAGGED = tokens("{w}\t{TAG}\t{w}a\n", after=".\tSENT\t.\n")
PHRASE = '<word><words><word><item type="txt">{w}</item></word></words></word>'
READ = {
    "utterance names": lines("spk{who}-utt_{i:04} {text}"),
    "names and times": lines("sw01-{i:04} {i}.250 {j}.125 {text}"),
    "class labels": lines("__label__{who} {text}"),
    "doubled bars": lines("01O||1||{i}||{text}"),
    "times and speakers": lines("{i}.25 {j}.10 {who}: {text}"),
    "closing names": lines("{text} (spk_{i:03})"),
    "closing references": lines("{text} -- Orrin 1:{i}"),
    "references above": lines("$$ Orr 1:{i}\n{text}"),
    "references within": lines("{{1:{i}}} {text}.").replace("\n", " "),
    "colour codes": tokens("\x1b[01;31m\x1b[K{w}\x1b[m\x1b[K "),
    "a caption file's title": "<SAMI><HEAD><TITLE>No</TITLE></HEAD><BODY>\n"
    + lines("<SYNC Start={i}000><P Class=ENCC>{text}"),
    "a title over tokens": "Tagged with the small model\n" + TAGGED,
    "an unknown header over tokens": "Wort\tWortart\tGrundform\n" + TAGGED,
    "tags in lower case": tokens("{w} {tag}\n"),
    "tags first": tokens("{TAG}\t{w}\n"),
    "a first row that recurs": tokens("{w}\t{TAG}\t{w}a\n", after=""),
    "MeCab": tokens("{w}\t{TAG},general,*,*,{w}\n", after="EOS\n"),
    "phrases called words": "<document><interlinear-text><phrases>"
    f"{tokens(PHRASE)}</phrases></interlinear-text></document>",
    "stand-off translations": "<TEI>"
    + lines("<u>{text}</u><spanGrp><span>so it went</span></spanGrp>")
    + "</TEI>",
    "typed translations": "<texts>"
    + lines('<tier><x>{text}</x></tier><tier type="translations"><x>so it went</x></tier>')
    + "</texts>",
    "glosses in LaTeX": "\\begin{exe}\n"
    + lines("\\ex \\gll {text}\\\\\ngo-PST go\\\\\n\\glt `So it went.'")
    + "\\end{exe}",
}


@pytest.mark.parametrize("kind", READ)
def test_only_the_words_are_counted(read, kind):
    assert read(READ[kind]).counts == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        tokens('"<{w}>"\n\t"{w}" N Sg @SUBJ\n'),
        "^ta/ta<n><sg>$ ^mel/mel<n><pl>$ ^en/en<v><pst>$\n" * 2,
        "(S " + tokens("({tag} {w} {w}a) ", after=")\n(S "),
    ],
)
def test_unknown_annotation_is_not_counted_as_prose(read, text):
    with pytest.raises(ReadingError, match="annotation"):
        read(text)


@pytest.mark.parametrize("pattern", ["{text}.\tSo it went.\tby Ann", "{text} ||| so it went on"])
def test_parallel_text_is_asked_about(read, pattern):
    with pytest.raises(ReadingError, match="columns") as question:
        read(lines(pattern))
    assert read(lines(pattern), **{question.value.fix: 1}).counts == COUNTS


def test_labels_that_were_counted_raise_a_doubt(read):
    (doubt,) = read(lines("- key: k\n  text: {text}")).doubts
    assert "'key:'" in doubt


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("diary.txt", lines("{i} March 1871. {text}.\n")),
        ("diary.txt", lines("{i}. März 1871\n{text}.\n")),
        ("posts.txt", lines("@ann{i} {text}")),
        ("tones.txt", lines("ma3 ni3 hao3 ta1 {text}5 shi4 de5 ren2")),
        ("sport.txt", lines("{text}. It ended at 10:30.")),
        ("sorted.txt", "".join(sorted(lines("{text}.").splitlines(keepends=True) * 5))),
        ("prose.csv", "".join(f"{' '.join(s[:2])}, {' '.join(s[2:])}.\n" for s in SENTENCES)),
    ],
)
def test_ordinary_writing_loses_no_word(read, name, text):
    corpus = read(text, name)
    assert (corpus.counts, corpus.warnings) == (Counter(re.findall(r"\w+", text.lower())), ())


@pytest.mark.parametrize("text", ["<s><s><s>", "# a\n# b\n" + lines("Orrin 1:{i} {text}")])
def test_format_text_counts_everything(read, text):
    assert read(text, format="text").counts == Counter(re.findall(r"\w+", text.lower()))


def test_format_xml_counts_every_element(read):
    text = "<a><label>owl</label><p>the mole hid</p></a>"
    assert (read(text).tokens, read(text, format="xml").tokens) == (3, 4)


def test_format_html_forgives_broken_tei(read):
    text = '<TEI><p>o<lb break="no"/>wl <choice><sic>mle</sic><corr>mole</corr></choice> & <hi>'
    assert read(text, format="html").counts == {"owl": 1, "mole": 1}


def test_a_word_may_end_in_a_vowel_sign(read):
    assert read("@Begin\n*CHI:\tपानी$n पानी.\n@End\n").counts == {"पानी": 2}
    assert read("<html><p>पानी<sup>5</sup></p></html>").counts == {"पानी": 1, "5": 1}


def test_elan_tiers_that_could_each_be_the_speech_are_asked_about(read):
    def tier(name, label):
        return (
            f'<TIER TIER_ID="{name}"><ALIGNABLE_ANNOTATION ANNOTATION_ID="{name}" '
            f'TIME_SLOT_REF1="a" TIME_SLOT_REF2="b"><ANNOTATION_VALUE>{label}</ANNOTATION_VALUE>'
            "</ALIGNABLE_ANNOTATION></TIER>"
        )

    text = (
        '<ANNOTATION_DOCUMENT><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="0"/>'
        '<TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="900"/>'
        f"{tier('Deutsch', 'so ging es')}{tier('Satz', 'ta mel ta')}</ANNOTATION_DOCUMENT>"
    )
    with pytest.raises(ReadingError, match="Deutsch or Satz") as question:
        read(text)
    assert read(text, **{question.value.fix: ["Satz"]}).counts == {"ta": 2, "mel": 1}


@pytest.mark.parametrize(
    ("last", "doubts"), [({"body": "a b c"}, 1), ({"text": "a b c", "likes": 3}, 0)]
)
def test_fields_that_appear_late_are_mentioned(read, last, doubts):
    records = [{"text": "the owl hid"}] * 1100 + [last]
    corpus = read("\n".join(map(json.dumps, records)), "a.jsonl")
    assert any("records lack" in warning for warning in corpus.warnings)
    assert len(corpus.doubts) == doubts


def test_a_second_column_of_text_raises_a_doubt(read):
    text = "said,meant\n" + lines("{text}," + "so it went on and on " * 5 + "{i}")
    assert "not from said" in read(text, "a.csv").doubts[0]


@pytest.mark.parametrize("name", ["xx.dic", "xx.txt"])
@pytest.mark.parametrize("order", [sorted, list])
def test_a_spelling_dictionary_is_doubted_and_its_flags_are_not_words(read, name, order):
    words = [word + end for word in WORDS for end in "aeo"]
    entries = order(f"{word}/{'SM'[len(word) % 2]}" for word in words)
    corpus = read("\n".join(["30", *entries]), name)
    assert corpus.counts.keys() - {"30"} == set(words) and "dictionary" in corpus.doubts[0]
