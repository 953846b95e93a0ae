"""The rules by which entries are mended, a file for each kind."""
