"""The sections of Groups."""
