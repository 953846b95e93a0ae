"""Text on its way back to TeX, for files that real BibTeX and LaTeX read."""
