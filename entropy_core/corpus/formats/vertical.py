"""One token a line: CWB, Sketch Engine, taggers' output, WebAnno, NeGra and CoNLL's layouts."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import unescape
from itertools import chain, takewhile

from entropy_core.corpus.counting.tokenising import has_letter
from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats import token_columns as told
from entropy_core.corpus.formats.pieces import Piece, Sentence, Start, unescaped
from entropy_core.corpus.formats.structure import TAG, Mark, Structure
from entropy_core.corpus.options import LAYERS
from entropy_core.corpus.tables.columns import find_column, is_known
from entropy_core.corpus.tables.numerals import is_numeric
from entropy_core.corpus.tables.rows import usual_width

_TAGS_ONLY = re.compile(r"""(?:\s*<[/?!]?[A-Za-z_-](?:="[^"]*"|[^<>\t])*+>)+\s*$""")
_SENTENCE_EDGE = re.compile(r"\s*</?(s|p|u|doc|text|sentence|head)[\s>]")
# "#" and "#word" may be tokens, which have their tags beside them.
_COMMENT = re.compile(r"#(?:[^\t]*$(?<=..)| \S[^\t]*=|Text=)|%%|EOS$")
_SPACED_COMMENT = re.compile(r"#(?:(?:begin|end) |[A-Z]{3,}\b| .*[=:]|[#=-]|\d{3}\s)|%%")
_NEW_DOCUMENT = re.compile(r"-DOCSTART-|#begin document \(?([^\s();]*)|# newdoc(?: id = (.*))?")
_SIGNATURE = re.compile(r"(?:^|[\r\n])#(?:FORMAT=WebAnno|BOS \d|begin document)|\t.*\nEOS\r?\n")
_DECLARED = re.compile(r"<!-- #vrt positional-attributes: (.*?) *-->")
_STOPS = (".", ",", "!", "?", "。", "।", "<unknown>")
_WIDEST = 40
_TITLE_LINES = 5
_has_lower_case = re.compile("[a-z]").search
_LONGEST_SENTENCE = 100_000

Rows = list[list[str]]


def recognise(file: TextFile) -> bool:
    signed = ("#" in file.sample or "EOS" in file.sample) and _SIGNATURE.search(
        file.sample, 0, 50_000
    )
    if signed or file.suffix in (".vrt", ".vert"):
        return True
    if not told.may_be_columns([line for line in file.filled_lines[:60] if line[0] not in "#<%"]):
        return False
    separator, sentences = _sample(file, 200)
    rows = list(chain.from_iterable(sentences))
    regular = sum(Counter(map(len, rows)).most_common(1)[0][1] for rows in sentences)
    if not rows or regular < 0.9 * len(rows) or min(map(len, rows)) > _WIDEST:
        return False
    columns = told.usual_columns(rows)
    width, marked_up = len(columns), _TAGS_ONLY.match(file.filled_lines[0])
    # Widths differ between sentences only where there is a column for each predicate.
    uneven = not separator and Counter(map(len, rows)).most_common(1)[0][1] < 0.9 * len(rows)
    if uneven and (width < 4 or len(sentences) > len(rows) / 2):
        return False
    forms = columns[told.places_by_content(columns)["form"]]
    if told.share(forms, lambda form: " " in form or "</" in form) > 0.1:
        return False
    numeric = [told.share(cells, is_numeric) > 0.5 for cells in columns]
    if marked_up and (separator or width == 1):
        return not (width == 1 and (numeric[0] or len(rows) < 2))
    if width < 2 or all(numeric):
        return False
    in_sentences = 1 < len(sentences) < len(rows) / 2
    if _header(rows[0]) or sum(map(is_known, rows[0])) > 1:
        return in_sentences and bool(_header(rows[0])) and not _has_counts(rows[0])
    if width > 5 and columns[0][:2] == ("1", "2") and any(set(cells) == {"_"} for cells in columns):
        return True  # one sentence of CoNLL
    if any(map(told.counts_up, columns if in_sentences else columns[: width > 2])):
        return True
    # Without numbers, tagger output shows itself by marks that recur as tokens, or by its tags.
    stops = sum(cell in _STOPS for cell in forms) + sum(row[-1] == _STOPS[-1] for row in rows)
    tagged = in_sentences and told.has_labels(columns)
    running = len(set(forms)) < 0.9 * len(forms) and _varies_in_sentences(sentences)
    return (tagged and running) or (
        width < 12 and not any(numeric) and stops >= max(1, len(rows) / 50)
    )


def read(file: TextFile) -> Iterator[Piece]:
    separator, sentences = _sample(file)
    rows = list(chain.from_iterable(sentences))
    top = _rows_above(rows, separator)
    header = _header(top[-1]) if top else []
    file.leave_out("line{s} of title above the tokens", len(top) - bool(header))
    columns = told.usual_columns(rows[len(top) :])
    names = _declared_names(file.sample[:5000]) or header
    named = told.places_by_name(names)
    places = told.places_by_content(columns)
    if "form" in named:
        taken = set(named.values())
        places = {k: i for k, i in places.items() if k == "lemma" and i not in taken} | named
    _obey_options(file, places, names or [f"column {i + 1}" for i in range(len(columns))])
    places = {name: i for i, name in enumerate(names) if i not in places.values()} | places
    places.pop("offsets", None)
    # A multiword token (2-3) or part of a token (1-2.1) has a number with one part too many.
    beside = len(columns) > places["form"] > 0
    numbered = beside and told.share(columns[0], lambda cell: cell[:1].isdecimal()) > 0.9
    parts = min(map(_parts, columns[0])) if numbered else 0
    for item in _items(file.lines(), separator, _comment(file, separator)):
        if not isinstance(item, list):
            yield item
            continue
        kept = [row for row in item if row not in top and not (parts and _parts(row[0]) > parts)]
        cells = {
            name: [row[i] if i < len(row) else "" for row in kept] for name, i in places.items()
        }
        if "id" not in cells:
            cells["id"] = [str(i + 1) for i in range(len(kept))]
        yield Sentence(cells | {"form": list(map(unescaped, cells["form"]))})


def _obey_options(file: TextFile, places: dict[str, int], names: list[str]) -> None:
    reading, layer, column = file.reading, file.options.layer, file.options.column
    reading.columns = tuple(names)
    if column is not None:
        places[layer] = find_column(column, reading.columns, "column")
    if layer in places and places[layer] < len(names):
        reading.column = names[places[layer]]
        if column is None and (layer != LAYERS[0] or places[layer]):
            file.note(f"The {layer} was taken from {reading.column}.")


def _declared_names(start: str) -> list[str]:
    """The names of the columns, as Korp's files or WebAnno's give them."""
    if declared := _DECLARED.search(start):
        return declared[1].replace("/", "").split()
    names = []
    for layer, *features in (line.split("|") for line in re.findall(r"(?m)^#T_..=(\S+)", start)):
        layer = layer.rpartition(".")[2].lower()
        names += [layer if i == 0 else f"{layer}_{name}" for i, name in enumerate(features or [""])]
    return ["id", "offsets", "form", *names] if names else []


def _parts(number: str) -> int:
    return 1 if number.isdecimal() else len(re.findall(r"\d+", number))


def _header(row: list[str]) -> list[str]:
    places = told.places_by_name(row)
    return row if "form" in places and len(places) > 1 and row[places["form"]] != "t" else []


def _rows_above(rows: Rows, separator: str | None) -> Rows:
    """The titles, which lack the tokens' columns, and a header, which lacks their tags."""
    width = usual_width(rows)

    def is_title(row: list[str]) -> bool:
        if separator:
            return width > 1 and len(row) - row.count("") == 1 and bool(has_letter("".join(row)))
        return len(row) != width < 5 and len(row) > 1

    titles = list(takewhile(is_title, rows[:_TITLE_LINES]))
    first, *rest = rows[len(titles) :] or [[]]
    below = list(zip(first, told.usual_columns(rest), strict=False))
    untagged = any(
        name.isalpha() and name[1:].islower() and told.share(cells, _has_lower_case) < 0.02
        for name, cells in below
        if told.is_labels(cells)
    )
    is_new = not any(name in cells for name, cells in below)
    return titles + [first] * bool(_header(first) or (untagged and is_new))


def _has_counts(header: list[str]) -> bool:
    return any(re.match(r"(?i)freq|count", name) for name in header)


def _varies_in_sentences(sentences: list[Rows]) -> bool:
    """A table of paradigms has blank lines too, but one lemma between them."""
    return sum(len({row[0] for row in rows}) > 1 for rows in sentences) > len(sentences) / 2


def _sample(file: TextFile, most: int | None = None) -> tuple[str | None, list[Rows]]:
    """The separator, and the rows of the first sentences."""
    lines = file.sample_lines[:most]
    tokens = [line for line in lines if line[:1] not in ("<", "#", "")]
    tabbed = sum("\t" in line.strip() for line in tokens) > len(tokens) / 4
    # NeGra pads its columns with runs of tabs.
    padded = any(line.startswith("#BOS ") for line in file.sample_lines)
    separator = "\t" if tabbed and not padded else None
    items = _items((line[:5000] for line in lines), separator, _comment(file, separator))
    return separator, [item for item in items if isinstance(item, list)]


def _comment(file: TextFile, separator: str | None) -> re.Pattern[str]:
    """Where rows begin with a number, no token does with #."""
    lines = [line for line in file.filled_lines[:50] if line[0] not in "#<"]
    if all(line[0].isdecimal() for line in lines) and "#BOT" not in file.sample[:5000]:
        return re.compile("#")
    return _COMMENT if separator else _SPACED_COMMENT


def _items(
    lines: Iterable[str], separator: str | None, comment: re.Pattern[str]
) -> Iterator[Rows | Mark]:
    """The rows of each sentence, and where documents and turns begin."""
    structure = Structure()
    rows: Rows = []
    in_table = False  # of NeGra's origins, editors or tags
    for line in lines:
        marks: list[Mark] = []
        if line.lstrip()[:1] == "<" and _TAGS_ONLY.match(line):
            marks = [mark for tag in TAG.finditer(line) for mark in structure.tag(tag)]
            if not marks and not _SENTENCE_EDGE.match(line):
                continue
        elif start := _NEW_DOCUMENT.match(line):
            marks = [Start(start[1] or start[2] or None, {})]
        elif comment.match(line):
            in_table = line.startswith("#BOT ")
        elif line.strip() and not in_table:
            cells = (unescape(line) if ";" in line else line).split(separator)
            rows.append([cell.strip() for cell in cells])
            if len(rows) < _LONGEST_SENTENCE:
                continue
        if rows:
            yield rows
            rows = []
        yield from marks
    if rows:
        yield rows
