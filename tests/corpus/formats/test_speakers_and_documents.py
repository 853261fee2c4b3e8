"""Who said what, and in which document."""

import tracemalloc
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from entropy_core.corpus import ReadingError, Upload, read_corpus

turns = st.lists(
    st.tuples(
        st.sampled_from(["ANN", "BEN", "CAL"]),
        st.lists(st.sampled_from(["owl", "mole", "saw", "the"]), min_size=2, max_size=4).map(
            " ".join
        ),
    ),
    min_size=1,
    max_size=8,
)


def groups(corpus, by):
    return {
        " ".join(key): dict(sum((Counter(document.counts) for document in documents), Counter()))
        for key, documents in corpus.documents.split(by).items()
    }


def chat(said):
    return "@Begin\n" + "".join(f"*{who}:\t{words} .\n%com:\tno\n" for who, words in said)


def elan(said, name="{who}", participant="", below=("gloss@{who}", "no-PL no")):
    slots = "".join(
        f'<TIME_SLOT TIME_SLOT_ID="t{i}" TIME_VALUE="{i}00"/>' for i in range(len(said) + 1)
    )
    value = "<ANNOTATION_VALUE>{}</ANNOTATION_VALUE>".format
    tiers = []
    for who in sorted({who for who, _ in said}):
        own = [(i, words) for i, (speaker, words) in enumerate(said) if speaker == who]
        about = f'PARTICIPANT="{participant}" LINGUISTIC_TYPE_REF="a"'
        tiers.append(f'<TIER TIER_ID="{name}" {about}>'.format(who=who))
        tiers += [
            f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a{i}" TIME_SLOT_REF1="t{i}" '
            f'TIME_SLOT_REF2="t{i + 1}">{value(words)}</ALIGNABLE_ANNOTATION></ANNOTATION>\n'
            for i, words in own
        ]
        tiers.append(f'</TIER><TIER TIER_ID="{below[0]}" PARENT_REF="x" {about}>'.format(who=who))
        tiers += [
            f'<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="b{i}" ANNOTATION_REF="a{i}">'
            f"{value(below[1] or words)}</REF_ANNOTATION></ANNOTATION>\n"
            for i, words in own
        ]
        tiers.append("</TIER>")
    body = f"<TIME_ORDER>{slots}</TIME_ORDER>{''.join(tiers)}"
    return f"<ANNOTATION_DOCUMENT>{body}</ANNOTATION_DOCUMENT>"


def textgrid(said, names=("{who}",)):
    tiers = [
        f'"IntervalTier" "{name.format(who=who)}" 0 9 {len(said)}\n'
        + "".join(
            f'{i} {i + 1} "{words * (who == speaker)}"\n' for i, (speaker, words) in enumerate(said)
        )
        for who in sorted({who for who, _ in said})
        for name in names
    ]
    return f'"ooTextFile" "TextGrid" 0 9 <exists> {len(tiers)}\n' + "".join(tiers)


def exmaralda(said):
    points = "".join(f'<tli id="T{i}"/>' for i in range(len(said) + 1))
    tiers = [
        f'<tier speaker="{who}" category="{category}" type="{kind}">'
        + "".join(
            f'<event start="T{i}" end="T{i + 1}">{words} ((coughs)) </event>'
            for i, (speaker, words) in enumerate(said)
            if speaker == who
        )
        + "</tier>"
        for who in sorted({who for who, _ in said})
        for category, kind in (("en", "a"), ("v", "t"))
    ]
    return f"<basic-transcription>{points}{''.join(tiers)}</basic-transcription>"


WRITERS = {
    "chat": chat,
    "elan by tier": elan,
    "elan by participant": lambda said: elan(said, "line {who}", "{who}"),
    "elan by suffix": lambda said: elan(said, "ref@{who}", below=("tx@{who}", "")),
    "textgrid": textgrid,
    "aligner": lambda said: textgrid(said, ("{who} - phones", "{who} - words")),
    "exmaralda": exmaralda,
    "tei": lambda said: "<TEI>" + "".join(f'<u who="#{w}">{x}</u>' for w, x in said) + "</TEI>",
    "toolbox": lambda said: "".join(f"\\ref 1\n\\tx {x}\n\\ELANParticipant {w}\n" for w, x in said),
    "captions": lambda said: "".join(f"0:01.0 --> 0:02.0\n<v {w}>{x}\n\n" for w, x in said),
}


@pytest.mark.parametrize("writer", WRITERS)
@settings(max_examples=12)
@given(turns, st.sampled_from([1, 2]))
def test_splitting_by_speaker_equals_choosing_each(writer, said, ngram):
    upload = Upload("a", WRITERS[writer](said).encode())
    whole = read_corpus(upload, ngram=ngram)
    split = groups(whole, "speaker")
    assert set(split) == {who for who, _ in said}
    for who, counts in split.items():
        assert counts == read_corpus(upload, tiers=who, ngram=ngram).counts
        if ngram == 1:
            assert counts == Counter(" ".join(x for speaker, x in said if speaker == who).split())
    if ngram == 1:
        assert list(whole.documents[0].sequence) == " ".join(x for _, x in said).split()


def test_a_speakers_name_that_is_also_another_tiers_is_not_used(read):
    text = elan([("A", "the owl"), ("B", "a mole")], "{who}", "{who}", ("words {who}", "so it is"))
    for speaker, counts in groups(read(text), "speaker").items():
        assert counts == read(text, tiers=speaker).counts == {"so": 1, "it": 1, "is": 1}
    assert read(text, tiers="A").counts == {"the": 1, "owl": 1}


def test_sister_tiers_that_nothing_tells_apart_raise_a_doubt(read):
    corpus = read(textgrid([("A", "the owl"), ("A", "a mole")], ("one", "two")))
    assert corpus.tokens == 4
    assert "whether one or two" in corpus.doubts[0]


def test_elan_is_read_as_a_stream(tmp_path):
    path = tmp_path / "long.eaf"
    path.write_text(elan([("AB"[i % 2], f"the owl saw mole{i % 50}") for i in range(5000)]))
    read_corpus(Upload("a", elan([("A", "a b")]).encode()))  # so that imports are not measured
    tracemalloc.start()
    corpus = read_corpus(path, documents=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert corpus.tokens == 20_000
    assert peak < 3 * path.stat().st_size


def test_chat_gives_roles_and_ages(read):
    text = (
        "@Begin\n@Participants:\tCHI Ada Target_Child,\n\tMOT Mother\n"
        "@ID:\teng|Home|CHI|2;03.15|female|||Target_Child|||\n*CHI:\tmore .\n*MOT:\tno more .\n"
    )
    corpus = read(text, by="age")
    assert "Left out of a split by age, for having none: 2 words." in corpus.warnings
    assert groups(corpus, "role") == {"Mother": {"no": 1, "more": 1}, "Target_Child": {"more": 1}}
    assert groups(corpus, ["age", "age_months"]) == {"2;03.15 27.49": {"more": 1}}
    assert groups(corpus, ["corpus", "child_age_months"]) == {"Home 27.49": corpus.counts}


WORD = "1\t{0}\t{0}\tX\t_\t_\t0\troot\t_\t_\n\n".format
MEMBER = (
    '<TEI xml:id="{}"><teiHeader><titleStmt><title>No</title></titleStmt><publicationStmt><date>'
    '2020</date></publicationStmt><sourceDesc><date when="1850-01"/></sourceDesc><keywords>'
    '<term type="genre">{}</term></keywords></teiHeader><text><p>{}</p></text></TEI>'
).format
DOCUMENTS = {
    "conllu": f"# newdoc id = a\n# meta::genre = news\n# sent_id = 1\n{WORD('owl')}"
    f"# sent_id = 2\n{WORD('saw')}# newdoc id = b\n# genre = tale\n# text = mole\n{WORD('mole')}",
    "vertical": '<doc genre="news">\n<text id="a">\nowl\tX\nsaw\tX\n</text>\n</doc>\n'
    "<doc id='b' genre='tale'>\nmole\tX\n</doc>\n",
    "tei": "<teiCorpus><teiHeader><titleStmt><title>All</title></titleStmt></teiHeader>"
    f"{MEMBER('a', 'news', 'owl saw')}{MEMBER('b', 'tale', 'mole')}</teiCorpus>",
    "sgml": '<doc id="a" genre="news">owl saw</doc>\n<doc id=b genre=tale>mole</doc>\n',
    "xml": '<all><doc id="a" genre="news">owl saw</doc><doc id="b" genre="tale">mole</doc></all>',
}


@pytest.mark.parametrize("kind", DOCUMENTS)
def test_documents_within_a_file_keep_their_names_and_metadata(read, kind):
    corpus = read(DOCUMENTS[kind])
    expected = {"a news": {"owl": 1, "saw": 1}, "b tale": {"mole": 1}}
    assert groups(corpus, ["document", "genre"]) == expected


def test_a_tei_texts_year_is_its_sources(read):
    assert read(DOCUMENTS["tei"]).documents.values("year") == ["1850", "1850"]


def test_a_transcript_in_word_has_speakers(read):
    said = [("Ann", "the owl saw it"), ("Ben", "a mole hid there")] * 4
    body = "".join(f"<p><r><t>{who}:</t><tab/><t>{words}</t></r></p>" for who, words in said)
    corpus = read({"[Content_Types].xml": "<a/>", "word/document.xml": f"<d>{body}</d>"})
    assert groups(corpus, "speaker")["Ben"] == {"a": 4, "mole": 4, "hid": 4, "there": 4}


def test_an_unknown_attribute_is_refused_with_those_there_are(read):
    with pytest.raises(ReadingError, match=r"no 'style' to split by.*genre.*lemma") as refusal:
        read(DOCUMENTS["conllu"], by="style")
    assert refusal.value.fix == "by"


def test_a_real_treebanks_documents(shared_data):
    path = shared_data / "treebanks/English-EWT/en_ewt-ud-dev.conllu"
    lines = path.read_text(encoding="utf-8").splitlines()
    names = [line.split("= ")[1] for line in lines if line.startswith("# newdoc")]
    assert read_corpus(path).documents.names.tolist() == names
