"""Citations and entries as the very nodes that sphinxcontrib-bibtex makes of them."""

from copy import copy
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes
from pybtex.richtext import BaseMultipartText
from sphinx.builders import Builder
from sphinxcontrib.bibtex.domain import BibtexDomain
from sphinxcontrib.bibtex.style.template import SphinxReferenceText
from sphinxcontrib.bibtex.transforms import node_text_transform

from ..site.views import CitationView, EntryView
from ..tex.links import link_target


class CitationMarkup:
    def __init__(self, text: Any, source: str) -> None:
        self._text = text
        self._source = source

    def __repr__(self) -> str:
        return repr(_described(self._text))

    def node(self, builder: Builder, docname: str, view: CitationView) -> nodes.inline:
        node = nodes.inline(self._source, classes=["bibtex-citation"])
        node["ids"] += [view.anchor] if view.anchor else []
        node += _linked_from(self._text, builder, docname).render(BibtexDomain.backend)
        return node


class EntryMarkup:
    def __init__(self, formatted: Any) -> None:
        self._formatted = formatted

    def __repr__(self) -> str:
        return repr(_described(self._formatted.text))

    def node(self, builder: Builder, docname: str, view: EntryView) -> nodes.Element:
        node: nodes.Element = nodes.list_item(ids=[view.anchor])
        if view.label:
            node = nodes.citation(ids=[view.anchor])
            node["backrefs"] = [each.link.anchor for each in view.backrefs if each.link]
            node += nodes.label("", self._formatted.label, support_smartquotes=False)
        node += BibtexDomain.backend.paragraph(self._formatted)
        node["docname"] = docname
        node_text_transform(node)
        unlink_unsafe_addresses(node)
        return node


def _described(text: Any) -> object:
    """All that pybtex's rich text holds, which its own `repr` does not give."""
    if not isinstance(text, BaseMultipartText):
        return [str(text), getattr(text, "info", ())]
    return [type(text).__name__, text.info, *map(_described, text.parts)]


def _linked_from(text: Any, builder: Builder, docname: str) -> Any:
    """A copy of the text, whose links know the builder and the page that they are on."""
    if not isinstance(text, BaseMultipartText):
        return text
    text = copy(text)
    text.parts = [_linked_from(part, builder, docname) for part in text.parts]
    if isinstance(text, SphinxReferenceText):
        text.info = (text.info[0]._replace(builder=builder, fromdocname=docname),)
    return text


def unlink_unsafe_addresses(root: nodes.Element) -> None:
    """pybtex links whatever a field holds. Relative addresses stay links, as sites rely on them."""
    for reference in list(root.findall(nodes.reference)):
        address = reference.get("refuri", "").strip()
        if urlsplit(address.partition("/")[0]).scheme and not link_target(address):
            reference.parent.replace(reference, reference.children[:])
