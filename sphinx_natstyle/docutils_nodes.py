"""Rich text as plain docutils nodes, and back."""

from collections.abc import Callable, Iterator, Sequence

from docutils import nodes

from .tex import rich
from .tex.rich import Span

_FONT_NODES: Sequence[tuple[int, type[nodes.TextElement]]] = (
    (rich.MONO, nodes.literal),
    (rich.ITALIC, nodes.emphasis),
    (rich.BOLD, nodes.strong),
    (rich.SUPER, nodes.superscript),
    (rich.SUB, nodes.subscript),
)


def in_font(content: Sequence[nodes.Node], font: int) -> Sequence[nodes.Node]:
    if font & rich.SMALLCAPS:
        content = [nodes.inline("", "", *content, classes=["natstyle-smallcaps"])]
    for bit, node_class in _FONT_NODES:
        if font & bit:
            content = [node_class("", "", *content)]
    return content


def span_nodes(
    span: Span, text_nodes: Callable[[str], list[nodes.Node]] = lambda text: [nodes.Text(text)]
) -> Sequence[nodes.Node]:
    """Returns the span in its font, without its link."""
    if span.kind == rich.MATH:
        return [nodes.math("", span.text)]
    return in_font(text_nodes(span.text), span.font) if span.font else text_nodes(span.text)


def spans_of(node: nodes.Node, font: int = 0, url: str = "") -> Iterator[Span]:
    if isinstance(node, nodes.math):
        yield from _formula(node.astext(), font)
    elif not isinstance(node, nodes.Element):
        yield Span(node.astext(), font, url)
    elif not isinstance(node, nodes.raw):
        font |= sum(bit for bit, node_class in _FONT_NODES if isinstance(node, node_class))
        if "natstyle-smallcaps" in node["classes"]:
            font |= rich.SMALLCAPS
        for child in node.children:
            yield from spans_of(child, font, node.get("refuri", url))


def _formula(tex: str, font: int) -> rich.Rich:
    from .tex.maths import formula
    from .tex.tokens import tokenize

    return formula(tokenize(tex), font) or rich.text(tex, font)
