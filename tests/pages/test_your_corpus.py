import json
import math
import shlex
from collections import Counter
from itertools import pairwise

import plotly.io
import pytest
from scipy.stats import entropy

from entropy_core.estimators import ESTIMATORS

VIEWS = ["estimate", "settling", "frequencies", "compare"]
TEXT = "the cat saw the dog and the dog saw a cat and the cat ran " * 4 + "far away"


def paste(app, text):
    app.text_area(key="upload.text").set_value(text)
    next(button for button in app.button if button.label == "Count it").click().run()
    assert not app.exception, app.exception[0].value
    return app


def table(app, column):
    return next(frame.value for frame in app.dataframe if column in frame.value.columns)


def prose(app):
    return " ".join(text.value for text in app.markdown)


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_opens_on_a_chart_before_any_upload(view, open_page):
    app = open_page("your_corpus", view=view)
    assert not app.error and not app.warning
    figure = plotly.io.from_json(app.get("plotly_chart")[0].proto.spec)
    assert len(figure.data) == {"estimate": 2 + len(ESTIMATORS), "settling": len(ESTIMATORS)}.get(
        view, 2
    )
    assert app.code


def test_the_page_shows_what_its_command_prints(open_page, run_json, tmp_path, monkeypatch):
    link = {"unit": "bits", "know_k": 1, "k": 40, "alpha": 0.5, "seed": 7}
    app = open_page("your_corpus", **link)
    assert "k must be at least" in app.error[0].value  # of the novel, which is still in use
    paste(app, TEXT)
    shown = table(app, "Entropy (bits)")
    counts = list(Counter(TEXT.split()).values())
    assert shown["Entropy (bits)"][0] == pytest.approx(entropy(counts, base=2))
    assert shown["Perplexity (types)"][0] == pytest.approx(math.exp(entropy(counts)))
    assert "62 tokens · 9 types · 2 singletons · sample coverage 96.8% · K = 40" in prose(app)

    monkeypatch.chdir(tmp_path)
    (tmp_path / "pasted.txt").write_text(TEXT)
    printed = run_json(*shlex.split(app.code[-1].value)[1:])
    assert list(shown["Low (bits)"]) == [x["low"] for x in printed["estimates"].values()]
    value = printed["report"]["value"]
    assert app.metric[0].value == f"{value:.3f} bits"
    assert "K = 40" in app.code[0].value


def test_ngrams_bring_the_conditional_entropy(open_page):
    app = paste(open_page("your_corpus"), TEXT)
    next(box for box in app.number_input if box.label == "N-gram length").set_value(2).run()
    words = TEXT.split()
    pairs, contexts = (list(Counter(x).values()) for x in (pairwise(words), words[:-1]))
    shown = table(app, "Next word (nats)")["Next word (nats)"][0]
    assert shown == pytest.approx(entropy(pairs) - entropy(contexts))
    assert "**conditional entropy** of the next word" in prose(app)


@pytest.mark.parametrize("text", ["word", "every word here is new", "la la la"])
def test_a_tiny_sample_is_called_too_small_and_breaks_no_view(text, open_page):
    app = paste(open_page("your_corpus"), text)
    (only,) = app.metric
    assert only.label.startswith("Too small to tell")
    assert "Low (nats)" not in table(app, "Entropy (nats)")
    assert "too small to tell" in app.code[0].value
    for view in VIEWS[1:]:
        app.button_group(key="your_corpus.view").set_value(view).run()
        assert not app.exception
        assert len(app.error) == (view == "settling")


def test_estimates_settle_on_a_list_of_billions(open_page):
    counts = [5 * 10**9, 10**9, 7000, 2, 1, 1]
    rows = "".join(f"{word}\t{count}\n" for word, count in zip("abcdef", counts, strict=True))
    shown = table(paste(open_page("your_corpus", view="settling"), rows), "N (tokens)").iloc[-1]
    assert shown["N (tokens)"] == sum(counts)
    assert shown["MLE (nats)"] == pytest.approx(entropy(counts))


def test_words_stay_text_on_the_rank_chart(open_page):
    app = paste(open_page("your_corpus", view="frequencies"), "word\tcount\n<s>\t5\nb\t1\nc\t1")
    points = json.loads(app.get("plotly_chart")[0].proto.spec)["data"][0]
    assert (points["y"], points["hovertext"][0]) == ([5, 1, 1], "&lt;s&gt;")


def test_two_loaded_corpora_replace_the_example(open_page):
    app = paste(open_page("your_corpus", view="compare", method="mle"), TEXT)
    assert "one more corpus" in app.info[0].value
    paste(app, "one fish two fish red fish blue fish")
    (pair,) = table(app, "Minus").to_dict("records")
    expected = entropy(list(Counter(TEXT.split()).values())) - entropy([4, 1, 1, 1, 1])
    assert pair["Whole (nats)"] == pytest.approx(expected)
    assert "At 8 tokens each" in prose(app)
    assert "pasted" not in str(app.query_params)


def test_the_examples_snippet_gives_the_differences_shown(open_page, capsys):
    app = open_page("your_corpus", view="compare", method="mle", smaller=1, size=500, seed=2)
    exec(app.code[-1].value, {})
    printed, shown = capsys.readouterr().out, table(app, "Minus")
    assert all(repr(value) in printed for value in shown["Equal low (nats)"])
    # The point of the example: size alone makes a large difference, and equal size removes it.
    assert shown["Whole (nats)"].abs().max() > 5 * shown["Equal (nats)"].abs().max()


def test_the_settling_snippet_gives_the_curves_shown(open_page):
    app, names = open_page("your_corpus", view="settling", methods="cs", unit="bits", seed=3), {}
    exec(app.code[-1].value, names)
    assert list(names["means"]["cs"]) == list(table(app, "CS (bits)")["CS (bits)"])
