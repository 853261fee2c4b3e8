import numpy as np
import pytest
from scipy.stats import entropy

from entropy_core import distributions
from entropy_core.estimators import lex
from scripts.evaluate_lex import score

pytest.importorskip("wordfreq", reason="training lex needs the dev extra")

import wordfreq

from scripts import evaluate_lex, lex_distributions, train_lex


def test_drawn_spectra_match_exact_expectations():
    words, rng = distributions.from_spectrum([4000, 30, 1], [1, 50, 5000]), np.random.default_rng(0)
    s, means = lex_distributions.draw(words, 2000, 400, rng), 2000 * words.p
    assert len(s) == 400
    assert s.f(1).mean() == pytest.approx(words.types @ (means * np.exp(-means)), rel=0.01)
    assert s.n.mean() == pytest.approx(2000, rel=0.01)
    assert s.n.var() == pytest.approx(2000, rel=0.25)  # Poisson, if the samples are independent


def test_a_draw_with_an_empty_sample_is_dropped():
    assert lex_distributions.draw(distributions.zipf(10), 1, 100, np.random.default_rng(0)) is None


def test_the_expected_corpus_has_the_entropy_of_a_real_one():
    words = distributions.zipf(50_000)
    corpus = np.random.default_rng(0).multinomial(200_000, words.p)
    expected = lex_distributions.as_corpus(words, 200_000)
    assert expected.entropy == pytest.approx(distributions.from_counts(corpus).entropy, abs=0.03)
    assert expected.k == pytest.approx(np.count_nonzero(corpus), rel=0.02)


def test_a_wordfreq_language_is_scored_only_if_it_was_held_out(tmp_path, monkeypatch, capsys):
    command = ["evaluate_lex", "wordfreq", "ko", "--sizes", "100", "--repeats", "5"]
    monkeypatch.setattr("sys.argv", command)
    with pytest.raises(SystemExit):
        evaluate_lex.main()
    assert "were trained on ko" in capsys.readouterr().err

    train_lex.write(lex.trained(), {"wordfreq_languages": "en fi"}, tmp_path / "lex.json")
    monkeypatch.setattr("sys.argv", [*command, "--parameters", str(tmp_path / "lex.json")])
    evaluate_lex.main()
    frequencies = list(wordfreq.get_frequency_dict("ko").values())
    assert f"| {len(frequencies):,} | {entropy(frequencies):.2f} |" in capsys.readouterr().out


def test_a_short_training_is_repeatable_and_learns(tmp_path):
    for name in ("first.json", "second.json"):
        rng = np.random.default_rng(0)
        network = train_lex.fit(*train_lex.examples(["ms", "lv"], 200, rng), 8, rng, steps=1000)
        train_lex.write(network, {}, tmp_path / name)
    assert (tmp_path / "first.json").read_text() == (tmp_path / "second.json").read_text()
    words = lex_distributions.as_corpus(lex_distributions.vocabulary(["sk"], rng), 1e7)
    s = distributions.from_spectrum(words.p, words.types).sample(1000, 100, rng)
    found = score(s, words.entropy, lex.trained(tmp_path / "first.json"), ["cwj"])
    assert found["rmse"] < 0.6 * found["rival"]
