"""References for other programs: a .bib file, and a manuscript with real citation commands."""
