"""`entropy-core simulate`: each estimator's errors by sample size."""

import argparse

from entropy_core import distributions
from entropy_core.cli import options
from entropy_core.cli.output import print_json, print_table, progress_bar, warn
from entropy_core.cli.reading import add_reading_options, read_from_arguments
from entropy_core.datasets import LANGUAGES
from entropy_core.estimators import PAPER_METHODS
from entropy_core.simulation.errors import simulate
from entropy_core.simulation.truths import Truth, corpus_truth, language_truth

SHAPES = {
    "zipf": ("k", "exponent", "shift"),
    "dirichlet": ("k", "concentration"),
    "uniform": ("k",),
}


def register(commands: options.Commands) -> None:
    parser = commands.add_parser(
        "simulate",
        help="bias, variance, MAB and MSE by N, for a distribution or a corpus",
        description="Draw samples from a known truth and measure each estimator's errors. "
        "The truth is a corpus, a bundled language or a distribution (by default, Zipf).",
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="a corpus to take as the truth")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("--distribution", choices=SHAPES)
    source.add_argument("--language", choices=LANGUAGES, type=str.capitalize)
    parser.add_argument("--k", type=options.whole, help="number of types (default: 1000)")
    parser.add_argument("--exponent", type=float, help="Zipf's exponent (default: 1)")
    parser.add_argument("--shift", type=float, help="Mandelbrot's shift of rank (default: 0)")
    parser.add_argument("--concentration", type=float, help="the Dirichlet's (default: 1)")
    options.add_experiment(parser, sizes=(10, 100, 1000, 10_000), repeats=200)
    options.add_methods(parser, PAPER_METHODS)
    parser.add_argument("--coverage", action="store_true", help="also test the 95%% intervals")
    options.add_alpha(parser)
    options.add_bits(parser)
    options.add_json(parser)
    add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    truth, cautions = _truth(args)
    cautions += truth.notes(args.methods) + truth.warnings(args.sizes)
    with progress_bar("Simulating") as progress:
        result = simulate(
            truth.distribution,
            args.sizes,
            repeats=args.repeats,
            methods=args.methods,
            seed=args.seed,
            know_k=args.know_k,
            alpha=args.alpha,
            base=args.base,
            coverage=args.coverage,
            progress=progress,
        )
    for caution in cautions:
        warn(caution)
    unit, rows = options.unit_name(args), result.rows()
    if args.json:
        print_json({"unit": unit, "entropy": result.entropy, "rows": rows, "warnings": cautions})
        return
    print(f"{truth.name}, K = {truth.distribution.k:,}: true entropy {result.entropy:.4f} {unit}")
    print(f"Errors in {unit} (variance and mse: squared); _se is the Monte Carlo standard error.\n")
    print_table(list(rows[0]), [list(row.values()) for row in rows])


def _truth(args: argparse.Namespace) -> tuple[Truth, list[str]]:
    if args.files and (args.language or args.distribution):
        raise ValueError("give one truth: files, --language or --distribution")
    family = None if args.files or args.language else args.distribution or "zipf"
    names = ("k", "exponent", "shift", "concentration")
    shape = {name: getattr(args, name) for name in names if getattr(args, name) is not None}
    for name in shape:
        if name not in SHAPES.get(family or "", ()):
            raise ValueError(f"--{name} does not apply to {family or 'a corpus or language'}")
    if family:
        return Truth(family, getattr(distributions, family)(**{"k": 1000} | shape)), []
    if args.language:
        return language_truth(args.language), []
    corpus = read_from_arguments(args, args.files)
    return corpus_truth(corpus.name, corpus.counts), list(corpus.warnings)
