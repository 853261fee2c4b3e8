"""The sections of Learn."""
