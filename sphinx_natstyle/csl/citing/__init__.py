"""Citations to their texts: positions, grouping and collapsing."""
