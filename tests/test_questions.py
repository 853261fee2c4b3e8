"""The manual's worked questions, on made-up files whose answers are known."""

import csv
import io
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from entropy_core import datasets
from entropy_core.cli import main

MANUAL = (Path(__file__).parents[1] / "docs/questions.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.*?)\n.*?```sh\n(.*?)```", MANUAL, re.MULTILINE | re.DOTALL))
NOVEL = re.findall(r"[a-z]+", datasets.SAMPLE_TEXT.read_text(encoding="utf-8").lower())


@pytest.fixture
def answer(tmp_path, monkeypatch, capsys):
    """What the commands of a question print, once the test has written its files."""
    monkeypatch.chdir(tmp_path)

    def run(about):
        (commands,) = (text for title, text in SECTIONS.items() if about in title)
        for line in commands.splitlines():
            assert main(shlex.split(line)[1:]) == 0, capsys.readouterr().err
            yield capsys.readouterr().out

    return run


def passage(number, length, simple=False):
    """A simple one has only words of up to four letters."""
    words = NOVEL[number * 3000 :]
    return [word for word in words if len(word) < 5 or not simple][:length]


def figures(text, label):
    line = next(line for line in text.splitlines() if line.startswith(label))
    return [float(number) for number in re.findall(r"\d+\.\d+", line)]


def test_there_is_a_test_for_each_question():
    assert len(SECTIONS) == sum(name.startswith("test_") for name in globals()) - 1


def test_one_novel(answer):
    shutil.copy(datasets.SAMPLE_TEXT, "novel.txt")
    (out,) = answer("novel")
    value, low, high = figures(out, "Report")
    assert figures(out, "mle")[0] < value and low < value < high
    assert "not for its author" in out and "@inproceedings" in out


def test_child_and_mother(answer):
    Path("transcripts").mkdir()
    for i in range(5):
        said = {"CHI": passage(i, 400, simple=True), "MOT": passage(i + 9, 800), "INV": ["hello"]}
        lines = [f"*{who}:\t{' '.join(words)} .\n" for who, words in said.items()]
        Path(f"transcripts/{i}.cha").write_text("".join(["@Begin\n", *lines, "@End\n"]))
    (out,) = answer("child")
    assert out.startswith("MOT is more diverse than CHI") and "paired" in out


def test_two_groups_of_essays(answer):
    with zipfile.ZipFile("essays.zip", "w") as archive:
        for i in range(16):
            level = ["learners", "natives"][i % 2]
            archive.writestr(f"{level}/{i}.txt", " ".join(passage(i, 300 + 20 * i, i % 2 == 0)))
    tested, diverging = answer("essays")
    assert tested.startswith("natives is more diverse than learners")
    assert "Jensen-Shannon" in diverging and "which" in diverging.split()


def test_each_verb(answer):
    rows = ["give,NP NP", "give,NP PP"] * 150 + ["donate,NP PP"] * 200 + ["lob,NP NP"]
    rows = np.random.default_rng(0).permutation(rows)
    Path("verbs.csv").write_text("\n".join(["verb,construction", *rows]))
    (out,) = answer("verb")
    found = {row["verb"]: row for row in csv.DictReader(io.StringIO(out))}
    assert float(found["give"]["value"]) == pytest.approx(np.log(2), abs=0.01)
    assert float(found["donate"]["value"]) < 0.01 and found["lob"]["too_small"] == "True"


def test_word_order(answer):
    def sentence(relations):
        head = relations.index("root") + 1
        return "".join(
            f"{i}\t{name}\t{name}\tX\t_\t_\t{head * (i != head)}\t{name}\t_\t_\n"
            for i, name in enumerate(relations, 1)
        )

    orders = [["nsubj", "root", "obj"], ["nsubj", "obj", "root"]] * 200
    Path("treebank.conllu").write_text("\n".join(map(sentence, orders)))
    table, association = answer("word order")
    assert figures(table, "obj")[0] > 0.99 and figures(table, "nsubj")[0] < 0.01
    assert figures(table, "obj")[2] <= 1 and figures(table, "nsubj")[2] > 0  # K is known to be 2
    assert figures(association, "H(direction | deprel)")[0] == pytest.approx(0.5, abs=0.02)


def test_two_columns(answer):
    rng = np.random.default_rng(0)
    nouns, adjectives = rng.integers(0, 300, 1500), rng.zipf(1.3, 1500)
    rows = [f"a{a},{'mf'[n % 2]},n{n}" for a, n in zip(adjectives, nouns, strict=True)]
    Path("pairs.csv").write_text("\n".join(["adjective,gender,noun", *rows]))
    (out,) = answer("two columns")
    assert figures(out, "Report")[0] < 0.03 and figures(out, "MLE")[3] > 0.1
