"""What `compare_groups` returns."""

from dataclasses import dataclass, field
from typing import Any, Literal

from entropy_core.comparison.means import LEVEL

Basis = Literal["documents", "units", "stretches", "tokens"]


@dataclass(frozen=True)
class Group:
    """One group's mean, with its 95% interval."""

    name: Any
    documents: int  # of those given, how many were measured
    tokens: int
    value: float
    low: float
    high: float
    # What the test saw: a value for each document, larger unit or stretch, and what that is called.
    observations: tuple[float, ...] = field(repr=False)
    labels: tuple[str, ...] = field(repr=False)
    # A value and a name for each document given, in their order; NaN for one that was left out.
    values: tuple[float, ...] = field(repr=False)
    names: tuple[str, ...] = field(repr=False)


@dataclass(frozen=True, slots=True)
class GroupDifference:
    """`first` minus `second`. The interval and p allow for the number of pairs."""

    first: Any
    second: Any
    value: float
    low: float
    high: float
    p: float

    @property
    def significant(self) -> bool:
        return self.p < LEVEL

    def upright(self) -> "GroupDifference":
        """The same, with the higher group first."""
        if self.value >= 0:
            return self
        return GroupDifference(self.second, self.first, -self.value, -self.high, -self.low, self.p)


@dataclass(frozen=True)
class GroupComparison:
    measure: str
    unit: str  # of the values: "nats", "bits", "tokens", or empty for a ratio
    length: int  # tokens in the windows or subsamples that were measured
    ordered: bool  # windows if so, and otherwise subsamples
    basis: Basis  # what one observation is
    paired: bool
    p: float  # of the one test that all groups are alike
    groups: tuple[Group, ...]
    differences: tuple[GroupDifference, ...] = field(repr=False)
    warnings: tuple[str, ...]

    def worth_showing(self, most: int = 10) -> list[GroupDifference]:
        """Every pair of up to three groups, and otherwise the leading ones; each upright."""
        tested = [pair for pair in self.differences[:3] if pair.p == pair.p]
        return [
            pair.upright() for pair in (tested if len(self.groups) <= 3 else self.leading(most))
        ]

    def leading(self, most: int) -> list[GroupDifference]:
        """The clearest differences first: those that are significant, or else the nearest one."""
        tested = (pair for pair in self.differences if pair.p == pair.p)
        ranked = sorted(tested, key=lambda pair: (pair.p, -abs(pair.value)))
        return [pair for pair in ranked[:most] if pair.significant] or ranked[:1]
