"""Phrases that the library, the commands and the pages share."""


def counted(number: float, noun: str) -> str:
    """Such as "1 type" or "1,200 types"."""
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"
