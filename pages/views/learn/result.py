"""What a lesson's experiment hands to the page."""

from typing import Any, NamedTuple

import pandas as pd

from pages.common.charts import Trace


class Chart(NamedTuple):
    traces: list[Trace]
    layout: dict[str, Any]
    alt: str


class Result(NamedTuple):
    sentence: str
    charts: list[Chart]
    table: pd.DataFrame
    python: str  # prints numbers that the sentence quotes


def source_code(k: int, *imports: str) -> str:
    """How every lesson's snippet begins."""
    lines = [*imports, "from entropy_core.distributions import zipf", "", f"source = zipf({k})"]
    return "\n".join(lines) + "\n"
