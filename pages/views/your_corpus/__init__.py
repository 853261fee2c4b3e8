"""The sections of Your corpus."""
