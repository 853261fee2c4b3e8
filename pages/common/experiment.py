"""The controls that every simulation has, and the same settings as command-line flags."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from entropy_core.estimators import PAPER_METHODS
from pages.common.settings import Settings, one_two_five

SIZES = one_two_five(2, 10**7)
MOST_POINTS = 10


class Experiment(NamedTuple):
    repeats: int
    know_k: bool
    seed: int
    methods: tuple[str, ...]

    def arguments(self) -> dict[str, Any]:
        return self._asdict()

    def flags(self, sizes: Sequence[int]) -> list[str]:
        flags = ["--sizes", ",".join(map(str, sizes)), "--repeats", str(self.repeats)]
        flags += ["--seed", str(self.seed), "--methods", ",".join(self.methods)]
        return flags + ["--know-k"] * self.know_k


def size_control(settings: Settings, name: str, default: tuple[int, int]) -> tuple[int, ...]:
    """The range of N, filled with round numbers."""
    low, high = settings.span(name, "Sample sizes, N (tokens)", SIZES, default)
    between = [n for n in SIZES if low < n < high]
    if len(between) + 2 > MOST_POINTS:
        between = [n for n in sorted(m * 10**e for e in range(8) for m in (1, 3)) if low < n < high]
    return tuple(sorted({low, *between, high}))


def know_k_control(settings: Settings) -> bool:
    return settings.toggle(
        "know_k",
        "Tell the estimators K",
        help="MM, WW, NSB, Shrink and Lex can use the true number of types. A linguist rarely "
        "knows it, and the paper's tables do without.",
    )


def experiment_controls(
    settings: Settings,
    repeats: int,
    *,
    know_k: bool,
    least_methods: int = 1,
    repeats_name: str = "repeats",
) -> Experiment:
    return Experiment(
        settings.steps(
            repeats_name,
            "Samples at each N",
            one_two_five(10, 20_000),
            repeats,
            help="More samples measure each error more exactly, and take longer.",
        ),
        know_k,
        settings.seed(),
        settings.estimators(PAPER_METHODS, least_methods),
    )
