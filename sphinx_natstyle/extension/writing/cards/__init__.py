"""Cards, which open an entry beside its citation: their data, script and formulas."""
