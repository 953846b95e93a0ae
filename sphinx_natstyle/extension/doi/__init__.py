"""Citing by DOI and checking references. Only a build that needs these imports them."""
