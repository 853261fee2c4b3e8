import csv
import io
import math
import shutil
import string
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core.exports import to_csv, to_latex
from entropy_core.simulation.truths import corpus_truth
from entropy_core.studies import best


def read_back(header, rows):
    return list(csv.reader(io.StringIO(to_csv(header, rows), newline="")))


def test_formulas_are_defused_and_numbers_are_not():
    row = ["=1+1", "+x", "-ing", "@me", " =1", "a=b", -1.5, math.nan, None]
    expected = ["'=1+1", "'+x", "'-ing", "'@me", "' =1", "a=b", "-1.5", "", ""]
    assert read_back(row, [row]) == [expected, expected]


@given(st.text(st.characters(exclude_characters="\0")))
def test_any_text_stays_in_its_cell(text):
    ((cell, other),) = read_back([text, "next"], [])
    assert other == "next" and cell in (text, f"'{text}")
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_whatever_the_corpus_is_called(tmp_path):
    names = [string.punctuation, r"[1] \undefined $a$ 100% für", "*\n\n_"]
    own = [corpus_truth(name, {"a": 9, "b": 2}) for name in names]
    tables = [
        best.best_table("unigram", best.table_rows("unigram", own=own), [100], repeats=10).latex(),
        best.best_table("zipf", best.table_rows("zipf"), [10, 100], repeats=10).latex(),
        to_latex(names, [names, [1.5e-7, None, 3]], names[0]),
    ]
    preamble = r"\documentclass{article}\usepackage{booktabs}\usepackage[table]{xcolor}"
    document = "\n".join([preamble, r"\begin{document}", *tables, r"\end{document}"])
    (tmp_path / "tables.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "tables.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]
