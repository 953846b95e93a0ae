"""A style's elements, compiled to functions that render one work."""
