"""Loading a visitor's files."""
