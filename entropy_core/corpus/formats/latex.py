"""LaTeX: the words of the document, without its commands, keys, mathematics or comments."""

import re
from collections.abc import Iterator

import regex

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece, Text

_SIGNATURE = re.compile(
    r"(?m)^[ \t]*\\(?:documentclass|usepackage|begin|chapter|(?:sub)*section)\*?[\[{]"
)
_COMMAND = re.compile(r"\\[A-Za-z]{2,}\*?[\[{]")
_BODY = re.compile(r"(?ms)^[^%\n]*?\\begin\{document\}(.*?)(?:\\end\{document\}|\Z)")
_GROUP = r"(?:\{(?:[^{}\\]++|\\.)*+\})"
for _ in range(4):  # levels of nesting, bounded so that an unclosed brace costs little
    _GROUP = rf"(?:\{{(?:[^{{}}\\]++|\\.|{_GROUP})*+\}})"
_OPTION = r"(?:\[[^\[\]]*\])"
_NOT_PROSE = (
    r"equation|align|alignat|eqnarray|gather|multline|displaymath|math|verbatim|Verbatim|"
    r"lstlisting|minted|tikzpicture|forest|thebibliography|comment|algorithmic|filecontents"
)
_KEYS_ONLY = (
    r"[A-Za-z]*[cC]ite[a-z]*|(?:page|eq|auto|name|[cCv])?ref|label|url|include[a-z]*|input|index|"
    r"bibliography[a-z]*|addbibresource|usepackage|documentclass|[hv]space|set[a-z]+|addto[a-z]+|"
    r"(?:re)?new(?:command|environment|theorem)|(?:this)?pagestyle|pagenumbering|color|rule|"
    r"selectlanguage|addcontentsline|cline|cmidrule|graphicspath|hypersetup|definecolor"
)
_KEY_THEN_TEXT = r"href|textcolor|colorbox|foreignlanguage|parbox|raisebox|scalebox|end"
_LEFT_OUT = {
    "comment{s}": regex.compile(r"(?<!\\)%.*\n?[ \t]*"),
    "piece{s} of mathematics or code": regex.compile(
        rf"\\begin\{{((?:{_NOT_PROSE})\*?)\}}.*?\\end\{{\1\}}|\\verb\*?(\W).*?\2"
        r"|(?<!\\)(?:\$\$.*?\$\$|\$(?:[^$\\\n]|\\.|\n(?!\n))+\$|"
        r"\\\[(?:(?!\\\[).)*?\\\]|\\\((?:(?!\\\().)*?\\\))",
        regex.S,
    ),
    "gloss{es} and translation{s}": regex.compile(
        r"\\gll+\b.{0,1000}?\\\\\K.{0,2000}?\\(?:glt|trans)\b[^\n]*", regex.S
    ),
    "command{s} with a key or a setting": regex.compile(
        rf"(?(DEFINE)(?P<group>{_GROUP}))(?:\\(?:{_KEYS_ONLY})\b\*?(?:{_OPTION}|(?&group))*"
        rf"|\\begin\{{(?:tabular|longtable|minipage|multicols|wrap|otherlang)[^{{}}]*\}}(?:{_OPTION}|(?&group))*"
        rf"|\\begin(?&group){_OPTION}?|\\(?:{_KEY_THEN_TEXT})\b{_OPTION}?(?&group)"
        r"|\\(?:multicolumn|multirow|resizebox)(?&group){2}|\\\\\[[^\[\]]*\]"
        r"|\\[gex]?def\\\w+[#\d]*(?&group))",
        regex.S,
    ),
}
_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdckb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331",
        strict=True,
    )
)
_ACCENTED = re.compile(r"""\\(?:([`'^~=."])|([urHvdckb])(?=[\s{]))\s*(?:\{\\?(\w)\}|\\?(\w))""")
_LETTERS = dict(zip("ss ae AE oe OE aa AA o O l L i".split(), "ßæÆœŒåÅøØłŁı", strict=True))  # noqa: SIM905
_LETTER = re.compile(rf"\\({'|'.join(_LETTERS)})(?![A-Za-z]) ?")
_WITHIN_A_WORD = re.compile(r"\\(?:text[a-z]{2}|emph|underline|mbox)(?=\{)|\\[-/]")
_OTHER = re.compile(r"\\[A-Za-z@]+\*?|\\[\\,;:! ]|(?<=\})(?=\{)|(?<!\\)[~&]|-{2,3}")


def recognise(file: TextFile) -> bool:
    lines = file.filled_lines
    if file.suffix in (".tex", ".ltx", ".rnw"):
        return "\\" in file.sample
    if "\\" not in file.sample or file.suffix in (".csv", ".tsv", ".md", ".rmd", ".qmd"):
        return False
    commanded = sum(bool(_COMMAND.search(line)) for line in lines)
    opens = _SIGNATURE.search("\n".join(lines[:30]))
    return commanded > max(2, len(lines) / 3) or bool(opens and commanded > 1)


def read(file: TextFile) -> Iterator[Piece]:
    text = file.tidy_text()
    body = _BODY.findall(text)
    text = "\n".join(body) if body else text
    for what, pattern in _LEFT_OUT.items():
        text, found = pattern.subn("" if what.startswith("comment") else " ", text)
        file.leave_out(what, found)
    text = _ACCENTED.sub(lambda m: (m[3] or m[4]) + _ACCENTS[m[1] or m[2]], text)
    text = _LETTER.sub(lambda match: _LETTERS[match[1]], text)
    text = _OTHER.sub(" ", _WITHIN_A_WORD.sub("", text))
    yield Text([re.sub(r"\\(.)|[{}]", r"\1", text)])
