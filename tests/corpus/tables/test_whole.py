"""`read_table`: every column as text, packed."""

import pickle
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from entropy_core.corpus import ReadingError, Table, Upload, read_table
from entropy_core.corpus.tables import table as packing

TREEBANK = "1\tOwls\towl\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\thoot\thoot\tVERB\t_\t_\t0\troot\t_\t_\n"


@given(st.lists(st.lists(st.text("abé", max_size=2), max_size=4), max_size=30))
def test_packed_rows_and_columns_are_those_that_went_in(ragged):
    with patch.object(packing, "_BATCH_CELLS", 7):
        rows = packing.Rows(ragged, 4)
    padded = [row + [""] * (4 - len(row)) for row in ragged]
    assert (list(rows), rows[1::2], len(rows)) == (padded, padded[1::2], len(padded))
    assert pickle.loads(pickle.dumps(rows)) == padded
    for table in (Table(list("wxyz"), rows), Table(list("wxyz"), padded)):
        for i in range(4):
            column, cells = table.column(i), [row[i] for row in padded]
            assert [column.labels[code] for code in column.codes] == cells
            assert column.labels == list(dict.fromkeys(cells))


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("owls.conllu", TREEBANK, "CoNLL-U"),
        ("owls.tsv", TREEBANK, "CoNLL-U"),
        ("eve.cha", "@UTF8\n@Begin\n*CHI:\tmore cookie .\n*MOT:\tno .\n@End\n", "CHAT"),
    ],
)
def test_another_format_is_not_a_table(name, text, kind):
    with pytest.raises(ReadingError, match=f"{kind}.*load it as a corpus") as refusal:
        read_table(Upload(name, text.encode()))
    assert refusal.value.reading.format in ("conllu", "chat")


def test_a_table_may_be_said_to_have_no_header():
    table = read_table(Upload("t.csv", b"a,b\nc,d\n"), header=False)
    assert (table.header, table.rows) == (["", ""], [["a", "b"], ["c", "d"]])
