"""Commands, quoted for the visitor's shell. Pages write them with `shlex.join`."""

import re
import shlex
from collections.abc import Callable

import streamlit as st

_BARE = re.compile(r"-[\w-]*|[\w./][\w./:+-]*")
_VARIABLE = re.compile(r"%[^%]+%")


def visitor_uses(word: str) -> bool:
    """Whether the browser's description of itself has this word, such as Windows or Mobi."""
    return word in (st.context.headers.get("User-Agent") or "")


def show_command(command: str) -> None:
    versions = for_windows(command) if visitor_uses("Windows") else {"": command}
    for shell, text in versions.items():
        if shell:
            st.caption(f"In {shell}:")
        st.code(text, language="bash", wrap_lines=True)


def for_windows(command: str) -> dict[str, str]:
    """One text for both of Windows's shells where that can be, or else one for each, by name."""
    lines = _split(command)

    def joined(quote: Callable[[str], str]) -> str:
        return "\n".join(" ".join(map(quote, words)) for words in lines)

    words = [word for line in lines for word in line]
    if all(word and not re.search(r'[$`"“”„]|%.+%|\\$', word) for word in words):
        return {"": joined(_double_quoted)}
    # PowerShell's versions pass these on differently, unless --% stops them reading the line.
    if any(not word or '"' in word or word.endswith("\\") for word in words):
        powershell = re.sub(r"(?m)^entropy-core\b", r"\g<0> --%", joined(_double_quoted))
    else:
        powershell = joined(_single_quoted)
    return {"Command Prompt": joined(_for_cmd), "PowerShell": powershell}


def _split(command: str) -> list[list[str]]:
    """The words of each line. A quoted word may hold a line break."""
    lines, pending = [], ""
    for line in command.split("\n"):
        try:
            lines.append(shlex.split(pending + line))
            pending = ""
        except ValueError:
            pending += line + "\n"
    return lines


def _double_quoted(word: str) -> str:
    """As a Windows program splits its command line: backslashes count only before a quote."""
    if _BARE.fullmatch(word):
        return word
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


def _for_cmd(word: str) -> str:
    """cmd.exe expands %NAME% even between quotes, so each % goes outside them, escaped."""
    if not _VARIABLE.search(word):
        return _double_quoted(word)
    return "^%".join(part and _double_quoted(part) for part in word.split("%"))


def _single_quoted(word: str) -> str:
    return word if _BARE.fullmatch(word) else "'" + re.sub(r"['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
