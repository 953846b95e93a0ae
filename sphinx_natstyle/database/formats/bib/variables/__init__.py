"""CSL's variables from the fields of a .bib entry, a module for each group."""
