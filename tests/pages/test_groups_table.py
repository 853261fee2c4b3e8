"""The first view of Groups."""

import json
import shlex

import pytest

from entropy_core import datasets, estimate_documents
from pages.views.groups.plots import Group, suits_a_line
from pages.views.groups.table import _headline, _rank


def chart(app):
    return json.loads(app.get("plotly_chart")[0].proto.spec)


def test_the_table_is_what_the_library_and_the_command_give(open_page, run_json):
    app = open_page("groups", by="delivery", unit="bits")
    table = app.dataframe[-1].value.set_index("delivery")
    for (name,), documents in datasets.addresses().documents.split("delivery").items():
        found = estimate_documents(documents, base=2)
        assert list(table.loc[name, ["value", "low"]]) == pytest.approx([found.value, found.low])
    command = next(code.value for code in app.code if code.language == "bash")
    printed = run_json(*(word for word in shlex.split(command)[1:] if word != "--csv"))["groups"]
    assert {g["by"]["delivery"]: g["high"] for g in printed} == pytest.approx(dict(table["high"]))


def test_a_number_is_an_axis_and_a_second_attribute_makes_lines(open_page):
    lines = chart(open_page("groups", by="year", and_by="delivery"))["data"]
    assert {line["name"] for line in lines} == {"spoken", "written"}
    assert all(line["x"] == sorted(line["x"]) and line["x"][0] >= 1900 for line in lines)


def test_many_groups_can_be_sorted_cut_and_filtered(open_page):
    app = open_page("groups", by="document", top=10, order="lowest")
    table = app.dataframe[-1].value
    assert len(table) == 67 and table["value"].is_monotonic_increasing
    assert chart(app)["layout"]["yaxis"]["ticktext"] == list(table["document"][:10])
    app.text_input(key="groups:filter").set_value("nixon").run()
    assert len(app.dataframe[-1].value) == 5


def test_rows_too_small_to_tell_come_last_and_largest_first():
    rows = [
        {"too_small": True, "tokens": 3, "value": 9},
        {"too_small": True, "tokens": 40, "value": 1},
        {"too_small": False, "tokens": 500, "value": 2},
    ]
    for order in ("highest", "lowest"):
        assert sorted(rows, key=lambda row: _rank(row, order, not row["too_small"])) == rows[::-1]


def group(name, value, basis="documents", too_small=False):
    row = {"value": value, "low": value - 0.1, "high": value + 0.1}
    return Group((name,), row | {"basis": basis, "too_small": too_small})


def test_the_headline_sets_like_against_like_and_keeps_names_as_text():
    groups = [group("*a*", 6), group("b", 5), group("c", 9, too_small=True)]
    sentence = _headline([*groups, group("d", 4, "stretches")], "nats")
    assert r"**\*a\*** has the highest" in sentence and "**b** the lowest" in sentence
    assert "Too small to tell: 1 of the 4" in sentence
    assert "**b** (tied with 1 more) the lowest" in _headline([*groups, group("e", 5)], "nats")
    assert "Every group is too small" in _headline(groups[2:], "nats")


def test_only_numbers_make_a_line():
    assert suits_a_line([group(name, 1) for name in ("18", "2.5", "30", "(none)")])
    assert not suits_a_line([group(name, 1) for name in ("18", "20", "nan", "1e3")])


def test_rows_that_the_headline_does_not_rank_follow_those_that_it_does(open_page):
    app = open_page("groups", by="president")
    table = app.dataframe[-1].value
    assert list(table["basis"]) == sorted(table["basis"]) and table["basis"].nunique() == 2
    assert any(f"**{table['president'].iloc[0]}** has the highest" in m.value for m in app.markdown)


@pytest.fixture
def upload(open_page, monkeypatch):
    monkeypatch.setattr("pages.common.loading.attempts.BUDGET_SECONDS", 0)  # starts no worker
    app = open_page("groups")

    def upload_(files):
        sent = [(name, text.encode(), "text/plain") for name, text in files.items()]
        app.file_uploader[0].set_value(sent).run()
        assert not app.exception
        return app

    return upload_


def menu(app, label):
    return next(box for box in app.selectbox if box.label == label)


def test_each_corpus_opens_on_the_split_that_suits_it(upload):
    app = upload({"novel_a.txt": "owl mole", "novel_b.txt": "fern owl"})
    assert menu(app, "Split by").value == "document"
    app = upload({f"{level}_{n}.txt": "owl mole" for level in "ab" for n in range(3)})
    assert menu(app, "Split by").value == "file_part1"
    sentence = (
        "1\tOwls\towl\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\thunt\thunt\tVERB\t_\t_\t0\troot\t_\t_\n"
    )
    app = upload({"t.conllu": "".join(f"# newdoc id = d{n}\n{sentence}\n" for n in range(70))})
    assert menu(app, "Split by").value == "deprel"


def test_a_guessed_column_is_chosen_beside_the_doubt_and_named_on_the_axis(upload):
    app = upload({"verbs.csv": "verb,construction\n" + "give,NP\ngive,PP\ntell,NP\n" * 60})
    assert any(c.warning for c in app.main.get("column"))
    menu(app, "Column to count").set_value(2).run()
    assert menu(app, "Split by").value == "verb"
    assert "Entropy of construction" in json.dumps(chart(app)["layout"]["xaxis"])
