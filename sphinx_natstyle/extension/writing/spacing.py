"""The text just before and after a citation."""

import re

from docutils import nodes

from ...site.views import CitationView
from ...tex import rich

_PUNCTUATION = re.compile(r"[.,;:!?…]+[”’»)]*")


def close_up(node: nodes.Element, view: CitationView) -> None:
    """Takes away the space that reST needs before a raised mark, or before what prints nothing."""
    if view.linked_texts and not view.linked_texts[0].text[0].font & rich.SUPER:
        return
    siblings, at = node.parent.children, node.parent.index(node)
    following = siblings[at + 1].astext() if at + 1 < len(siblings) else " "
    prints_nothing = not (view.linked_texts or view.note)
    if prints_nothing and following[:1].isalnum():
        return
    if at and isinstance(before := siblings[at - 1], nodes.Text):
        node.parent[at - 1] = nodes.Text(str(before).rstrip(" \n\u00a0"))
    elif not at and prints_nothing and len(siblings) > 1 and isinstance(siblings[1], nodes.Text):
        node.parent[1] = nodes.Text(str(siblings[1]).lstrip())


def take_following_punctuation(citation: nodes.Element) -> None:
    """A note's mark follows the full stop that a citation in brackets would precede."""
    parent, at = citation.parent, citation.parent.index(citation)
    following = parent[at + 1] if at + 1 < len(parent) else None
    if isinstance(following, nodes.Text) and (marks := _PUNCTUATION.match(following)):
        parent[at + 1] = nodes.Text(str(following)[marks.end() :])
        parent.insert(at, nodes.Text(marks[0]))


def give_way_to_punctuation(citation: nodes.Element) -> None:
    """A whole entry loses its full stop where the sentence goes on, or has one of its own."""
    following = citation.parent.children[citation.parent.index(citation) + 1 :][:1]
    if following and following[0].astext().startswith(tuple(".,;:)")):
        *_, last = citation.findall(nodes.Text)
        if last.endswith(".") and not isinstance(last.parent, nodes.math):
            at = max(at for at, child in enumerate(last.parent.children) if child is last)
            last.parent[at] = nodes.Text(str(last)[:-1])
