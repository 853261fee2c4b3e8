"""From paths, uploads and archives to decoded text."""
