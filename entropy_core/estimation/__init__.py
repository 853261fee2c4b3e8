"""From counts or documents to an estimate and its interval."""
