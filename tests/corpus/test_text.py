"""What is counted in running text, markup and annotated files."""

import io
import zipfile
from collections import Counter

import pytest

from entropy_core.corpus import ReadingError, Upload, read_corpus


def read(text, name="file.txt", **options):
    return read_corpus(Upload(name, text.encode()), **options)


def tokens(text, name="file.txt", **options):
    corpus = read(text, name, **options)
    assert Counter(corpus.first_tokens) == corpus.counts
    return "|".join(corpus.first_tokens)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("'Tis rock-’n’-roll, dogs' a--b _x_", {}, "tis|rock|n|roll|dogs|a|b|x"),
        ("hy\xadphen non\u2011stop ❤️ \u200fשלום", {}, "hyphen|non-stop|שלום"),
        ("ΟΔΟΣ οδος", {}, "οδος|οδος"),
        ("ISI ısı İyi", {"turkish": True}, "ısı|ısı|iyi"),
        ("The the", {"keep_case": True}, "The|the"),
        ("Well, don't! 👩‍🔬", {"keep_punctuation": True}, "well|,|don't|!|👩‍🔬"),
        ("In 1984 B2 paid 3-4", {"drop_numbers": True}, "in|b2|paid"),
        ("U.S. (a) <s>", {"split_on_spaces": True}, "u.s.|(a)|<s>"),
        ("Ne\u0301, कि x\u0323\u0301", {"characters": True}, "n|é|कि|x\u0323\u0301"),
        (" a, \n b - c ", {"characters": True, "keep_spaces": True}, "a|␣|b|␣|c"),
        ("a b.\nc a", {"ngram": 3}, "a b c|b c a"),
        ("ab c", {"characters": True, "ngram": 2}, "a b|b c"),
    ],
)
def test_units(text, options, expected):
    assert tokens(text, **options) == expected


def test_contexts_give_the_conditional_distribution():
    corpus = read("a b a c a b", ngram=2)
    assert corpus.context_counts == {"a": 3, "b": 1, "c": 1}
    assert read("a b").context_counts is None


@pytest.mark.parametrize(
    "text",
    [
        "I was born in 1984",
        "Chapter 1\nChapter 2\nChapter 3\n",
        "Well, yes, I did\nNo, sir, you did not\nOh, well, then\n",
        "On May 5, 1984, we left.\nBy June 2, 1985, we were back.\n",
        "Word frequency counts are useful.\nWe made 3 of them.\n",
        "and/or is one word\n",
        "\tAn indented line\n\tand another\n\tand a third\n",
        "Roses are red\tviolets are blue\nsugar is sweet\tand so are you\n",
        "owl\nmole\nowl\n",
        "word\n",
        "Words\n\nSoftly\nthey fall\nsoftly\n",
        "<s> **x** $a$ =1+1",
        "(A note) and (B note) open this text, which has many more words than that in it.",
        "[Aside] He speaks.",
        "ANNA: Hello there\nBEN: Hello\nANNA: It is 5\n",
    ],
)
def test_prose_is_not_taken_for_anything_else(text):
    assert read(text).counts == read(text, format="text").counts


def test_unspaced_text_is_never_silently_words():
    with pytest.raises(ReadingError, match="count characters"):
        read("今日は天気がいいですね。散歩に行きましょう。")
    assert "segmented" in read("我 喜欢 学习 语言 学").warnings[0]
    assert "Whole phrases" in read("He wrote 我喜欢学习语言 on the wall.").warnings[0]
    assert not read("我 喜欢 学习", split_on_spaces=True).warnings


def test_gutenberg_wrappers_go_even_from_joined_books():
    book = (
        "The Project Gutenberg eBook of Owls\nTitle: Owls\n"
        "*** START OF THE PROJECT GUTENBERG EBOOK OWLS ***\n{}\n"
        "*** END OF THE PROJECT GUTENBERG EBOOK OWLS ***\nlicence to hear about new eBooks.\n"
    )
    corpus = read(book.format("owl " * 50_000) + "between\n" + book.format("mole " * 50_000))
    assert corpus.counts == {"owl": 50_000, "mole": 50_000, "between": 1}
    assert "Gutenberg" in corpus.warnings[0]


CONLLU = (
    "1\tOwls\towl\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tsaw\tsee\tVERB\t_\t_\t0\troot\t_\t_\n"
    "3\t.\t.\tPUNCT\t_\t_\t2\tpunct\t_\t_\n\n1\tU.S.\tU.S.\tPROPN\t_\t_\t0\troot\t_\t_\n"
)
ANNOTATED = {
    "conllu": CONLLU,
    "vertical": '<doc id="1">\n<s>\nOwls\towl\tNOUN\nsaw\tsee\tVERB\n<g/>\n.\t.\tPUNCT\n</s>\n'
    "<s>\nU.S.\tU.S.\tPROPN\n</s>\n</doc>\n",
    "vertical from a tagger": "Owls\tNOUN\towl\nsaw\tVERB\tsee\n.\tSENT\t.\n\nU.S.\tPROPN\tU.S.\n",
    "tagged": "Owls/NOUN/owl saw/VERB/see ./PUNCT/.\nU.S./PROPN/U.S.\n",
    "xml": '<TEI><text><s><w lemma="owl" pos="NOUN">Owls</w><w lemma="see" pos="VERB">saw</w>'
    '<pc pos="PUNCT">.</pc></s><s><w lemma="U.S." pos="PROPN">U.S.</w></s></text></TEI>',
}


@pytest.mark.parametrize("kind", ANNOTATED)
def test_annotated_files_by_form_lemma_and_tag(kind):
    text = ANNOTATED[kind]
    assert read(text).format == kind.split()[0]
    assert tokens(text) == "owls|saw|u.s."
    assert tokens(text, layer="lemma") == "owl|see|u.s."
    assert tokens(text, layer="tag") == "NOUN|VERB|PROPN"
    assert tokens(text, ngram=2) == "owls saw"
    assert tokens(text, keep_punctuation=True, keep_case=True) == "Owls|saw|.|U.S."


@pytest.mark.parametrize(
    "text",
    [
        "The_DT owl_NN ate_VBD 1/2_CD ._.",
        "<s>\nThe/at owl/nn-tl ate/vbd 1/2/cd ./.\n</s>\n",
        "( (S (NP (DT The) (NN owl))\n  (VP (VBD ate) (-NONE- *T*-1) (CD 1/2)) (. .)))",
        "-DOCSTART- -X- O\n\nThe DT B-NP\nowl NN I-NP\nate VBD B-VP\n1/2 CD B-NP\n. . O\n",
        "1\tThe\tDT\t2\n2\towl\tNN\t0\n\n1\tate\tVBD\t0\n2\t1/2\tCD\t1\n3\t.\t.\t1\n",
        "<text>\nThe\nowl\nate\n1/2\n.\n</text>\n",
    ],
)
def test_other_ways_to_tag(text):
    assert tokens(text) == "the|owl|ate|1/2"


def test_a_missing_layer_is_refused():
    for text in ("Just some text.", "The/DT owl/NN ./.", "1\tOwls\t_\tNOUN\t_\t_\t0\troot\t_\t_\n"):
        with pytest.raises(ReadingError, match="lemma"):
            read(text, layer="lemma")


CHAT = (
    "@UTF8\n@Begin\n*CHI:\t&-um <I wan(t)> [/] I want xxx (.) mi:lk@c 0is\n"
    "\tnow . [+ IMP] \x151_9\x15\n"
    "%mor:\tpro:sub|I v|want-PAST n|+n|ice+n|cream~cop|be&3S .\n%com:\tnot this\n"
    "*MOT:\t+< no [= never] &=laughs +...\n@End\n"
)


def test_chat_counts_what_was_said():
    assert tokens(CHAT) == "i|want|i|want|milk|now|no"
    assert tokens(CHAT, tiers="mot") == "no"
    assert tokens(CHAT, layer="lemma") == "i|want|ice+cream|be"
    with pytest.raises(ReadingError, match="no speaker or tier 'FAT', only CHI, MOT"):
        read(CHAT, tiers="FAT")


def test_elan_takes_each_speakers_transcription():
    def tier(name, text, parent=""):
        value = f"<ANNOTATION><ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></ANNOTATION>"
        return f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{name[:2]}" {parent}>{value}</TIER>'

    below = 'PARENT_REF="ref@A"'
    tiers = tier("ref@A", "story.001") + tier("tx@A", "Ni wewe?", below)
    tiers += tier("ft@A", "Is it really you there?", below) + tier("tx@B", "Ni mimi.", below)
    text = f"<ANNOTATION_DOCUMENT>{tiers}</ANNOTATION_DOCUMENT>"
    assert tokens(text) == "ni|wewe|ni|mimi"
    assert tokens(text, tiers=["FT@a"]) == "is|it|really|you|there"


def test_a_long_textgrid_in_utf16():
    def tier(name, labels):
        intervals = "".join(
            f'intervals [{i}]:\n xmin = {i} \n xmax = {i}.5 \n text = "{label}" \n'
            for i, label in enumerate(labels, 1)
        )
        head = f'item [1]:\n class = "IntervalTier"\n name = "{name}"\n xmin = 0\n xmax = 9\n'
        return f"{head} intervals: size = {len(labels)}\n{intervals}"

    text = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\nxmin = 0\nxmax = 9\n'
    text += "tiers? <exists>\nsize = 2\nitem []:\n" + tier("phones", ["S", "s", "@", "sil"])
    grid = Upload("a", (text + tier("words", ["", "Früh,", "sp", '""so""'])).encode("utf-16"))
    assert read_corpus(grid).counts == {"früh": 1, "so": 1}
    assert "SAMPA" in read_corpus(grid, tiers="phones").warnings[-1]
    phones = read_corpus(grid, tiers="phones", keep_case=True, keep_punctuation=True)
    assert (phones.counts, phones.unit) == ({"S": 1, "s": 1, "@": 1}, "unknown")


def package(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return Upload("file", file.getvalue())


@pytest.mark.parametrize(
    "file",
    [
        "<!DOCTYPE html><head><title>no</title><style>p{no}</style></head><p>Caf&eacute; <b>o</b>wl"
        "<br>saw<script>no()</script><!-- no --><li>it",
        '<?xml version="1.0"?><!DOCTYPE TEI [<!ENTITY e "no no">]><TEI><teiHeader>no</teiHeader>'
        '<text><p>Caf&eacute; &e; o-\n <lb break="no"/>wl<lb/><choice><sic>no</sic><corr>saw</corr>'
        "</choice></p><p><del>no</del>it</p></text></TEI>",
        '<doc id="1">\nCafé owl\n</doc>\n<doc id="2">\nsaw it\n</doc>\n',
        "1\n00:00:01,000 --> 00:00:02,000\n<i>Café</i> owl\n\n"
        "2\n00:00:03,000 --> 00:00:04,000\nsaw it\n",
        "\\_sh v3.0 400 Text\n\\ref no\n\\tx Café owl\n\\ge no no\n\\tx saw it\n\\ft no\n",
        package(
            {
                "[Content_Types].xml": "<Types/>",
                "word/document.xml": '<w:document xmlns:w="w"><w:p><w:r><w:t>Ca</w:t></w:r><w:r>'
                "<w:t>fé</w:t><w:tab/><w:t>owl</w:t><w:instrText>no</w:instrText></w:r></w:p><w:p>"
                "<w:del><w:delText>no</w:delText></w:del><w:t>saw it</w:t></w:p></w:document>",
            }
        ),
        package(
            {
                "mimetype": "application/vnd.oasis.opendocument.text",
                "content.xml": "<doc><p>Ca<span>fé</span><s/>owl</p><h>saw it</h></doc>",
            }
        ),
    ],
)
def test_the_text_without_its_markup(file):
    corpus = read(file) if isinstance(file, str) else read_corpus(file)
    assert corpus.counts == {"café": 1, "owl": 1, "saw": 1, "it": 1}


def test_entities_are_not_expanded(tmp_path):
    secret = tmp_path / "other.txt"
    secret.write_text("outside")
    laughs = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
    corpus = read(
        f'<!DOCTYPE TEI [<!ENTITY e0 "ha ">{laughs}<!ENTITY file SYSTEM "{secret.as_uri()}">]>'
        '<TEI><text n="&e9;">owl &e9; &file;</text></TEI>'
    )
    assert corpus.counts == {"owl": 1}
    assert "entities are not expanded" in corpus.warnings[0]
