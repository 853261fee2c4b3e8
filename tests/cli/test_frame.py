"""What holds for every command."""

import pytest

from entropy_core import __version__
from entropy_core.citation import bibtex
from entropy_core.cli import main


def test_the_version_is_the_one_that_is_cited(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"entropy-core {__version__}\n"
    assert __version__ in bibtex(["lex"])


def test_a_note_on_what_was_done_is_not_a_warning(tmp_path, capsys):
    (tmp_path / "a.txt").write_text("The owl is at https://example.org today.")
    (tmp_path / "b.txt").write_text(" ")
    assert main(["count", str(tmp_path)]) == 0
    labels = {line.split(":")[0]: line for line in capsys.readouterr().err.splitlines()}
    assert "address" in labels["note"] and "Nothing was counted in b.txt" in labels["warning"]
