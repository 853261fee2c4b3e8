"""What a lesson is, and what its experiment hands to the page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

from pages.common.charts import Trace
from pages.common.settings import Settings


class Chart(NamedTuple):
    traces: list[Trace]
    layout: dict[str, Any]
    alt: str


class Result(NamedTuple):
    sentence: str
    charts: list[Chart]
    table: pd.DataFrame
    python: str  # prints numbers that the sentence quotes


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """`run` takes N, K, whatever `control` returns and, if the lesson is random, a seed."""

    tab: str
    title: str
    prose: str
    formula: str
    symbols: str
    question: str
    answer: str
    run: Callable[..., Result]
    control: Callable[[Settings], dict[str, Any]] | None = None
    random: bool = True
    further: str | None = None  # a page that takes the idea further


def source_code(k: int, *imports: str) -> str:
    """How every lesson's snippet begins."""
    lines = [*imports, "from entropy_core.distributions import zipf", "", f"source = zipf({k})"]
    return "\n".join(lines) + "\n"
