"""A methods paragraph and BibTeX, to copy into a paper."""

import math
import re
import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from entropy_core.corpus import Corpus
from entropy_core.corpus.options import FORMATS, TABLE_FORMATS
from entropy_core.estimation.clustered import DOMINATED, DocumentEstimate
from entropy_core.estimation.tokens import Estimate
from entropy_core.estimators import ESTIMATORS, method_keys
from entropy_core.recommendation import shortfall
from entropy_core.validation import nats_per_unit
from entropy_core.wording import counted, first_few, token_name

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
LAYER_NAMES = {"form": "word forms", "lemma": "lemmas", "tag": "part-of-speech tags"}
STEPS = {  # for the reading options that are said only when they are on
    "drop_numbers": "numbers were left out",
    "keep_spaces": "spaces were counted",
    "keep_addresses": "each web address was one word",
    "glottal_stop": "the apostrophe was a letter",
    "verbatim": "references and markup were counted too",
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
    if its method differs, unless the sample is too small to tell, which is said instead.
    """
    cut = f", omitting types seen fewer than {cut_at:,} times" if cut_at and cut_at > 1 else ""
    sentences = [
        f"We estimated the entropy of the {token_name(unit, ngram)} distribution (N = {tokens:,}, "
        f"{counted(types, 'type')}{cut}) at {_result(estimate, base)}, using "
        f"{_method(estimate.method, k, alpha)}.",
        _independence(estimate, base),
    ]
    if lacking := shortfall(tokens, types, (estimate.high - estimate.low) * nats_per_unit(base)):
        sentences.append(lacking)
    elif published is not None and published.method != estimate.method:
        how = " from the pooled counts" * (estimate.interval == "documents")
        method = _method(published.method, k, alpha)
        sentences.append(f"For comparison, {method} gave {_result(published, base)}{how}.")
    return (
        f"{' '.join(sentences)} Estimates were computed with entropy-core {version()}, following "
        "Arora, Meister and Cotterell (2022)."
    )


def how_counted(corpus: Corpus) -> str:
    """What was counted and how: speakers, layer, tokenising and case. It holds the user's names."""
    options, files = corpus.options, corpus.files
    formats = corpus.format.split(", ")
    layer = LAYER_NAMES.get(options.layer, f"values of {options.layer}")
    annotated = any(file.layers for file in files)
    listed = set(formats) <= set(TABLE_FORMATS)
    what = f"{token_name(corpus.unit)}s" if listed else layer
    if options.characters:
        what = "characters (grapheme clusters)" + f" of {layer}" * (options.layer != "form")
    if corpus.ngram > 1:
        what = f"overlapping {corpus.ngram}-grams of {what}"
    column = list(dict.fromkeys(file.column for file in files if file.header and file.column))
    tiers = sorted({tier for file in files for tier in file.tiers_read})
    if tiers:
        noun = ("speaker" if "chat" in formats else "tier") + "s" * (len(tiers) > 1)
        what += f" from the {noun} {first_few(tiers, 8)}"
    elif column:
        what += f" from the column {first_few(column)}"
    source = f"{counted(len(files), 'file')} ({', '.join(FORMATS[name] for name in formats)})"
    if listed:
        steps = ["items were taken as they stood"]
    else:
        steps = [] if options.characters else [_tokenising(corpus, annotated)]
        steps.append(f"punctuation was {'kept' if _keeps_marks(corpus, annotated) else 'left out'}")
        if options.layer in ("form", "lemma", "head_lemma"):
            folded = "text was lower-cased" + " by Turkish rules" * options.turkish
            steps.append("case was kept" if options.keep_case else folded)
    steps += [step for option, step in STEPS.items() if getattr(options, option, False)]
    if options.sample_size:
        steps.append(f"rates were scaled to {counted(options.sample_size, 'token')}")
    done = "; ".join(steps)
    return f"We counted {what} in {source}. {done[0].upper()}{done[1:]}."


def _tokenising(corpus: Corpus, annotated: bool) -> str:
    if annotated:
        return "tokens were those of the annotation"
    if corpus.options.split_on_spaces:
        return "words were split at spaces"
    return "a word was a run of letters or digits, with any apostrophes and hyphens inside it"


def _keeps_marks(corpus: Corpus, annotated: bool) -> bool:
    options = corpus.options
    whole = options.split_on_spaces and not (annotated or options.characters)
    return options.keep_punctuation or whole


def _independence(estimate: Estimate, base: float | None) -> str:
    if not isinstance(estimate, DocumentEstimate) or estimate.basis == "tokens":
        return "Tokens were treated as independent draws."
    if estimate.basis == "stretches":
        text = "this text" if estimate.documents == 1 else "these two texts"
        return (
            "The interval allows for variation between consecutive stretches, and the figure "
            f"describes {text}, not an author or a language."
        )
    return (
        f"The figure is for the population from which the {estimate.documents:,} documents were "
        f"drawn: it includes {estimate.shift:.{_decimals(estimate)}f} {unit_name(base)} for the "
        "clustering of tokens within documents (a correction that is not peer-reviewed), and its "
        "interval is from a jackknife over documents, widened for remaining bias."
        + "".join(f" {caution}" for caution in estimate.warnings if caution.startswith(DOMINATED))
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
    digits = _decimals(estimate)
    low, high = f"{estimate.low:.{digits}f}", f"{estimate.high:.{digits}f}"
    span = f"{low} to {high}" if math.isfinite(estimate.high) else f"from {low}, no upper bound"
    kind = {"documents": "document-level", "stretches": "stretch-level"}.get(estimate.interval)
    return (
        f"{estimate.value:.{digits}f} {unit_name(base)} (95% {kind or estimate.interval} interval "
        f"{span})"
    )


def _decimals(estimate: Estimate) -> int:
    """Enough to tell the ends of the interval apart."""
    width = estimate.high - estimate.low
    return min(max(1 - math.floor(math.log10(width)), 2), 6) if 0 < width < math.inf else 2


def unit_name(base: float | None) -> str:
    return {None: "nats", math.e: "nats", 2: "bits"}.get(base) or f"units of base {base:g}"


def version() -> str:
    try:
        return metadata.version("entropy-core")
    except metadata.PackageNotFoundError:  # run from a checkout that was never installed
        project = Path(__file__).parents[1] / "pyproject.toml"
        return tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]
