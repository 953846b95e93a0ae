"""Records of DOIs: the answers of the registries, and the file in which a project keeps them."""
