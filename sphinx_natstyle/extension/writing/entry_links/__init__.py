"""The links under an entry: its BibTeX, its abstract, addresses and downloads."""
