"""Puts each page's citations and lists in their places, just before it is written."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

from ...site.records import Address, CitationRecord, ListRecord
from ...site.views import ListView
from ..project import Project, project_of
from ..reading.marks import MARK, enclosing_block, marked
from .nodes import LatexMarkup
from .writer import Writer, close_up


class CitationTransform(SphinxPostTransform):
    default_priority = 5  # Before Sphinx resolves references.

    def run(self, **kwargs: Any) -> None:
        self._project = project = project_of(self.env)
        self._next_number = 1
        self._writer = Writer(project.builder, self.env.docname)
        for node in marked(self.document):
            address = node[MARK]
            if not isinstance(address, Address):
                del node[MARK]  # In text that is never shown, such as a substitution's definition.
                if isinstance(node.parent, addnodes.pending_xref):
                    node.parent.replace_self(node)
            elif isinstance(node, nodes.inline):
                self._place_citation(node, address)
            else:
                record = project.pages[address.docname].lists[address.number]
                view = project.site.views[address.docname].lists[address.number]
                node.replace_self(self._list(view, record, address.docname))

    def _place_citation(self, mark: nodes.inline, address: Address) -> None:
        view = self._project.site.views[address.docname].citations[address.number]
        node = mark.parent if isinstance(mark.parent, addnodes.pending_xref) else mark
        parent = node.parent
        if not view.markup:
            close_up(node, view)
        if not (view.markup or view.stretches):
            parent.remove(node)
            if _is_blank(parent):
                parent.parent.remove(parent)
        elif not view.markup or node is not mark:
            citation = self._writer.citation(view, node, address.docname, self._may_link(parent))
            parent.replace(node, citation)
            if self._writer.is_latex:
                _move_marks_out_of_title(citation)

    def _may_link(self, node: nodes.Element) -> bool:
        """Links do not nest, and LaTeX reuses a title in its contents and running heads."""
        while isinstance(node, nodes.Inline) and not isinstance(node, nodes.reference):
            node = node.parent
        if isinstance(node, nodes.title) and isinstance(node.parent, nodes.section):
            return not (self._writer.is_latex or "refid" in node)
        return not isinstance(node, nodes.reference)

    def _list(self, view: ListView, record: ListRecord, docname: str) -> nodes.Element:
        count = len(view.entries)
        node: nodes.Element
        if record.kind == "enumerated":
            start = record.start if record.start >= 1 else self._next_number
            self._next_number = start + count
            node = nodes.enumerated_list(enumtype=record.enumtype, start=start)
        else:
            node = nodes.bullet_list() if record.kind == "bullet" else nodes.container()
        if not count:
            return nodes.target()
        if record.kind == "citation" and not view.entries[0].markup:
            numbered = ["natstyle-numbered"] if view.entries[0].label else []
            node["classes"] += ["natstyle-references", *numbered]
        node.extend(self._writer.entries(view, docname, record.kind))
        return node


def lone_citation(project: Project, record: CitationRecord, docname: str) -> nodes.Element:
    view, problems = project.site.citations.lone_view(docname, record)
    project.report(p._replace(source=record.source, line=record.line) for p in problems)
    return Writer(project.builder, docname).citation(view, addnodes.pending_xref(), docname)


def _move_marks_out_of_title(citation: nodes.Element) -> None:
    """LaTeX sets a section's title several times, and its anchors and index entries with it."""
    title = enclosing_block(citation)
    if isinstance(title, nodes.title) and isinstance(title.parent, nodes.section):
        for mark in [each for each in citation if isinstance(each, LatexMarkup | addnodes.index)]:
            citation.remove(mark)
            title.parent.insert(1, mark)


def _is_blank(node: nodes.Element) -> bool:
    """A paragraph that held only `:nocite:`."""
    is_empty = all(isinstance(child, nodes.Text) and not child.strip() for child in node.children)
    return is_empty and isinstance(node, nodes.paragraph) and not node["ids"]


def setup(app: Sphinx) -> None:
    app.add_post_transform(CitationTransform)
