"""The sections of Mutual information."""
