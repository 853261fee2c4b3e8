import gzip

import numpy as np
import pytest
from scipy import stats

from entropy_core import association, normalized_mutual_information
from entropy_core.cli import main
from entropy_core.corpus import Upload
from entropy_core.studies import adjectives
from entropy_core.studies.animacy import living_things, read_animacy
from entropy_core.studies.noun_pairs import inanimate, read_pairs
from entropy_core.studies.simulated_nouns import simulate_corpus

DOG, STONE, LIVING_THING, DARWIN = "02084071", "09416076", "00004258", "10923313"
WORDNET = f"""# Test\tspa\t-\t-
{DOG}-n\tspa:lemma\tperro
{DOG}-n\tspa:lemma\tGato
{STONE}-n\tspa:lemma\tgato
{STONE}-n\tspa:lemma\tmesa
{STONE}-n\tlemma\tárbol
{DOG}-n\tspa:def\t0\tmesa
{DOG}-n\tspa:lemma:root\tmesa
{DOG}-v\tspa:lemma\tsilla
"""


def phrase(adjective, noun, feats="Gender=Fem", agrees="Gender=Fem", upos="NOUN", deprel="amod"):
    """A sentence in which a multiword token and an empty node stand between the two words."""
    return (
        f"1\tx\t{adjective}\tADJ\t_\t{agrees}\t3\t{deprel}\t_\t_\n"
        "2-3\tx\t_\t_\t_\t_\t_\t_\t_\t_\n"
        "2\tx\tde\tADP\t_\t_\t3\tcase\t_\t_\n"
        "2.1\tx\tx\tNOUN\t_\tGender=Neut\t_\t_\t_\t_\n"
        f"3\tx\t{noun}\t{upos}\t_\t{feats}\t0\troot\t_\t_\n\n"
    )


TREEBANK = "".join(
    [
        phrase("rojo", "mesa") * 3,
        phrase("alto", "Mesa", feats="Number=Sing"),  # takes the adjective's gender
        phrase("alto", "árbol", feats="Gender=Masc") * 2,  # the noun's gender wins
        phrase("rojo", "mesa", agrees="Gender[psor]=Fem"),
        phrase("rojo", "Ana", upos="PROPN") * 2,
        phrase("rojo", "mesa", feats="_"),
        phrase("_", "mesa"),
        phrase("rojo", "silla"),
        phrase("rojo", "perro") + phrase("rojo", "gato"),
        phrase("rojo", "mesa", deprel="amod:flat"),
    ]
)


def upload(text, name="file"):
    return Upload(name, text.encode())


def test_each_step_drops_its_own_pairs():
    pairs = inanimate(read_pairs([upload(TREEBANK)]), read_animacy(upload(WORDNET)))
    assert [step.dropped for step in pairs.steps] == [0, 1, 2, 1, 1, 1, 2]
    assert [step.left for step in pairs.steps] == [14, 13, 11, 10, 9, 8, 6]
    assert pairs.counts == {
        ("rojo", "mesa", "Fem"): 3,
        ("alto", "Mesa", "Fem"): 1,
        ("alto", "árbol", "Masc"): 2,
    }


def test_progress_moves_within_each_file():
    steps = []
    read_pairs([upload(TREEBANK * 400)] * 2, progress=steps.append)
    assert steps == sorted(steps) and any(0 < step < 0.5 for step in steps) and steps[-1] > 0.9


def test_a_list_drops_only_the_nouns_that_it_names():
    listed = Upload("animate.txt", "# animals\r\nPerro\r\n\r\na\u0301rbol,\r\n".encode("utf-16"))
    pairs = inanimate(read_pairs([upload(TREEBANK)]), read_animacy(listed))
    assert {pair.noun for pair in pairs.counts} == {"mesa", "Mesa", "silla", "gato"}


def test_vowel_marks_can_be_ignored_and_doing_so_is_suggested():
    pairs = read_pairs([upload(phrase("a", "كِتَاب") * 3 + phrase("b", "بيت"))])
    wordnet = read_animacy(upload(f"{STONE}-n\tarb:lemma\tكتاب\n{STONE}-n\tarb:lemma\tبيت"))
    assert inanimate(pairs, wordnet).n == 1
    assert "would find 100%" in inanimate(pairs, wordnet).warnings[0]
    assert inanimate(pairs, wordnet, ignore_marks=True).n == 4


def test_living_things_are_kinds_and_not_instances():
    assert {LIVING_THING, DOG} <= living_things()
    assert living_things().isdisjoint({STONE, DARWIN})


@pytest.mark.parametrize(
    ("treebank", "animacy", "message"),
    [
        ("", "perro", "no amod relations"),
        ("Call me Ishmael.", "perro", "line 1 is not CoNLL-U"),
        (phrase("red", "table", agrees="Degree=Pos"), "perro", "has a Gender feature"),
        (phrase("_", "_"), "perro", "no lemmas"),
        (phrase("rojo", "perro"), "perro", "every noun is animate"),
        (phrase("rojo", "mesa") + phrase("alto", "luz"), "perro", "all 2 pairs have the gender"),
        (phrase("rojo", "mesa") + phrase("rojo", "sol", "Gender=Masc"), "perro", "same adjective"),
        (phrase("rot", "Tisch"), WORDNET, "none of its nouns is in"),
        (TREEBANK, "", "no nouns in it"),
        (TREEBANK, "perro,yes\nmesa,no", "one animate noun a line"),
        (TREEBANK, "".join(f"{9 * 10**7 + i}-n\tlemma\tw{i}\n" for i in range(1000)), "3.0"),
    ],
    ids=range(11),
)
def test_unusable_files_name_the_cause(treebank, animacy, message):
    with pytest.raises(ValueError, match=message):
        adjectives.analyse(inanimate(read_pairs([upload(treebank)]), read_animacy(upload(animacy))))


def test_the_command_takes_a_packed_treebank_and_a_wordnet(tmp_path, run_json):
    (treebank := tmp_path / "es.conllu.gz").write_bytes(gzip.compress(TREEBANK.encode()))
    (wordnet := tmp_path / "wn.tab").write_text(WORDNET, encoding="utf-8")
    cell = run_json("table", "adjectives", treebank, "--wordnet", wordnet)["cells"][0]
    assert (cell["language"], cell["pairs"], cell["method"]) == ("es.conllu.gz", 6, "mle")
    assert cell["nmi"] == pytest.approx(
        normalized_mutual_information([[3, 0], [1, 2]], None, "mle")
    )
    assert cell["published"] is None
    assert adjectives.UNFILTERED in run_json("table", "adjectives", treebank)["warnings"]


def test_without_data_the_command_says_how_to_get_it(capsys):
    assert main(["table", "adjectives"]) == 1
    assert "entropy-core fetch adjectives" in capsys.readouterr().err


def test_latex_keeps_a_file_name_as_text():
    row = adjectives.analyse(read_pairs([upload(TREEBANK, "a_$b$&.conllu")]), ["mle"])
    assert r"a\_\$b\$\&.conllu & 9 & $" in adjectives.table_latex([row])


def test_greek_gives_the_published_row_to_the_last_digit(mirror, run_json):
    cells = run_json("table", "adjectives")["cells"]
    assert [(cell["language"], cell["pairs"]) for cell in cells] == [("Greek", 3305)] * 6
    ours = [round(100 * cell["nmi"], 2) for cell in cells]
    assert ours == [41.58, 33.17, 36.39, 32.32, 48.80, 27.00]
    assert ours == pytest.approx([100 * cell["published"]["nmi"] for cell in cells])
    assert round(cells[-1]["nmi"], 5) == 0.27003  # by ndd 1.10.6
    assert all(cell["p"] > 0.05 for cell in cells)


def test_a_changed_protocol_is_not_set_beside_the_published_row(mirror, run_json):
    cell = run_json("table", "adjectives", "--no-filter", "--permutations", 0)["cells"][0]
    assert (cell["pairs"], cell["p"], cell["published"]) == (4047, None, None)


@pytest.mark.parametrize(
    ("treebank", "code"),
    [
        ("Arabic-PUD", "arb"),
        ("Croatian-SET", "hrv"),
        ("Italian-PUD", "ita"),
        ("Polish-PUD", "pol"),
        ("Portuguese-Bosque/pt_bosque-ud-dev.conllu", "por"),
        ("Spanish-PUD", "spa"),
    ],
)
def test_real_treebanks_meet_their_wordnets(shared_data, treebank, code):
    wordnet = read_animacy(next(shared_data.rglob(f"wn-data-{code}.tab")))
    found = read_pairs([shared_data / "treebanks" / treebank])
    row = adjectives.analyse(inanimate(found, wordnet, ignore_marks=code == "arb"), permutations=0)
    unknown, animate = row.pairs.steps[-2:]
    assert unknown.dropped < 0.2 * found.n
    assert 0.05 * found.n < animate.dropped < 0.25 * found.n
    assert 0 < row.results["nsb"].nmi < row.results["mle"].nmi < 1
    assert row.warnings == ()


def test_english_is_refused_for_lack_of_gender(shared_data):
    with pytest.raises(ValueError, match="no gender agreement"):
        read_pairs([shared_data / "treebanks" / "English-EWT"])


@pytest.mark.parametrize("nmi", [0, 0.01, 0.4, 1])
def test_a_large_simulated_corpus_converges_on_its_stated_truth(nmi):
    corpus = simulate_corpus(400_000, nmi, adjectives=20, genders=4)
    table = stats.contingency.crosstab(corpus.adjectives, corpus.genders).count
    h_adjective, h_gender = stats.entropy(table.sum(axis=1)), stats.entropy(table.sum(axis=0))
    assert corpus.nmi == pytest.approx(nmi, abs=1e-9)
    assert h_adjective == pytest.approx(corpus.h_adjective, abs=0.005)
    assert h_adjective + h_gender - stats.entropy(table.ravel()) == pytest.approx(
        corpus.mi, abs=0.005
    )


def test_with_no_true_effect_the_plug_in_invents_one_but_the_test_keeps_its_level():
    corpora = (simulate_corpus(200, 0, seed=seed) for seed in range(300))
    results = [
        association(c.adjectives, c.genders, ["mle"], by=c.nouns, permutations=40, seed=1)["mle"]
        for c in corpora
    ]
    assert min(result.nmi for result in results) > 0.3
    rejected = int(np.sum([result.mi_p <= 0.05 for result in results]))
    assert stats.binomtest(rejected, 300, 0.05).pvalue > 0.01
