"""The sections of Best estimators."""
