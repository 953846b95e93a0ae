"""A reader or a writer for each file format, and the conversions between their models."""
