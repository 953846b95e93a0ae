"""sphinxcontrib-bibtex's domain, roles, nodes and hooks, as other code knows them."""
