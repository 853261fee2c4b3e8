import itertools
from dataclasses import replace

import pytest

from entropy_core import mutual_information, variation_of_information
from entropy_core.corpus import Upload
from entropy_core.studies import swadesh
from entropy_core.studies.gender_table import BUNDLED, bundled_table, paper_table, read_gender_table

SLAVIC, ROMANCE = ["bg", "hr", "ru", "sk", "uk"], ["ca", "es", "fr", "it", "pt"]
RELATED = {pair for family in (SLAVIC, ROMANCE) for pair in itertools.combinations(family, 2)}
GAPPY = """concept;zu;ab;mn;gloss
sun;1;m;;sol
moon;2;F.;;luna
star;2;f;NA;stella
sea;1;n;?;mare
salt;3;n;;sal
sand;1;m;;arena
sky;3;M;c;caelum
ice;2;f;n;glacies
ash;;m;c;cinis
fog;-;f;n;nebula
"""


def read(text):
    return read_gender_table(Upload("genders.csv", text.encode()))


def test_the_papers_data_gives_the_authors_figures(mirror, run_json):
    result = run_json("table", "swadesh")
    assert (result["source"], len(result["cells"])) == ("paper", 45 * 6)
    for cell in result["cells"]:
        paper, tolerance = cell["published"], 0.005 if cell["method"] == "nsb" else 1e-6
        assert cell["concepts"] == 68
        for measure in ("mi", "vi"):
            assert cell[measure] == pytest.approx(paper[measure], abs=tolerance)
            # Two runs of 1,000 permutations differ by a standard error of up to 0.022.
            assert cell[f"{measure}_p"] == pytest.approx(paper[f"{measure}_p"], abs=0.09)
            if (cell["x"], cell["y"]) != ("bg", "es"):  # whose exact p is 0.0497
                assert (cell[f"{measure}_p"] <= 0.05) == ((cell["x"], cell["y"]) in RELATED)
    assert [len(set(trees.values())) for trees in result["trees"].values()] == [1, 1]


def test_under_average_linkage_the_tree_depends_on_the_estimator(mirror):
    comparison = replace(
        swadesh.compare_languages(paper_table(), permutations=0), linkage="average"
    )
    assert comparison.tree("mle", "vi") != comparison.tree("nsb", "vi")


def test_the_bundled_table_stands_in_and_says_that_it_is_model_labelled(run_json):
    result = run_json("table", "swadesh")
    assert result["source"] == "bundled" and "model-labelled" in result["warnings"][0]
    assert "model-labelled" in BUNDLED.read_text(encoding="utf-8").splitlines()[0]
    assert all(cell["published"] is None for cell in result["cells"])
    assert {(c["x"], c["y"]) for c in result["cells"] if c["mi_p"] <= 0.05} >= RELATED


@pytest.mark.parametrize("measure", ["mi", "vi"])
def test_the_trees_first_split_is_slavic_from_romance(measure):
    comparison = swadesh.compare_languages(bundled_table(), ["nsb"], permutations=0)
    leaves = comparison.tree("nsb", measure).translate(str.maketrans("", "", "(),")).split()
    assert (sorted(leaves[:5]), sorted(leaves[5:])) == (SLAVIC, ROMANCE)


@pytest.mark.filterwarnings("ignore::entropy_core.EntropyWarning")
def test_gaps_are_left_out_pair_by_pair():
    comparison = swadesh.compare_languages(read(GAPPY), ["mm"], base=2)
    assert comparison.shared == {("ab", "mn"): 4, ("ab", "zu"): 8, ("mn", "zu"): 2}
    x, y = list("mffnnmmf"), list("12213132")
    result = comparison.results["ab", "zu"]["mm"]
    assert result.mi == pytest.approx(mutual_information(x, y, "mm", base=2))
    assert result.vi == pytest.approx(variation_of_information(x, y, "mm", base=2))
    assert comparison.tree("mm", "vi") == "((ab, mn), zu)"
    notes = " ".join(comparison.warnings)
    assert "every row: gloss" in notes and "in common: mn–zu" in notes and "4 to 8" in notes


def test_a_pair_without_figures_is_null_in_json(tmp_path, run_json):
    (file := tmp_path / "genders.csv").write_text(GAPPY, encoding="utf-16")
    last = run_json("table", "swadesh", file)["cells"][-1]
    assert [last[key] for key in ("x", "y", "mi", "vi_p")] == ["mn", "zu", None, None]


def test_words_may_stand_beside_their_genders_and_the_concepts_anywhere():
    table = read(
        "a,name,b\nm,sun,sol (m)\nm (pl),sea,mar\nf,ice,luz (F)\nf,ash,sal (f)\nm,x,y (m)\nf,y,\n"
    )
    assert table.concepts == ("sun", "sea", "ice", "ash", "x", "y")
    assert table.warnings[0].startswith("name was taken for the names of the concepts")
    assert table.genders == {
        "a": ("m", "m (pl)", "f", "f", "m", "f"),
        "b": ("m", None, "f", "f", "m", None),
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("concept,es\nsun,m\nmoon,f\n", "fewer than two languages"),
        ("id,concept,Language_ID,gender\n1,sun,es,m\n2,sun,fr,m\n", "languages in one column"),
        ("a,b,c\n" + "m,f,m\nf,m,m\n" * 3, "no column gives each concept a name"),
        ("sun,m,f\nmoon,f,m\nsea,m,f\nice,f,m\n", "first row holds genders"),
        ("c,es,fr\n" + "".join(f"c{i},e{i},f{i}\n" for i in range(9)), "labels that recur"),
        ("c,es,fr\na,m,\nb,f,\nc,m,m\nd,,f\ne,,m\n", "no two languages have genders for 4"),
    ],
    ids=range(6),
)
def test_unusable_tables_name_the_cause(text, message):
    with pytest.raises(ValueError, match=message):
        swadesh.compare_languages(read(text))
