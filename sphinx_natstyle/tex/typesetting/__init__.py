"""TeX's own machinery, behind the reader: macros are expanded, and tokens set as spans."""
