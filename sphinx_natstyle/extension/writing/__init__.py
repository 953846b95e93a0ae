"""Each page's view as nodes, for the builder at hand."""
