"""econ.bst, the customisable style for economics."""
