"""Entropy estimation for linguistic data. docs/library.md lists the public interface."""

from entropy_core import distributions
from entropy_core.estimation.tokens import EntropyWarning, Estimate, estimate, estimate_many
from entropy_core.estimators import ESTIMATORS as _ESTIMATORS
from entropy_core.information.measures import (
    Association,
    association,
    conditional_entropy,
    mutual_information,
    normalized_mutual_information,
    variation_of_information,
)
from entropy_core.simulation.errors import simulate

METHODS = tuple(_ESTIMATORS)

__all__ = [
    "METHODS",
    "Association",
    "EntropyWarning",
    "Estimate",
    "association",
    "conditional_entropy",
    "distributions",
    "estimate",
    "estimate_many",
    "mutual_information",
    "normalized_mutual_information",
    "simulate",
    "variation_of_information",
]
