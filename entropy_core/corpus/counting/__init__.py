"""Tokenising and tallying."""
