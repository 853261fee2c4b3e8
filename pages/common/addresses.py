"""The bundled addresses as a truth to sample from, prepared once for all visitors."""

from functools import cache

from entropy_core.datasets import addresses
from entropy_core.simulation.populations import Population


@cache
def addresses_population() -> Population:
    return Population.of(addresses())
