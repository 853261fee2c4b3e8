"""How each format is recognised and read."""
