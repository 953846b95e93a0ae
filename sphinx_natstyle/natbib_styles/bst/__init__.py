"""A journal's own .bst file as a style."""
