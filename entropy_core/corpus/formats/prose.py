"""What recurs in plain text by its position or its pattern, and is no part of the prose."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from entropy_core.corpus.counting.tokenising import has_letter
from entropy_core.corpus.files.text_file import TextFile

_DATE = r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?[ T]"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?:[.,]\d+)?(?:\s?[APap][Mm]\b)?"
TIME = rf"[\[(<]?(?:{_DATE})?{_CLOCK}(?: ?(?:-->|[-–]) ?{_CLOCK})?[\])>]?"
_BOOK = r"(?:[1-4] ?)?[^\W\d_][^\s\d,;!?]*(?: [^\s\d,;!?]+){0,3}[ .|_\t]?"


class Rule(NamedTuple):
    what: str  # as `FileReading.leave_out` takes it
    pattern: re.Pattern[str]
    replacement: str = " "


def _opening(what: str, pattern: str) -> Rule:
    return Rule(what, re.compile(rf"(?m)^[ \t]*(?:{pattern})(?:(?<=[|\])>])|(?=\s|$))"))


_REFERENCE = "reference{s} at the start of a line"
_VERSE = r"\d+(?:[:.|,_\t]\d+)+(?:-\d+)?[a-z]?[\])|.:]?"
# Only what has several numbers is surely a reference: a plain number may be a table's.
REFERENCES = (
    _opening("time{s} at the start of a line", rf"{TIME}(?: ?[-–|](?= ))?"),
    _opening(_REFERENCE, rf"[\[(]?{_VERSE}"),
    _opening(_REFERENCE, rf"[\[(]?(?:{_BOOK})?{_VERSE}"),
)
_NUMBERS = tuple(
    _opening("line or paragraph number{s}", pattern)
    for pattern in (r"\d+[.):|]", r"[\[(]\d+[a-z]?[\])]", r"§? ?\d+", r"[^\s\d]{0,20}\d\S*")
)
_MARGIN_NUMBER = Rule("line or paragraph number{s}", re.compile(r"(?m)(?:\t|  )\d*[05]$"))
_COMMAND = "markup command{s}"
# Each with a sign that is quick to look for.
_MARKUP = (
    ("<", Rule("tag{s}", re.compile(r"</?(?:[ib]|em|strong)>"), "")),
    (
        "<",
        Rule("tag{s}", re.compile(r"<ref\b[^<>]*(?<!/)>[^<]*</ref>|</?[A-Za-z#$][^<>@\n]{0,200}>")),
    ),
    ("{{", Rule(_COMMAND, re.compile(r"\{\{(?:[^{}]|\{\{[^{}]*\}\})*\}\}"))),
    (
        "[[",
        Rule(_COMMAND, re.compile(r"\[\[(?:\w+:[^\[\]]*|(?:[^\[\]|]*\|)?([^\[\]]*))\]\]"), r"\1"),
    ),
    ("[/", Rule(_COMMAND, re.compile(r"(?i)\[/?(?:[biu]|url|quote|img|color|size)(?:=[^\]]*)?\]"))),
    (
        "\n.",
        Rule(
            _COMMAND,
            re.compile(r"(?m)^\.(?:\. .*|\\\".*|[A-Za-z]{1,2}\b(?: [\d.+-]+\w?$)?)|\\f[BIRP]"),
            "",
        ),
    ),
    ("#+", Rule(_COMMAND, re.compile(r"(?m)^#\+\w.*"))),
    ("\\n", Rule("escaped line break{s}", re.compile(r"(?:\\r)?\\n"))),
)
_MARK = r"(?:#|%|//|;;)"
_COMMENTS = re.compile(rf"(?m)^(?:{_MARK}.*(?:\n|\Z))+")
_SURE_COMMENT = re.compile(rf"{_MARK}(?![^\W_])")  # not a hashtag
_SETTING = re.compile(rf"{_MARK}+ ?[\w -]{{1,20}} = |{_MARK} ?(?:[a-z_]+:|(?i:copyright|\(c\)|©))")
_FRONT_MATTER = re.compile(
    r"\s*(---|\+\+\+)[ \t]*\n((?:[\w-]+ ?[:=].*\n)(?:.*\n){0,200}?)(?:\1|\.\.\.)[ \t]*\n"
)
_FIELDS = re.compile(
    r"\s*()((?:[A-Za-z][\w -]{0,25}:[ \t].*\n(?:[ \t]+\S.*\n)*){2,50})(?=[ \t]*\n)"
)
_KNOWN_FIELDS = {
    "title",
    "author",
    "date",
    "year",
    "source",
    "language",
    "genre",
    "from",
    "subject",
}
_RECURS = 3
_TITLE_LINES = 5
_LONGEST_COMMENT = 2**20


def paragraph_openings(lines: Sequence[str]) -> list[str]:
    return [line for above, line in pairwise(["", *lines]) if line.strip() and not above.strip()]


def opening_rule(file: TextFile, rules: Sequence[Rule]) -> Rule | None:
    """The rule for what begins most lines or paragraphs, if its numbers rise as references do."""
    lines = [line[:200] for line in file.sample_lines[:300] if not _SURE_COMMENT.match(line)]
    for openings in ([line for line in lines if line.strip()], paragraph_openings(lines)):
        numbered = [line for line in openings if re.search(r"\d", line[:60])]
        if len(numbered) < max(_RECURS, 0.4 * len(openings)):
            continue
        found = {rule: list(filter(None, map(rule.pattern.match, numbered))) for rule in rules}
        rule = max(rules, key=lambda rule: len(found[rule]))
        numbers = [[int(n[:18]) for n in re.findall(r"\d+", match[0])] for match in found[rule]]
        # A reference may have a line to itself, above its text.
        alone = sum(not match.string[match.end() :].strip() for match in found[rule])
        rising = sum(a < b for a, b in pairwise(numbers))
        enough = max(_RECURS, 0.6 * (len(openings) - alone))
        if len(numbers) >= enough and len(openings) > alone and rising >= 0.7 * (len(numbers) - 1):
            return rule
    return None


def recurring_rules(file: TextFile) -> list[Rule]:
    """The rules for what the start of the file shows to recur."""
    sample = "\n".join(file.sample_lines)[:50_000]
    rules = [rule for rule in [opening_rule(file, REFERENCES + _NUMBERS)] if rule]
    if rules and len(re.findall(r"(?m)^\d+:\d+ ", sample)) >= _RECURS:  # verses run on in a line
        rules.append(
            Rule("verse number{s} within a line", re.compile(r"(?<=[.,;:?!)]) \d+:\d+(?=\s)"))
        )
    if len(margin := list(map(int, _MARGIN_NUMBER.pattern.findall(sample)[:50]))) >= 2 and all(
        b - a in (5, 10) or b <= 10 for a, b in pairwise(margin)
    ):
        rules.append(_MARGIN_NUMBER)
    for sign, rule in _MARKUP:
        kept = sign == "<" and file.options.split_on_spaces  # <unk> and <s> are such text's tokens
        if sign in sample and not kept and len(rule.pattern.findall(sample)) >= _RECURS:
            rules.append(rule)
    return rules


def split_header(file: TextFile, text: str) -> tuple[dict[str, str], str]:
    """The fields, such as the title and the author, that head a text; and the rest of it."""
    header = _FRONT_MATTER.match(text) or _FIELDS.match(text)
    pairs = re.findall(r"(?m)^([\w -]+?) ?[:=][ \t]*(.*)", header[2]) if header else []
    fields = {key.lower(): value.strip().strip("\"'") for key, value in pairs}
    if not header or not (header[1] or len(_KNOWN_FIELDS & fields.keys()) > 1):
        return {}, text
    file.leave_out("line{s} of metadata above the text", header[2].count("\n"))
    return fields, text[header.end() :]


def without_title(file: TextFile, text: str, rule: Rule) -> str:
    """Where every line has a reference, the few lines above the first are not the text."""
    lines = [line for line in text[:20_000].split("\n") if line.strip()][:100]
    has = [bool(rule.pattern.match(line)) for line in lines]
    title = has.index(True) if True in has else 0
    if not 0 < title <= _TITLE_LINES or sum(has[title:]) < 0.9 * len(has[title:]):
        return text
    file.leave_out("line{s} of title", sum(map(bool, map(has_letter, lines[:title]))))
    return text[text.index(lines[title]) :]


def without_comments(file: TextFile, blocks: Iterable[str]) -> Iterator[str]:
    """Drop blocks of comment lines, wherever they are. Each block of text ends at a line end."""

    def dropped(run: re.Match[str]) -> str:
        lines = run[0].splitlines()
        sure = sum(bool(_SURE_COMMENT.match(line)) for line in lines)
        if sure < max(2, len(lines) / 2) and not _SETTING.match(lines[0]):
            return run[0]
        file.leave_out("comment line{s}", len(lines))
        return "\n"

    held = ""
    for block in chain(blocks, [None]):
        text, held = held + (block or ""), ""
        if any(
            m in text and (f"\n{m}" in text or text.startswith(m)) for m in ("#", "%", "//", ";;")
        ):
            *_, last = None, *_COMMENTS.finditer(text)
            if block and last and last.end() == len(text) and len(last[0]) < _LONGEST_COMMENT:
                text, held = text[: last.start()], last[0]
            text = _COMMENTS.sub(dropped, text)
        yield text
