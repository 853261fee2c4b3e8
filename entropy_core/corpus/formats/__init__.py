"""One module for each format that is not a table: how to recognise it, and how to read it."""
