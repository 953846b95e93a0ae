"""Works to a list: sorting, telling like works apart, and writing the entries."""
