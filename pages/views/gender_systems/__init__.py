"""The sections of Gender systems."""
