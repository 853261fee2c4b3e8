"""Phrases that the library, the commands and the pages share."""


def counted(number: float, noun: str) -> str:
    """Such as "1 type" or "1,200 types"."""
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def token_name(unit: str, ngram: int = 1) -> str:
    """What one token is, such as "word" or "word 2-gram"."""
    single = "item" if unit == "unknown" else unit
    return single if ngram == 1 else f"{single} {ngram}-gram"
