"""Works as CSL sees them, from CSL-JSON items and from .bib entries."""
