"""A methods sentence and BibTeX, to copy into a paper."""

import math
import re
import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from entropy_core.estimation.tokens import Estimate
from entropy_core.estimators import ESTIMATORS, method_keys
from entropy_core.wording import counted, token_name

BIBLIOGRAPHY = Path(__file__).with_name("references.bib")
REFERENCES = {
    "mle": ("shannon1948",),
    "mm": ("miller1955",),
    "jack": ("zahl1977",),
    "ht": ("horvitz1952",),
    "cs": ("chao2003",),
    "ww": ("wolpert1995",),
    "nsb": ("nemenman2002",),
    "zhang": ("zhang2012",),
    "cwj": ("chao2013",),
    "grassberger": ("grassberger2003",),
    "shrink": ("hausser2009",),
    "pym": ("archer2014",),
    "lex": ("chao2013", "speer2022"),
}
ALWAYS_CITED = ("arora2022", "entropycore")
OWN_WORDING = {
    "mle": "the plug-in (maximum-likelihood) estimator",
    "jack": "the jackknife estimator (Zahl 1977)",
    "lex": (
        "the lex estimator, which is not peer-reviewed and adds to that of Chao, Wang and Jost "
        "(2013) a correction calibrated on word frequency lists (Speer 2022)"
    ),
}


def methods_sentence(
    estimate: Estimate,
    *,
    tokens: int,
    types: int,
    unit: str = "word",
    ngram: int = 1,
    k: int | None = None,
    base: float | None = None,
    alpha: float = 1.0,
    cut_at: int | None = None,
    published: Estimate | None = None,
) -> str:
    """What was measured and how, as plain text.

    `k`, `base` and `alpha` must be those that gave `estimate`. `published` is reported beside it
    if its method differs.
    """
    cut = f", omitting types seen fewer than {cut_at:,} times" if cut_at and cut_at > 1 else ""
    text = (
        f"We estimated the entropy of the {token_name(unit, ngram)} distribution (N = {tokens:,}, "
        f"{counted(types, 'type')}{cut}) at {_result(estimate, base)}, using "
        f"{_method(estimate.method, k, alpha)}."
    )
    if published is not None and published.method != estimate.method:
        method = _method(published.method, k, alpha)
        text += f" For comparison, {method} gave {_result(published, base)}."
    return (
        f"{text} Estimates treat tokens as independent draws and were computed with entropy-core "
        f"{version()}, following Arora, Meister and Cotterell (2022)."
    )


def bibtex(methods: str | Iterable[str]) -> str:
    """Entries for these methods, for the paper that this package follows, and for the package."""
    return references(key for method in method_keys(methods) for key in REFERENCES.get(method, ()))


def references(keys: Iterable[str]) -> str:
    """The entries of references.bib with these keys, then the paper's and the package's."""
    text = BIBLIOGRAPHY.read_text(encoding="utf-8").replace("VERSION", version())
    entries = {key: entry for entry, key in re.findall(r"(@\w+\{(\w+),.*?\n\})", text, re.DOTALL)}
    return "\n\n".join(entries[key] for key in dict.fromkeys([*keys, *ALWAYS_CITED])) + "\n"


def _method(key: str, k: int | None, alpha: float) -> str:
    estimator = ESTIMATORS[key]
    wording = OWN_WORDING.get(key, f"the {estimator.name} estimator ({estimator.source})")
    settings = []
    if "k" in estimator.takes and k is not None:
        settings.append(f"K = {k:,} possible types")
    if "alpha" in estimator.takes:
        settings.append(f"α = {alpha:g}")
    return f"{wording} with {' and '.join(settings)}" if settings else wording


def _result(estimate: Estimate, base: float | None) -> str:
    """The value and its interval, with enough decimals to tell the ends apart."""
    units = {None: "nats", math.e: "nats", 2: "bits"}.get(base) or f"units of base {base:g}"
    width = estimate.high - estimate.low
    digits = min(max(1 - math.floor(math.log10(width)), 2), 6) if 0 < width < math.inf else 2
    low, high = f"{estimate.low:.{digits}f}", f"{estimate.high:.{digits}f}"
    span = f"{low} to {high}" if math.isfinite(estimate.high) else f"from {low}, no upper bound"
    return f"{estimate.value:.{digits}f} {units} (95% {estimate.interval} interval {span})"


def version() -> str:
    try:
        return metadata.version("entropy-core")
    except metadata.PackageNotFoundError:  # run from a checkout that was never installed
        project = Path(__file__).parents[1] / "pyproject.toml"
        return tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]
