"""Each estimator's name, colour and marker, which are the same on every page."""

from collections.abc import Sequence
from typing import NamedTuple

from entropy_core.estimators import ESTIMATORS
from entropy_core.simulation.populations import DOCUMENT_LEVEL
from pages.common.labels import GLYPHS

NEUTRAL = "#808495"  # for the truth and other guides; it reads on light and on dark
ACCENT = "#2f86c5"
MISS = "#D55E00"
INK = "#5f6368"  # the plug-in's; the page's style turns its line the colour of the text

# Okabe and Ito's colours, then Tol's, less those that vanish on white or on black. Thirteen
# colours cannot all be told apart, so each estimator has its own marker too.
_COLOURS = (
    INK, "#E69F00", "#56B4E9", "#D55E00", "#009E73", "#CC79A7", "#1f6fd0", "#999933", "#44AA99",
    "#a9714b", "#CC6677", "#8f6fe0", "#EE3377",
)  # fmt: skip
_SHORTER = {"nsb": "NSB", "shrink": "James-Stein", "pym": "Pitman-Yor"}


class Style(NamedTuple):
    label: str
    colour: str
    marker: str


# What competes with the estimators of entropy from counts: key, name and style.
_OTHERS = {
    DOCUMENT_LEVEL: ("Document-level", Style("Document-level", "#b03fd6", "diamond-open")),
    "fade": ("Fade (ours)", Style("Fade (ours)", "#b03fd6", "square-open")),
    "hs": ("Hernández-Samengo", Style("HS", "#0f9bb0", "circle-open")),
}
_NAMES = {key: e.name for key, e in ESTIMATORS.items()} | {k: v[0] for k, v in _OTHERS.items()}
_STYLES = {
    key: Style(estimator.label, _COLOURS[i % len(_COLOURS)], list(GLYPHS)[i % len(GLYPHS)])
    for i, (key, estimator) in enumerate(ESTIMATORS.items())
} | {key: look for key, (_, look) in _OTHERS.items()}
LINE_WIDTHS = {"mle": 4.5, DOCUMENT_LEVEL: 3.5, "fade": 3.5}  # the others' is 2


def style(method: str) -> Style:
    return _STYLES[method]


def has_style(method: str | None) -> bool:
    return method in _STYLES


def short_name(method: str) -> str:
    """A name that fits at the end of a curve."""
    return _SHORTER.get(method) or _NAMES[method]


def full_name(method: str) -> str:
    """Such as "Chao-Shen (CS)": for a sentence beside a legend that has only the label."""
    name, label = _NAMES[method], style(method).label
    return name if label == name else f"{name} ({label})"


def label_key(methods: Sequence[str]) -> str:
    """What the labels stand for, as a sentence."""
    pairs = [(style(method).label, _NAMES[method]) for method in methods]
    key = "; ".join(f"{label}: {name}" for label, name in pairs if label != name)
    return key and f"{key}."


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"
