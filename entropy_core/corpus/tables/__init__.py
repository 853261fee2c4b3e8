"""Delimiters, headers, and which column is what."""
