"""The views of Groups that test a difference, and Compare corpora's use of the same test."""

import json
import shlex

import pytest

from entropy_core import datasets, divergence


def traces(app, place):
    data = json.loads(app.get("plotly_chart")[place].proto.spec)["data"]
    return {trace.get("name"): trace for trace in data}


def printed(app, run_json):
    command = next(code.value for code in app.code if code.language == "bash")
    return run_json(*shlex.split(command)[1:])


def prose(app):
    return " ".join(block.value for block in app.markdown).replace("\\", "")


def test_every_document_is_a_dot_and_the_difference_is_the_commands(open_page, run_json):
    link = {"by": "delivery", "measure": "mattr", "larger": "president", "paired": 1}
    app = open_page("groups", view="differ", **link)
    found, dots = printed(app, run_json), traces(app, 0)
    assert found["paired"] and found["measure"] == "mattr"
    assert len(dots["Document"]["x"]) == sum(group["documents"] for group in found["groups"])
    units = [o["value"] for group in found["groups"] for o in group["observations"]]
    assert dots["Each president"]["x"] == pytest.approx(units)
    (difference,) = traces(app, 1).values()
    assert difference["x"] == pytest.approx([abs(found["differences"][0]["value"])])
    assert "Only MATTR was compared" in prose(app)


def test_many_groups_get_one_verdict_and_few_pairs(open_page):
    app = open_page("groups", view="differ", by="document")
    assert "The 67 groups differ" in prose(app)
    assert len(traces(app, 0)["Mean at 200 tokens, 95% interval"]["x"]) == 24
    assert len(traces(app, 1)["The clearest 10 of 2,211 pairs"]["x"]) == 10


def test_the_words_of_two_groups_are_the_librarys(open_page):
    app = open_page("groups", view="words", by="delivery")
    expected = divergence(*datasets.addresses().documents.split("delivery").values())
    assert f"divergence is {expected.value:.3f} nats" in prose(app)
    table = app.dataframe[-1].value
    assert list(table["word"][:15]) == list(expected.words["word"][:15])
    bars = traces(app, 0)
    assert max(bars["More in spoken"]["x"]) < 0 < min(bars["More in written"]["x"])


def test_many_groups_get_a_heatmap_a_tree_and_the_words_of_the_furthest_two(open_page, run_json):
    app = open_page("groups", view="words", by="president")
    (heatmap,), (tree,) = (traces(app, place).values() for place in (0, 1))
    groups = len(datasets.addresses().documents.split("president"))
    assert len(heatmap["z"]) == groups and tree["x"].count(None) == groups - 1
    furthest = max(value or 0 for row in heatmap["z"] for value in row)
    assert printed(app, run_json)["value"] == pytest.approx(furthest)


def test_compare_corpora_judges_texts_by_their_stretches(open_page):
    app = open_page("your_corpus", view="compare", method="mle")
    assert len(traces(app, 0)["Stretch"]["x"]) == 3 * 8
    assert "No clear difference" in prose(app) and "than sampling noise" not in prose(app)
