"""Gathers a page's citations and lists from its finished tree.

The tree is read, rather than the roles counted as they run, so that substitutions, translations and
discarded text are seen as the reader will see them.
"""

from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...site.anchors import AUTOMATIC_ID
from ...site.records import Address, CitationRecord, ListRecord, Page
from .marks import MARK, RESERVED_ID, IndexSwitch, Reservation, enclosing_block, marked, marks_of

_DOCSTRING = "docstring of "
_REGIONS = (nodes.section, addnodes.desc_content)
_HEADINGS = (nodes.title, nodes.caption, nodes.rubric)


def collect(document: nodes.document, env: BuildEnvironment) -> Page:
    return _Collector(document, env).page()


class _Collector:
    def __init__(self, document: nodes.document, env: BuildEnvironment) -> None:
        self._document = document
        self._env = env
        self._docname = env.docname
        self._is_indexed = bool(env.config.natstyle_index)
        self._citations: list[CitationRecord] = []
        self._lists: list[ListRecord] = []
        self._region_numbers: dict[object, int] = {}
        self._headings: dict[int, nodes.Element] = {}
        self._addresses: dict[int, Address] = {}
        """By the identity of the record that the role left."""
        self._contents: list[nodes.Element] = []
        self._used_ids: set[str] = set()
        self._conditions: list[str] = []
        self._searched: dict[int, int] = {}

    def page(self) -> Page:
        self._visit(self._document, (), ())
        for table in self._contents:
            for copy in marked(table):
                copy[MARK] = self._addresses.get(id(copy[MARK]), copy[MARK])
        headings = tuple(
            (id_, tuple(_heading_parts(heading)))
            for heading in self._headings.values()
            for id_ in (heading if isinstance(heading, nodes.rubric) else heading.parent)["ids"]
        )
        section = self._document.next_node(nodes.section)
        title = section and section.next_node(nodes.title)
        ids = sorted(filter(self._may_be_wanted, self._document.ids))
        return Page(
            tuple(self._citations),
            tuple(self._lists),
            tuple(_heading_parts(title)) if title else (),
            headings,
            tuple(ids),
            tuple(marks_of(self._env).footnote_keys),
            tuple(self._conditions),
        )

    def _may_be_wanted(self, id_: str) -> bool:
        is_like_ours = id_.startswith("cite-") or AUTOMATIC_ID.fullmatch(id_)
        return bool(is_like_ours or self._env.config.bibtex_cite_id)

    def _visit(
        self, parent: nodes.Element, regions: tuple[int, ...], only: tuple[str, ...]
    ) -> None:
        for node in parent.children[:]:
            if not isinstance(node, nodes.Element):
                continue
            record = node.attributes.get(MARK)
            if isinstance(record, CitationRecord):
                self._add_citation(node, record, regions, only)
            elif isinstance(record, ListRecord):
                self._add_list(node, record, regions, only)
            elif isinstance(node, IndexSwitch):
                self._is_indexed = node["on"]
                parent.remove(node)
            elif isinstance(node, nodes.topic) and "contents" in node["classes"]:
                self._contents.append(node)
            elif isinstance(node, _REGIONS):
                self._visit(node, (self._region(id(node)), *regions), only)
            elif isinstance(node, addnodes.only):
                self._conditions.append(node["expr"])
                self._visit(node, regions, (*only, node["expr"]))
            elif not isinstance(node, nodes.substitution_definition | nodes.system_message):
                self._visit(node, regions, only)

    def _region(self, identity: object) -> int:
        return self._region_numbers.setdefault(identity, len(self._region_numbers) + 1)

    def _add_citation(
        self,
        node: nodes.Element,
        record: CitationRecord,
        regions: tuple[int, ...],
        only: tuple[str, ...],
    ) -> None:
        node[MARK] = self._addresses[id(record)] = Address(self._docname, len(self._citations))
        block = enclosing_block(node)
        if isinstance(block, _HEADINGS):
            self._headings[id(block)] = block
        if _DOCSTRING in record.source:
            regions = (self._region(record.source), *regions)
        self._citations.append(
            record._replace(
                line=record.line + self._lines_before(record.text, block),
                automatic_id=self._automatic_id(node.parent),
                regions=regions,
                conditions=only,
                is_indexed=self._is_indexed,
            )
        )

    def _lines_before(self, text: str, block: nodes.Element) -> int:
        """A role is told the first line of its paragraph, not its own."""
        source = block.rawsource
        if "\n" not in source:
            return 0
        at = source.find(f"`{text}`", self._searched.get(id(block), 0))
        self._searched[id(block)] = at + 1
        return source.count("\n", 0, max(at, 0))

    def _automatic_id(self, node: nodes.Element) -> str:
        id_: str = node.get(RESERVED_ID, "")
        if id_ and (
            id_ in self._used_ids or not isinstance(self._document.ids.get(id_), Reservation)
        ):
            id_ = self._document.set_id(nodes.target())
        self._used_ids.add(id_)
        return id_

    def _add_list(
        self,
        node: nodes.Element,
        record: ListRecord,
        regions: tuple[int, ...],
        only: tuple[str, ...],
    ) -> None:
        node[MARK] = Address(self._docname, len(self._lists))
        if _DOCSTRING in record.source:
            regions = (self._region(record.source),)
        elif _has_own_heading(node):
            regions = regions[1:]
        self._lists.append(
            record._replace(
                region=regions[0] if regions else 0, conditions=only, is_indexed=self._is_indexed
            )
        )


def _has_own_heading(node: nodes.Element) -> bool:
    """The list is all there is under a heading such as "References", which is not its scope."""
    quiet = (nodes.title, nodes.rubric, nodes.Invisible, type(node))
    section = node.parent
    return isinstance(section, nodes.section) and all(
        isinstance(x, quiet) for x in section.children
    )


def _heading_parts(node: nodes.Element) -> Iterator[str | int]:
    for child in node.children:
        if not isinstance(child, nodes.Element):
            yield child.astext()
        elif MARK in child.attributes:
            yield child[MARK].number
        elif not isinstance(child, nodes.raw):
            yield from _heading_parts(child)
