"""Entries in order of first citation to References in the order of the list."""
