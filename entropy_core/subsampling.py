"""The public home of `settling`."""

from entropy_core.comparison.subsampling import settling

__all__ = ["settling"]
