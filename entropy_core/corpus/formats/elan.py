"""ELAN's annotation files (.eaf), read as a stream: only the labels and their times are held."""

from array import array
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from entropy_core.corpus.files.text_file import TextFile
from entropy_core.corpus.formats.pieces import Piece
from entropy_core.corpus.formats.tiers import Tier, read_tiers
from entropy_core.corpus.formats.xml_stream import root_of, xml_events

_DEEPEST = 20  # annotations that refer to annotations


def recognise(file: TextFile) -> bool:
    return root_of(file) == "ANNOTATION_DOCUMENT"


def read(file: TextFile) -> Iterator[Piece]:
    tiers: list[Tier] = []
    labelled: list[array[int]] = []  # each tier's annotations that have a label
    timeline, value, name = _Timeline(), None, ""
    for kind, item, attributes in xml_events(file, file.blocks()):
        get = attributes.get
        if kind == "text":
            value = None if value is None else value + item
        elif kind == "end":
            if value and tiers and not value.isspace():
                tiers[-1].labels.append(value.strip())
                labelled[-1].append(hash(name))
            value = None
        elif item == "ANNOTATION_VALUE":
            value = ""
        elif item == "TIME_SLOT":
            timeline.add(get("TIME_SLOT_ID", ""), time=get("TIME_VALUE", ""))
        elif item in ("ALIGNABLE_ANNOTATION", "REF_ANNOTATION"):
            name, parent = get("ANNOTATION_ID", ""), get("ANNOTATION_REF", "")
            timeline.add(name, get("TIME_SLOT_REF1", parent), get("TIME_SLOT_REF2", parent))
        elif item == "TIER":
            type_, dependent = get("LINGUISTIC_TYPE_REF", ""), "PARENT_REF" in attributes
            tiers.append(Tier(get("TIER_ID", ""), type_, dependent, get("PARTICIPANT", "")))
            labelled.append(array("q"))
    for tier, times in zip(tiers, timeline.spans(labelled), strict=True):
        tier.times = times
    del timeline, labelled
    yield from read_tiers(file, tiers)


class _Timeline:
    """Time slots and annotations, by the hashes of their names: a dict would outgrow the file."""

    def __init__(self) -> None:
        self._names, self._starts, self._ends = array("q"), array("q"), array("q")
        self._times, self._latest = array("d"), 0.0
        self.add("")

    def add(self, name: str, start: str = "", end: str = "", time: str | None = None) -> None:
        self._names.append(hash(name))
        self._starts.append(hash(start or name))
        self._ends.append(hash(end or name))
        if time and time.isdecimal():  # slots are in order, so one with no time has the last's
            self._latest = float(time)
        self._times.append(np.nan if time is None else self._latest)

    def spans(self, tiers: "list[array[int]]") -> Iterator[NDArray[Any]]:
        names = np.asarray(self._names)
        order = np.argsort(names)

        def rows(hashes: "array[int]") -> NDArray[Any]:
            found = order[np.searchsorted(names, hashes, sorter=order) % len(names)]
            return np.where(names[found] == hashes, found, 0)

        edges = [rows(self._starts), rows(self._ends)]
        for _ in range(_DEEPEST.bit_length()):  # each pass doubles how far references are followed
            edges = [edge[edge] for edge in edges]
        times = np.asarray(self._times)
        for own in map(rows, tiers):
            yield np.column_stack([times[edge[own]] for edge in edges])
