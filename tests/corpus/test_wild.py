"""Made-up files in layouts found in public repositories, each with its right reading."""

import json
from dataclasses import fields
from pathlib import Path

import pytest

from entropy_core.corpus import Options, ReadingError, read_corpus

WILD = Path(__file__).parents[1] / "cases" / "wild"
EXPECTED = json.loads((WILD / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "refused" not in EXPECTED[name]])
def test_each_is_read_as_it_should_be(name):
    case = EXPECTED[name]
    corpus = read_corpus(WILD / name, **case.get("options", {}))
    found = {"counts": corpus.counts, "tokens": corpus.tokens, "types": corpus.types}
    assert {key: found[key] for key in found if key in case} == {
        key: case[key] for key in found if key in case
    }


@pytest.mark.parametrize(
    ("name", "called"),
    [("growth-curve.vgc", "growth"), ("pronouncing.dict", "pronouncing dictionary")],
)
def test_a_refusal_says_what_the_file_is(name, called):
    with pytest.raises(ReadingError, match=called) as refusal:
        read_corpus(WILD / name)
    assert EXPECTED[name]["refused"]
    assert refusal.value.fix in (None, *(option.name for option in fields(Options)))
