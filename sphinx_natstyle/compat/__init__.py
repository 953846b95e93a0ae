"""All that exists for the sake of pybtex's styles and sphinxcontrib-bibtex."""
