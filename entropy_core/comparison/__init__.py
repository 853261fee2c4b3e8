"""Corpora and groups side by side."""

from entropy_core.comparison.corpora import compare

__all__ = ["compare"]
