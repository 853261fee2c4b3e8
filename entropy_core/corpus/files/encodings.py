"""Which encoding some bytes are in, and whether they are text at all."""

import codecs
import re
from collections.abc import Sequence
from typing import Any

from entropy_core.corpus.model import NotTextError

CODE_PAGES = {
    "cp1252": "Western, Windows",
    "mac-roman": "Western, Mac",
    "iso8859-15": "Western, ISO",
    "cp850": "Western, DOS",
    "cp1250": "Central European, Windows",
    "iso8859-2": "Central European, ISO",
    "cp852": "Central European, DOS",
    "cp1251": "Cyrillic, Windows",
    "koi8-r": "Russian",
    "koi8-u": "Ukrainian",
    "cp866": "Cyrillic, DOS",
    "mac-cyrillic": "Cyrillic, Mac",
    "iso8859-5": "Cyrillic, ISO",
    "cp1253": "Greek, Windows",
    "iso8859-7": "Greek, ISO",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic, Windows",
    "iso8859-6": "Arabic, ISO",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "gb18030": "Simplified Chinese",
    "big5hkscs": "Traditional Chinese",
    "cp932": "Japanese, Shift JIS",
    "euc_jis_2004": "Japanese",
    "cp949": "Korean",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OCR = "an image; run text recognition (OCR) on it, and load the text"
_NOT_TEXT = {
    rb"\s*%PDF-\d": "a PDF; save it as plain text (or run pdftotext on it), and load that",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp(hei|avif)": _OCR,
    rb"BM....\x00{4}": _OCR,
    rb"RIFF....(WAVE|AVI)|ID3[\x02-\x04]|OggS\x00|fLaC[\x00\x80]|\x00...ftyp": (
        "a recording; load its transcript (text, CHAT, ELAN or TextGrid)"
    ),
    rb"\xd0\xcf\x11\xe0": (
        "an old or password-protected Word or Excel file; save it as .docx, .xlsx or plain text"
    ),
    rb"\{\\rtf": "in Rich Text Format; save it as .docx or plain text",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "an archive of a kind not read here; use .zip or .gz",
    rb"ooBinaryFile": "a binary Praat file; in Praat, choose Save as text file",
}
_DECLARATION = re.compile(
    rb"""(?:<\?xml[^>]{0,99}encoding|<meta[^>]{0,99}charset)\s*=\s*["']?([\w-]+)""", re.I
)
_NEAR_TIE = 0.8
_AMPLE = 1000  # bytes beyond ASCII
# Symbols or capitals inside words, long runs of accents, and letters that few languages use.
_UNLIKE_WESTERN = re.compile(
    r"[a-z][¡-³µ-¿×÷ƒ†‡ˆ‰˜™‚„”][a-z]|[a-z][À-Þ]|[À-ÿ]{3}|[šžŠŽŸÿðþýÐÞÝ¹³¾±]"
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x14\x16-\x19]")


def refuse_known_binary(head: bytes) -> None:
    for signature, what in _NOT_TEXT.items():
        if re.match(signature, head, re.DOTALL):
            raise NotTextError(f"this is {what}")


def refuse_control_characters(sample: str) -> None:
    sample = sample[:20_000].rstrip("\x00")
    if len(_CONTROL.findall(sample)) > 0.02 * len(sample):
        raise NotTextError(
            "this is not a text file; export it as plain text, CSV or .xlsx", "encoding"
        )


def without_debris(text: str) -> str:
    """Drop padding and control codes, and the byte-order marks of files joined with cat."""
    return _CONTROL.sub("", text).replace("\ufeff", "")


def one_line(text: str) -> str:
    return " ".join(without_debris(text).split())


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, told by the byte-order mark or by where the zero bytes fall."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(1 + (len(head) > 40), len(head) / 400):
        return None
    if not any(head[3::4]) and any(head[::4]) and head[2::4].count(0) > len(head) / 5:
        return "utf-32-le"
    if not any(head[::4]) and any(head[3::4]) and head[1::4].count(0) > len(head) / 5:
        return "utf-32-be"
    # In text, the characters with a zero byte include the spaces and line ends.
    for encoding, more, fewer in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        spaced = any(space.encode(encoding) in head for space in " \n\r\t")
        if more > fewer and (spaced or more > len(head) / 4) and decodes(head, encoding):
            return encoding
    return None


def declared_encoding(head: bytes) -> str | None:
    """The legacy encoding that an XML or HTML file names."""
    match = _DECLARATION.search(head[:4096])
    if not match or not decodes(head, match[1].decode()):
        return None
    name = codecs.lookup(match[1].decode()).name
    if name.startswith(("utf", "ascii")):
        return None
    # Browsers read Latin-1 as its Windows superset, and pages rely on that.
    return "cp1252" if name == "iso8859-1" and decodes(head, "cp1252") else name


def guess_code_page(data: bytes) -> str:
    """The likeliest legacy encoding of bytes that are not UTF-8."""
    import chardet  # loads its language models

    # Plain ASCII is no evidence, and in an English book would drown the few bytes that are.
    evidence = b"\n".join(line for line in data.splitlines() if not line.isascii())
    guesses = chardet.detect_all(
        data if len(data) < 2000 else evidence, ignore_threshold=True, include_encodings=CODE_PAGES
    )
    ranked = [codecs.lookup(guess["encoding"]).name for guess in guesses if guess["encoding"]]
    if _is_plausibly_western(evidence, guesses):
        return "cp1252"
    return next((encoding for encoding in ranked if decodes(data, encoding)), "iso8859-1")


def is_safe_guess(data: bytes, encoding: str) -> bool:
    """Whether there was ample evidence, or only Western punctuation is at stake."""
    beyond_ascii = data.translate(None, bytes(range(128)))
    marks_only = encoding == "cp1252" and set(beyond_ascii) <= set(
        "‘’“”–—…•\xa0£€".encode(encoding)
    )
    return marks_only or len(beyond_ascii) >= _AMPLE


def _is_plausibly_western(data: bytes, guesses: Sequence[Any]) -> bool:
    """Windows-1252 is much the commonest, so it wins a near tie if its letters make sense."""
    if not decodes(data, "cp1252") or _UNLIKE_WESTERN.search(data.decode("cp1252")):
        return False
    odds = {str(guess["encoding"]).lower(): guess["confidence"] for guess in guesses}
    few_letters = len(set(data) - set(range(128))) <= 2
    return few_letters or odds.get("windows-1252", 0) >= _NEAR_TIE * max(odds.values())


def decodes(data: bytes, encoding: str) -> bool:
    try:
        "a".encode(encoding)
        codecs.getincrementaldecoder(encoding)().decode(data)
    except (LookupError, ValueError):
        return False
    return True
