"""Every page's records to every page's view. Nothing here imports Sphinx, docutils or pybtex."""
