"""The charts and sections of each page."""
