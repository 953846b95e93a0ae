"""Views as docutils nodes, for the builder at hand."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import cast

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.errors import NoUri

from ...docutils_nodes import span_nodes
from ...lists import Link, Stretch
from ...site.views import CitationView, EntryView, ListView
from ...tex import rich
from ...tex.rich import Rich, Span
from . import latex
from .index import index_entries
from .nodes import RepeatedNames


class Writer:
    def __init__(self, builder: Builder, docname: str) -> None:
        self._builder = builder
        self._docname = docname
        self._is_html = builder.format == "html"
        self.is_latex = builder.format == "latex"
        self._uris: dict[str, str] = {}

    def citation(
        self, view: CitationView, origin: nodes.Element, docname: str, linked: bool = True
    ) -> nodes.Element:
        if view.markup:
            page = origin.get("refdoc", docname)
            return cast("nodes.Element", view.markup.node(self._builder, page, view))
        stretches = view.stretches if linked else [Stretch(each.text) for each in view.stretches]
        node = nodes.inline(origin.rawsource, classes=["natstyle-citation"])
        if isinstance(origin, addnodes.pending_xref):
            node["classes"].append("bibtex-citation")
        if view.anchor and not _is_copy(origin):
            self._anchor(node, view, docname)
        node += self._stretches(stretches)
        return node

    def entries(self, view: ListView, docname: str, kind: str) -> list[nodes.Element]:
        if laid_out := [x.markup.node(self._builder, docname, x) for x in view.entries if x.markup]:
            return laid_out
        paragraphs = [self._entry(entry, docname) for entry in view.entries]
        if kind != "citation":
            return [nodes.list_item("", paragraph) for paragraph in paragraphs]
        if self.is_latex:
            labels = [self._text(each.label) for each in view.entries]
            return latex.reference_list(labels, paragraphs)
        return list(paragraphs)

    def _entry(self, view: EntryView, docname: str) -> nodes.paragraph:
        node = nodes.paragraph(classes=["natstyle-entry"])
        self._anchor(node, view, docname)
        content = self._stretches(view.stretches)
        if view.backrefs:
            backrefs = self._stretches([Stretch(rich.text(" ")), *view.backrefs])
            content.append(nodes.inline("", "", *backrefs, classes=["natstyle-backrefs"]))
        if view.label and not self.is_latex:
            label = nodes.inline("", "", *self._text(view.label), classes=["natstyle-label"])
            content = [
                label,
                nodes.Text(" "),
                nodes.inline("", "", *content, classes=["natstyle-body"]),
            ]
        node += content
        return node

    def _anchor(self, node: nodes.Element, view: CitationView | EntryView, docname: str) -> None:
        if self.is_latex:
            node += latex.anchor(Link(docname, view.anchor))
        elif self._builder.format == "texinfo":
            node += nodes.target(ids=[view.anchor])
        else:
            node["ids"].append(view.anchor)
        if view.index_terms and not self._is_html:
            node += addnodes.index(entries=index_entries(view), inline=True)

    def _stretches(self, stretches: Iterable[Stretch]) -> list[nodes.Node]:
        result: list[nodes.Node] = []
        for text, link in stretches:
            result += self._linked(link, self._text(text)) if link else self._text(text)
        return result

    def _text(self, text: Rich) -> list[nodes.Node]:
        result: list[nodes.Node] = []
        for url, spans in groupby(text, key=lambda span: span.url):
            content = [node for span in spans for node in self._span(span)]
            if url:
                content = latex.breakable(content, url) if self.is_latex else content
                content = [nodes.reference("", "", *content, refuri=url)]
            result += content
        return result

    def _span(self, span: Span) -> Sequence[nodes.Node]:
        if span.kind == rich.DASH and self._is_html:
            return [RepeatedNames("", span.text, authors=span.in_words)]
        return span_nodes(span)

    def _linked(self, link: Link, content: list[nodes.Node]) -> list[nodes.Node]:
        if self.is_latex:
            return latex.link(link, content)
        node = nodes.reference("", "", *content, internal=True)
        is_here = link.docname == self._docname or self._builder.name == "singlehtml"
        if is_here and self._builder.format != "texinfo":
            node["refid"] = link.anchor
        elif (uri := self._uri(link.docname)) is not None:
            node["refuri"] = f"{uri}#{link.anchor}"
        else:
            return content
        if link.tooltip:
            node["reftitle"] = link.tooltip
        return [node]

    def _uri(self, docname: str) -> str | None:
        if docname not in self._uris:
            try:
                self._uris[docname] = self._builder.get_relative_uri(self._docname, docname)
            except NoUri:
                return None
        return self._uris[docname]


def _is_copy(node: nodes.Element) -> bool:
    """Inside a link, as in a table of contents, where the anchor would be a second one."""
    return isinstance(node.parent, nodes.reference)


def close_up(node: nodes.Element, view: CitationView) -> None:
    """Takes away the space that reST needs before a superscript, or before what prints nothing."""
    if view.stretches and not view.stretches[0].text[0].font & rich.SUPER:
        return
    siblings = node.parent.children
    at = next(index for index, sibling in enumerate(siblings) if sibling is node)
    following = siblings[at + 1].astext() if at + 1 < len(siblings) else " "
    if not view.stretches and following[:1].isalnum():
        return
    if at and isinstance(before := siblings[at - 1], nodes.Text):
        node.parent[at - 1] = nodes.Text(str(before).rstrip(" \n\u00a0"))
    elif (
        not at and not view.stretches and len(siblings) > 1 and isinstance(siblings[1], nodes.Text)
    ):
        node.parent[1] = nodes.Text(str(siblings[1]).lstrip())
