"""The table of estimators. One added here appears on every page and command."""

from collections.abc import Iterable

from entropy_core.estimators import coverage, lex, nsb, plugin, pym, wolpert_wolf
from entropy_core.estimators.estimator import Estimator

# fmt: off
ESTIMATORS: dict[str, Estimator] = {e.key: e for e in (
    Estimator("mle", "MLE", "Plug-in", "maximum likelihood", plugin.plug_in),
    Estimator("mm", "MM", "Miller-Madow", "Miller 1955", plugin.miller_madow, takes=("k",)),
    Estimator("jack", "JACK", "Jackknife", "Zahl 1977", plugin.jackknife),
    Estimator("ht", "HT", "Horvitz-Thompson", "Horvitz and Thompson 1952",
              coverage.horvitz_thompson),
    Estimator("cs", "CS", "Chao-Shen", "Chao and Shen 2003", coverage.chao_shen),
    Estimator("ww", "WW", "Wolpert-Wolf", "Wolpert and Wolf 1995", wolpert_wolf.wolpert_wolf,
              takes=("k", "alpha"), interval=wolpert_wolf.wolpert_wolf_interval),
    Estimator("nsb", "NSB", "Nemenman-Shafee-Bialek", "Nemenman, Shafee and Bialek 2002", nsb.nsb,
              takes=("k",), interval=nsb.nsb_interval, caveat=nsb.nsb_caveat),
    Estimator("zhang", "Zhang", "Zhang", "Zhang 2012", plugin.zhang),
    Estimator("cwj", "CWJ", "Chao-Wang-Jost", "Chao, Wang and Jost 2013", coverage.chao_wang_jost),
    Estimator("grassberger", "Grassberger", "Grassberger", "Grassberger 2003", plugin.grassberger),
    Estimator("shrink", "Shrink", "James-Stein shrinkage", "Hausser and Strimmer 2009",
              plugin.shrinkage, takes=("k",)),
    Estimator("pym", "PYM", "Pitman-Yor mixture", "Archer, Park and Pillow 2014", pym.pym,
              interval=pym.pym_interval, caveat=pym.pym_caveat, seconds=4e-4),
    Estimator("lex", "Lex", "Lex", "this project, not peer-reviewed", lex.lex, takes=("k",),
              interval=lex.lex_interval, interval_kind="calibrated", caveat=lex.lex_caveat),
)}
# fmt: on

PAPER_METHODS = ("mle", "mm", "jack", "ht", "cs", "ww", "nsb")


def lookup(method: str, name: str = "method") -> Estimator:
    """The estimator with this key, in any case."""
    if not isinstance(method, str) or method.lower() not in ESTIMATORS:
        raise ValueError(f"{name} must be one of {', '.join(ESTIMATORS)}; got {method!r}")
    return ESTIMATORS[method.lower()]


def method_keys(methods: str | Iterable[str]) -> tuple[str, ...]:
    """Checked keys, in the order given, each once."""
    names = [methods] if isinstance(methods, str) else list(methods)
    if not names:
        raise ValueError("methods must name at least one estimator")
    return tuple(dict.fromkeys(lookup(name, "methods").key for name in names))
