"""The two nodes that docutils lacks. Each is made only for the builder that knows it."""

from docutils import nodes


class RepeatedNames(nodes.Inline, nodes.TextElement):
    """For HTML: a dash, with the names that it stands for in `authors`."""


class LatexMarkup(nodes.Inline, nodes.Element):
    """For LaTeX: its `rawsource`, which unlike a `raw` node's is no part of the text."""
