"""Loading a visitor's files. Pages import `upload` for corpora and `study_files` for the rest."""
