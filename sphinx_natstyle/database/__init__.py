""".bib files to entries, and the warnings found in them, each with its file and line."""
