"""`count --by` and `estimate --by`."""

import csv
import io
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from entropy_core import datasets, estimate_documents, lexical_diversity
from entropy_core.cli import main

NOVEL = [word for word in datasets.SAMPLE_TEXT.read_text("utf-8").split() if word.isalpha()]
few = settings(max_examples=8, suppress_health_check=[HealthCheck.function_scoped_fixture])
PASSAGES = st.tuples(st.integers(0, 10**5), st.integers(1, 400)).map(
    lambda place: [word.lower() for word in NOVEL[place[0] : sum(place)]]
)


def write(folder, texts):
    for name, text in texts.items():
        (Path(folder) / name).parent.mkdir(exist_ok=True)
        (Path(folder) / name).write_text(text, encoding="utf-8")
    return [Path(folder) / name for name in texts]


def figures(groups):
    return np.array([[group[name] for name in ("value", "low", "high")] for group in groups], float)


@pytest.fixture
def essays(tmp_path):
    texts = {f"{'ab'[i % 2]}/{i}.txt": NOVEL[i * 900 : i * 900 + 600] for i in range(8)}
    texts = {name: [word.lower() for word in words] for name, words in texts.items()}
    texts["=c/8.txt"] = ["owl", "mole"]
    write(tmp_path, {name: " ".join(words) for name, words in texts.items()})
    return texts


@few
@given(st.lists(st.tuples(st.sampled_from("ab"), PASSAGES), min_size=2, max_size=7), st.randoms())
def test_groups_add_up_and_the_order_of_files_changes_nothing(run_json, texts, random):
    with tempfile.TemporaryDirectory() as folder:
        files = write(
            folder, {f"{g}/{i}.txt": " ".join(words) for i, (g, words) in enumerate(texts)}
        )
        shuffled = random.sample(files, len(files))
        counted = run_json("count", *shuffled, "--by", "folder")
        first, second = (
            run_json("estimate", *order, "--by", "folder", "--methods", "lex")
            for order in (files, shuffled)
        )
    for group in counted["groups"]:
        words = [word for name, text in texts for word in text if name == group["by"]["folder"]]
        assert (group["counts"], group["tokens"]) == (Counter(words), len(words))
    assert sum((Counter(g["counts"]) for g in counted["groups"]), Counter()) == counted["counts"]
    np.testing.assert_allclose(
        figures([first["report"], *first["groups"]]), figures([second["report"], *second["groups"]])
    )


@few
@given(st.lists(st.tuples(st.sampled_from(["CHI", "MOT"]), PASSAGES), min_size=1, max_size=6))
def test_by_speaker_is_each_speaker_read_alone(run_json, turns):
    lines = [f"*{speaker}:\t{' '.join(words)} .\n" for speaker, words in turns]
    with tempfile.TemporaryDirectory() as folder:
        files = write(folder, {f"{i}.cha": "".join(["@Begin\n", *lines[i:]]) for i in range(3)})
        counted = run_json("count", *files, "--by", "speaker")["groups"]
        assert {group["by"]["speaker"] for group in counted} == {speaker for speaker, _ in turns}
        for place, group in enumerate(counted):
            alone = [*files, "--speaker", group["by"]["speaker"]]
            assert group["counts"] == run_json("count", *alone)["counts"]
            report = run_json("estimate", *alone, "--methods", "mle")["report"]
            split = run_json("estimate", *files, "--by", "speaker", "--methods", report["method"])
            np.testing.assert_allclose(figures([split["groups"][place]]), figures([report]), 1e-4)


def test_each_row_is_the_estimate_from_its_documents(run_json, essays, tmp_path):
    tiny, *groups = run_json("estimate", tmp_path, "--by", "folder", "--bits")["groups"]
    assert tiny["too_small"] and tiny["tokens"] == 2
    for group in groups:
        texts = [words for name, words in essays.items() if name[0] == group["by"]["folder"]]
        alone = estimate_documents(texts, "lex", base=2)
        assert figures([group])[0] == pytest.approx([alone.value, alone.low, alone.high])
        assert (group["documents"], group["basis"]) == (4, "documents")


def test_the_csv_by_document_has_lexical_diversity_and_no_formula(essays, tmp_path, capsys):
    assert main(["estimate", str(tmp_path), "--by", "document", "--csv"]) == 0
    rows = {row["document"]: row for row in csv.DictReader(io.StringIO(capsys.readouterr().out))}
    assert float(rows["a/2.txt"]["mtld"]) == pytest.approx(
        lexical_diversity(essays["a/2.txt"]).mtld
    )
    assert (rows["'=c/8.txt"]["too_small"], rows["'=c/8.txt"]["mattr"]) == ("True", "")


def test_a_list_by_group_reads_back_and_splits_again(run_json, essays, tmp_path, tmp_path_factory):
    saved, by = tmp_path_factory.mktemp("lists") / "list.tsv", ["--by", "folder", "--by", "file"]
    assert main(["count", str(tmp_path), *by, "-o", str(saved)]) == 0
    before, after = run_json("count", tmp_path, *by), run_json("count", saved, *by)
    assert (after["counts"], after["groups"]) == (before["counts"], before["groups"])


def test_tokens_without_a_feature_are_left_out_with_a_count(run_json, tmp_path):
    rows = [("She", "Case=Nom", 2), ("saw", "_", 0), ("him", "Case=Acc", 2)]
    text = "".join(
        f"{i}\t{form}\t{form}\tX\t_\t{feats}\t{head}\tdep\t_\t_\n"
        for i, (form, feats, head) in enumerate(rows, 1)
    )
    found = run_json("count", *write(tmp_path, {"a.conllu": text}), "--by", "Case")
    assert [(g["by"], g["counts"]) for g in found["groups"]] == [
        ({"Case": "Acc"}, {"him": 1}),
        ({"Case": "Nom"}, {"she": 1}),
    ]
    assert "Left out for having no Case: 1 of 3 words." in found["warnings"]


def test_brown_has_fifteen_genres(run_json, shared_data):
    found = run_json(
        "estimate", shared_data / "documents/brown.zip", "--by=folder", "--methods=lex"
    )
    assert len(found["groups"]) == 15 and sum(g["documents"] for g in found["groups"]) == 500
    assert all(6 < g["low"] < g["value"] < g["high"] < 8 for g in found["groups"])
