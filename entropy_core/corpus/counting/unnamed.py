"""Counts for types without names, held as a spectrum however many types there are."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, ValuesView
from itertools import accumulate, chain, repeat


class UnnamedCounts(Mapping[str, int]):
    """Maps "#1", "#2", ... to counts, from the highest down."""

    def __init__(self, spectrum: Mapping[int, int]) -> None:
        self.spectrum = dict(sorted(spectrum.items(), reverse=True))
        self._counts = list(self.spectrum)
        self._last_ranks = list(accumulate(self.spectrum.values()))

    def __len__(self) -> int:
        return self._last_ranks[-1]

    def __iter__(self) -> Iterator[str]:
        return (f"#{rank}" for rank in range(1, len(self) + 1))

    def __getitem__(self, name: str) -> int:
        if not (name[:1] == "#" and name[1:].isdecimal() and 1 <= int(name[1:]) <= len(self)):
            raise KeyError(name)
        return self._counts[bisect_left(self._last_ranks, int(name[1:]))]

    def values(self) -> ValuesView[int]:
        return _Values(self)


class _Values(ValuesView[int]):
    _mapping: UnnamedCounts

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(repeat(*entry) for entry in self._mapping.spectrum.items())
