"""One short text, written out in the layouts that tools save. Each must give the same counts."""

from collections import Counter
from itertools import count

import pytest

from entropy_core.corpus import ReadingError

STORY = """
the/DT/the owls/NN/owl hunted/VB/hunt at/IN/at dusk/NN/dusk
a/DT/a mole/NN/mole heard/VB/hear the/DT/the owls/NN/owl
the/DT/the mole/NN/mole hid/VB/hide under/IN/under a/DT/a fallen/JJ/fallen oak/NN/oak
rain/NN/rain soaked/VB/soak the/DT/the wood/NN/wood
owls/NN/owl hate/VB/hate the/DT/the cold/JJ/cold rain/NN/rain at/IN/at night/NN/night
a/DT/a fox/NN/fox watched/VB/watch the/DT/the oak/NN/oak
night/NN/night ended/VB/end in/IN/in the/DT/the wood/NN/wood
the/DT/the mole/NN/mole slept/VB/sleep
"""
SENTENCES = [[token.split("/") for token in line.split()] for line in STORY.strip().split("\n")]
LINES = [" ".join(form for form, _, _ in sentence) for sentence in SENTENCES]
COUNTS = {
    layer: Counter(token[place] for sentence in SENTENCES for token in sentence)
    for place, layer in enumerate(("form", "tag", "lemma"))
}


def tokens(row, before="", after="\n", head="", foot=""):
    """A template for each token, between templates for its sentence."""
    serial, parts = count(1), [head]
    for s, sentence in enumerate(SENTENCES, 1):
        parts.append(before.format(s=s, text=LINES[s - 1]))
        for i, (f, t, lemma) in enumerate(sentence, 1):
            n = next(serial)
            numbers = {"i": i, "z": i - 1, "h": 0 if i == 2 else 2, "a": 6 * n, "b": 6 * n + 5}
            parts.append(row.format(f=f, t=t, l=lemma, s=s, n=n, more="\t_" * (s % 3), **numbers))
        parts.append(after.format(s=s))
    return "".join(parts) + foot


def lines(line, head="", foot=""):
    """A template for each sentence."""
    parts = [
        line.format(
            x=text,
            i=i,
            j=i + 1,
            c=1 + (i - 1) // 5,
            v=1 + (i - 1) % 5,
            who=("Ann", "Ben")[i % 2],
            first=text.split()[0],
            rest=text.split(" ", 1)[1],
            parts=" ".join(f"{word[:2]} -{word[2:]}x" for word in text.split()),
            cut=" ".join(f"{word[0]}-{word[1:]}".strip("-") for word in text.split()),
            gloss=" ".join("thing-PL" for _ in text.split()),
            before=LINES[i - 2] if i > 1 else " ",
        )
        for i, text in enumerate(LINES, 1)
    ]
    return head + "".join(parts) + foot


XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>No</title></teiHeader><text>'
END = "</text></TEI>"
WEBANNO = "#FORMAT=WebAnno TSV 3.3\n#T_SP=x.ner.NamedEntity|value\n#T_SP=x.pos.POS|PosValue\n"

# Layouts with forms, tags and lemmas.
FULL = {
    "conll-2009": tokens("{i}\t{f}\t{l}\t{l}\t{t}\t{t}\t_\t_\t{h}\t{h}\tDEP\tDEP\t_\t_{more}\n"),
    "conll-2008": tokens("{i}\t{f}\t{l}\t{t}\t{t}\t{f}\t{l}\t{t}\t{h}\tDEP\t_{more}\n"),
    "corenlp.conll": tokens("{i}\t{f}\t{l}\t{t}\tO\t{h}\tdep\n"),
    "conll-x spaced": tokens("{i} {f} {l} {t} {t} _ {h} dep _ _\n"),
    "plus.conllup": tokens(
        "{f}\t{l}\t{t}\n", "# sent_id = {s}\n", head="# global.columns = FORM LEMMA UPOS\n"
    ),
    "ontonotes": tokens(
        "nw/a_01   0   {z:2}   {f:>8}   {t}   (NP*   {l}   -   -   Speaker#1   *   -\n",
        head="#begin document (nw/a_01); part 000\n",
        foot="#end document\n",
    ),
    "ontonotes bare": tokens("bc/b_02\t0\t{z}\t{f}\t{t}\t*\t{l}\t-\t-\t-{more}\n"),
    "webanno.tsv": tokens(
        "{s}-{i}\t{a}-{b}\t{f}\tLOC[{s}]\t{t}\t{l}\t\n",
        "#Text={text}\n",
        head=WEBANNO + "#T_SP=x.Lemma|value\n\n\n",
    ),
    "gum.tsv": tokens("{s}-{i}\t{a}-{b}\t{f}\t{t}\t{l}\n", "#Text={text}\n"),
    "negra.export": tokens(
        "{f}\t\t\t{l}\t\t{t}\t--\t\tNK\t500\n",
        "#BOS {s} 2 899 1 %% a remark\n",
        "#500\t\t\t--\t\tNP\t--\t\t--\t0\n#EOS {s}\n",
        "%% exported\n#FORMAT 4\n#BOT WORDTAG\n1\tNN\tY\tcommon noun\n#EOT WORDTAG\n",
    ),
    "treetagger": tokens("{f}\t{t}\t{l}\n", after=".\tSENT\t.\n"),
    "no punctuation": tokens("{f}\t{t}\t{l}\n"),
    "freeling": tokens("{f} {l} {t} 0.98{i}\n"),
    "emtsv.tsv": tokens(
        '{f}\t" "\t[{{"lemma": "{l}"}}]\t{l}\t{t}\n', head="form\twsafter\tanas\tlemma\txpostag\n"
    ),
    "spacing.vert": tokens('{f}\t"\\n"\t{l}\t{t}\n', "<s>\n", "</s>\n"),
    "space-after.vert": tokens("{f}\t{n}\t{l}\t{t}\tSpaceAfter=No\n", "<s>\n", "</s>\n"),
    "flag.vert": tokens("{f}\tyes\t{l}\t{t}\n", "<s>\n", ".\tno\t.\t.\n</s>\n"),
    "teitok.xml": tokens('<tok lemma="{l}" ana="#{t}">{f}</tok> ', head=TEI, foot=END),
    "late declaration.xml": tokens(
        '<w lemma="{l}" pos="{t}">{f}</w>', head=f"<!-- a -->{XML}{TEI}", foot=END
    ),
    "korp.vrt": tokens(
        "{f}\t{i}\t{t}\t{l}\n",
        '<sentence id="{s}">\n',
        "</sentence>\n",
        '<!-- #vrt positional-attributes: word ref pos lemma -->\n<text title="a > b">\n',
    ),
    "declared.xml": tokens("{f}\t{t}\t{l}\n", "<s>\n", "</s>\n", XML + "<text>\n", "</text>\n"),
    "tiger.xml": tokens(
        '<t id="s{s}_{i}" word="{f}" lemma="{l}" pos="{t}" morph="--"/>\n',
        '<s id="s{s}"><graph><terminals>\n',
        '</terminals><nonterminals><nt cat="S"/></nonterminals></graph></s>\n',
        XML + "<corpus><head><meta><name>No name</name></meta></head><body>\n",
        "</body></corpus>",
    ),
    "proiel.xml": tokens(
        '<token id="{n}" form="{f}" lemma="{l}" part-of-speech="{t}" relation="x"/>',
        "<sentence>",
        '<token id="0" empty-token-sort="V"/></sentence>',
        "<proiel><source><title>No title</title>",
        "</source></proiel>",
    ),
    "perseus.xml": tokens(
        '<word id="{i}" form="{f}" lemma="{l}" postag="{t}" head="{h}"/>\n',
        "<sentence>\n",
        "</sentence>\n",
        "<!-- a licence -->\n<treebank>\n",
        "</treebank>",
    ),
    "folia.xml": tokens(
        '<w><t>{f}</t><pos class="{t}"><feat class="x"/></pos><lemma class="{l}"/></w>\n',
        "<s><t>{text}</t>\n",
        "</s>",
        XML + "<FoLiA><metadata/><text>",
        "</text></FoLiA>",
    ),
    "corenlp.xml": tokens(
        '<token id="{i}">\n<word>{f}</word>\n<lemma>{l}</lemma>\n<POS>{t}</POS>\n</token>\n',
        "<sentence><tokens>\n",
        '</tokens><dep><governor idx="0">ROOT</governor></dep></sentence>\n',
        XML + "<root><document><sentences>\n",
        "</sentences></document></root>",
    ),
    "ancora.xml": tokens(
        '<{t} lem="{l}" pos="{t}" wd="{f}"/>', "<sentence>", "</sentence>", XML + "<a>", "</a>"
    ),
    "opus.xml": tokens(
        '<w id="{s}.{i}" tree="x" pos="{t}" lem="{l}">{f}</w>\n', "<s>\n", "</s>\n", "<d>", "</d>"
    ),
    "bnc.xml": tokens(
        '<w c5="{t}" hw="{l}">{f} </w>',
        "<s>",
        "<c>.</c></s>\n",
        "<!-- one -->\n<?style x?>\n<!-- <two> -->\n<bncDoc><teiHeader>No</teiHeader>",
        "</bncDoc>",
    ),
    "type.xml": tokens('<w type="{t}" lemma="{l}">{f}</w> ', "<s>", "</s>", TEI, END),
    "ana.xml": tokens('<w ana="{t}" lemma="{l}">{f}</w> ', "<s>", "<pc>.</pc></s>", TEI, END),
    "tcf.xml": XML
    + f"<D-Spin><tc:TextCorpus xmlns:tc='x'><tc:text>{' '.join(LINES)}</tc:text>"
    + tokens('<tc:token ID="t{n}">{f}</tc:token>', head="<tc:tokens>", foot="</tc:tokens>")
    + tokens('<tc:lemma tokenIDs="t{n}">{l}</tc:lemma>', head="<tc:lemmas>", foot="</tc:lemmas>")
    + tokens('<tc:tag tokenIDs="t{n}">{t}</tc:tag>', head="<tc:POStags>", foot="</tc:POStags>")
    + "</tc:TextCorpus></D-Spin>",
    "icepahc.psd": tokens(
        "\n  (NP ({t} {f}-{l}))",
        "( (IP-MAT (CODE VS:{s}) (C 0) (NP-SBJ *con*) (ADVP *T*-1)",
        " (. .-.))\n  (ID A,{s}))\n\n",
        "/*\nmade by a search (A b)\n*/\n",
    ),
}
# Layouts with forms and tags.
TAGGED = {
    "tag first.bio": tokens("{t}\t{f}\n"),
    "two columns": tokens("{f} {t}\n"),
    "germeval.tsv": tokens("{i}\t{f}\t{t}\tO\n", "#\thttp://example.org\t[2009-10-17]\n"),
    "commented": tokens("{f}\t{t}\n", "# text = {text}\n"),
    "malt.tab": tokens("{f}\t{t}\t{h}\tdep\n"),
    "mecab": tokens("{f}\t{t}\n", after="EOS\n"),
    "penn.mrg": tokens(
        " ({t} {f})", "( (S (NP (-NONE- *))", " (-NONE- 0)))\n", "*x*x*x*\n*x* Copyright *x*\n"
    ),
    "flex.flextext": tokens(
        '<word><item type="txt" lang="a">{f}</item><item type="txt" lang="b">no</item><morphemes>'
        '<morph><item type="txt">no</item></morph></morphemes><item type="pos">{t}</item></word>',
        '<phrase><item type="txt">{text}</item><item type="segnum">{s}</item><words>',
        '<word><item type="punct">.</item></word></words><item type="gls">No.</item></phrase>',
        XML + '<document><interlinear-text><item type="title">No</item><phrases>',
        "</phrases></interlinear-text></document>",
    ),
}
ASS = "[Script Info]\nTitle: No\n\n[Events]\nFormat: Layer, Start, End, Style, Name, Text\n"
# Layouts of running text.
TEXTS = {
    "book chapter verse": lines("Genesis {c}:{v} {x}.\n", "A Bible\nFor testing only\n\n"),
    "long book": lines("Song of Solomon {c}:{v}\t{x}\n"),
    "abbreviated": lines("1Sa{c}:{v} {x}\n"),
    "hard spaces": lines("1\xa0Kings\xa0{c}:{v} {x}\n"),
    "semicolons": lines("{c};{v};{x}\n", foot="\n# A notice\n# Keep it\n"),
    "dotted": lines("MAT.{c}.{v}\t{x}\n"),
    "three bars": lines("Gen|{c}|{v}| {x}~\n"),
    "two bars": lines("{c}|{v}|{x}\n", foot="\n\n# A notice\n#=====\n#\n#  Keep it\n"),
    "padded": lines("01:{c:03}:{v:03} {first}\n           {rest}\n\n"),
    "run on": lines("{c}:{v} {x}.\n\n").replace(".\n\n1:3", ". 1:3"),
    "eight digits": lines("4000{c}00{v}\t{x}\n", "# language_name: English\n# year: 1900\n"),
    "tabs": lines("01O\t{c}\t{v}\t\t{i}0\t{x}\n", "#name\tA Bible\n#filetype\tunmapped\n"),
    "bracketed": lines("[{c}:{v}] {x}\n"),
    "classical.tess": lines("<verg. aen. {c}.{v}>\t{x}\n"),
    "trailing reference": lines("{x} // Mbh_{c}.{v} //\n"),
    "trailing verse": lines("{x}. (Owls {c}:{v})\n"),
    "utterance names": lines("19-198-000{i} {x}\n"),
    "kaldi": lines("spk1_utt0{i} {x}\n"),
    "numbered": lines("{i}. {x}.\n\n"),
    "margin": lines("{x}\n").replace("night\na", "night      5\na").rstrip() + "      10\n",
    "times": lines("[00:0{i}:15] {x}\n"),
    "whisper": lines("[00:0{i}.000 --> 00:0{j}.000]  {x}\n"),
    "pasted captions": lines("0:0{i}\n{x}\n"),
    "lyrics.lrc": lines("[00:1{i}.20]{x}\n", "[ar:No one]\n[ti:No title]\n"),
    "timed speakers": lines("00:0{i}:10 {who}: {x}\n"),
    "speakers above": lines("{who}  0:0{i}\n{x}\n\n"),
    "messages": lines("12/03/2020, 14:2{i} - {who}: {x}\n"),
    "interview": lines("{who}: {first}\n{rest}\n\n"),
    "comments above": lines("{x}\n", "% A header\n% from nowhere\n\n"),
    "one comment": lines("{x}\n", foot="\n# Typed in by nobody\n"),
    "tight comments": lines("{x}\n", foot="\n#Typed by nobody\n#Keep this\n"),
    "pages.html": lines('<p>{x}<span class="pagenum">[Pg {i}]</span>'),
    "morphemes first": lines("\\ref {i}\n\\a {cut}\n\\b {x}\n"),
    "settings": lines("# sent_id = {i}\n{x}\n\n"),
    "fields": lines("{x}\n", "Title: No\nAuthor: Nobody\n\n"),
    "addresses": lines("{x} https://t.co/aB{i} &amp; www.example.org/a_(b) me@example.org\n"),
    "escapes": lines("{first}\\n{rest}&#8230; &lt;&gt;\n"),
    "wiki": lines("[[Target|{first}]] {rest}<ref>No</ref> {{{{cite|a=b}}}}\n"),
    "roff": lines(".PP\n{x}\n"),
    "cocoa": lines("<L {i}>\n{x}\n", "<A Nobody>\n"),
    "documents": lines('<doc id="{i}" url="a?b=1&c">\n{x} & \n</doc>\n'),
    "newswire": lines("<DOC>\n<DOCNO> AP{i} </DOCNO>\n<TEXT>\n<P>\n{x}\n</P>\n</TEXT>\n</DOC>\n"),
    "a.srt": lines("{i}\n00:00:0{i},000 --> 00:00:0{j},000\n{{\\an8}}<i>{first}</i>\\N{rest}\n\n"),
    "rolling.srt": lines("{i}\n00:00:0{i},000 --> 00:00:0{j},000\n{before}\n{x}\n\n"),
    "a.vtt": lines(
        "cue-{i}\n00:0{i}.000 --> 00:0{j}.000\n<v {who}>{first}&nbsp;{rest} [Music]\n\nNOTE no\n\n",
        "WEBVTT\n\nSTYLE\n::cue { color: red }\n\n",
    ),
    "a.sbv": lines("0:00:0{i}.000,0:00:0{j}.000\n>> {first}[br]{rest}\n\n"),
    "a.ass": lines("Dialogue: 0,0:00:0{i}.00,0:00:0{j}.00,A,,{{\\i1}}{first},\\h{rest}\n", ASS),
    "a.sub": lines("{{{i}0}}{{{j}0}}{{y:i}}{first}|{rest}\n"),
    "a.ttml": lines("<p>{first}<br/>{rest}</p>", XML + "<tt><body><div>", "</div></body></tt>"),
    "a.usfm": lines(
        '\\s1 No heading\n\\p\n\\v {i} \\w {first}|strong="G1"\\w*\\f + \\fr 1:{i} \\ft No\\f*\n'
        "\\q1 \\wj {rest}\\wj*\\x - \\xo 1:1 \\xt Gen 2:2\\x*\n",
        "\\id MAT No\n\\ide UTF-8\n\\toc1 No\n\\mt1 No\n\\ip No \\bk no\\bk* no\n\\c 1\n",
    ),
    "aligned.usfm": lines(
        '\\v {i} \\zaln-s |x-strong="G1"\\*\\w {first}|x-occurrence="1"\\w*\\zaln-e\\*\n{rest}\n',
        "\\id TIT\n\\c 1\n\\p\n",
    ),
    "toolbox": lines(
        "\\ref a.{i}\n\\ELANParticipant {who}\n\\m {parts}\n\\w {x}\n\\g {gloss}\n\\id {i} {i}\n"
        "\\sp Los animales del bosque no duermen nunca por la noche {i}.\n\n"
    ),
    "toolbox of elan": lines(
        "\\utterance_id a.00{i}\n\\ELANBegin {i}.0\n\\utterance {x}.\n\\gramm_units {parts}\n"
        "\\utterance_tokens {x}\n\\ft No.\n\n",
        "\\_sh v3.0 400 ElanExport\n\n",
    ),
    "a.tex": lines(
        "\\textbf{{{first}}}~{rest}\\cite[p.~3]{{no}} $x_{i}$\\label{{s:{i}}} % no\n\n",
        "% no\n\\documentclass{book}\n\\title{No}\n\\begin{document}\n\\begin{itemize}\\item\n",
        "\\end{itemize}\\begin{equation}a=b\\end{equation}\\bibliography{no}\n\\end{document}\nno",
    ),
    "chapter of latex": lines("\\section{{{first}}}\n\\href{{http://a.b}}{{{rest}}}\n"),
    "a.Rmd": lines(
        "## {first} {{#s{i}}}\n\n[{rest}][ref] `r no()` ![no](a.png) [@no2020]\n\n"
        "```{{r}}\nno <- 1\n```\n\n<!-- no -->\n\n",
        '---\ntitle: "No"\noutput:\n  html_document\n---\n\n',
        "[ref]: other/page.html\n",
    ),
    "markdown by content": lines("# {first}\n\n[{rest}](notes/page.html)\n\n"),
    "a.html": lines(
        '<li><sup class="v">{i}</sup>{x}<a href="#n">[{i}]</a>',
        "<!-- saved --><HTML><HEAD><TITLE>No</TITLE><BODY><nav><p>no</nav><ul>",
    ),
    "a.xhtml": lines(
        "<p>{x}</p>", XML + '<html><head><title/><script src="a"/></head><body>', "</body></html>"
    ),
    "edition.xml": lines(
        '<l><app>\n<rdg wit="#B">no</rdg>\n<lem>{first}</lem>\n</app><note place="foot">No</note> '
        "<choice><abbr>no</abbr><expan>{rest}</expan></choice></l>",
        TEI,
        END,
    ),
    "play.xml": lines('<sp who="#{who}"><speaker>{who}</speaker><l>{x}</l></sp>', TEI, END),
    "records.xml": lines(
        "<post><author>{who}</author><text>{x}</text></post>", XML + "<posts>", "</posts>"
    ),
    "bible.xml": lines(
        '<VERS vnumber="{i}">{x}<NOTE>No</NOTE></VERS>',
        XML + "<XMLBIBLE><INFORMATION><title>No title</title></INFORMATION>",
        "</XMLBIBLE>",
    ),
    "a.trs": lines(
        '<Turn speaker="{who}">\n<Sync time="{i}"/>\n{x}\n</Turn>\n',
        XML + '<!DOCTYPE Trans SYSTEM "trans-14.dtd">\n<Trans>',
        "</Trans>",
    ),
    "elan export": lines("tx@{who}\t{who}\t00:00:0{i}.000\t{i}.0\t00:00:0{j}.000\t{j}.0\t{x}\n")
    + lines("ft@{who}\t{who}\t00:00:0{i}.000\t{i}.0\t00:00:0{j}.000\t{j}.0\tNo it is not so\n"),
    "elan export, no participants": lines("story\t\t{i}000\t{j}000\t1000\t{x}\n")
    + lines("gloss\t\t{i}000\t{j}000\t1000\t{gloss}\n"),
    "a.cha": lines("*CHI:\t{first}@s:eng$n {rest}$v:aux .\n%com:\tno\n", "@UTF8\n@Begin\n", "@End"),
}
NUMBERS_ARE_TEXT = {"a.html"}  # set apart from the words, but counted


@pytest.mark.parametrize("name", FULL | TAGGED)
def test_annotation_gives_each_layer(read, name):
    for layer in ("form", "tag", "lemma") if name in FULL else ("form", "tag"):
        corpus = read((FULL | TAGGED)[name], name, layer=layer)
        assert (corpus.counts, corpus.doubts) == (COUNTS[layer], ())


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=["unix", "windows", "mac"])
@pytest.mark.parametrize("name", TEXTS)
def test_running_text_gives_its_words_alone(read, name, line_end):
    corpus = read(TEXTS[name].replace("\n", line_end), name, drop_numbers=name in NUMBERS_ARE_TEXT)
    assert (corpus.counts, corpus.doubts) == (COUNTS["form"], ())


QUESTIONS = {
    "glossed examples": (lines("({i}) {x}\n    {gloss}\n    'No.'\n\n"), "1"),
    "several languages": (
        lines(
            '<tu><tuv xml:lang="en"><seg>{x}</seg></tuv>'
            '<tuv xml:lang="fr"><seg>non</seg></tuv></tu>',
            XML + "<tmx>",
            "</tmx>",
        ),
        "seg:en",
    ),
    "in attributes": (lines('<row Id="{i}" Body="{x}"/>', XML + "<rows>", "</rows>"), "row@Body"),
    "several places": (
        lines("<pair><src>{x}</src><tgt>{gloss}</tgt></pair>", XML + "<a>", "</a>"),
        "src",
    ),
    "pronouncing dictionary": (tokens("{f} /ə{z}/\n", after=""), "headword"),
    "Toolbox dictionary": (tokens("\\lx {f}\n\\ps {t}\n\\ge no\n\n"), "lx"),
    "2 columns": (tokens("{f} {t}\n", after=""), 1),
}


@pytest.mark.parametrize("called", QUESTIONS)
def test_a_question_names_the_file_and_the_option_that_resolves_it(read, called):
    text, answer = QUESTIONS[called]
    with pytest.raises(ReadingError, match=called) as question:
        read(text)
    assert read(text, **{question.value.fix: answer}).counts == COUNTS["form"]
