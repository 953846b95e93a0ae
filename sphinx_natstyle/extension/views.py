"""What a page shows, as plain values: enough to write it, and to tell whether it has changed."""

from typing import NamedTuple

from ..compat.pybtex_lists import PybtexItem
from ..tex.rich import Rich


class Link(NamedTuple):
    docname: str
    anchor: str
    tooltip: str = ""


class Stretch(NamedTuple):
    text: Rich
    link: Link | None = None


class CitationView(NamedTuple):
    stretches: tuple[Stretch, ...]
    anchor: str = ""
    """Only if something links to it."""
    index_terms: tuple[str, ...] = ()


class UpstreamCitationView(NamedTuple):
    """A citation that one of sphinxcontrib-bibtex's reference styles prints."""

    works: tuple[tuple[str, PybtexItem, Link], ...]
    """Each with its key as it was cited."""
    anchor: str


class EntryView(NamedTuple):
    anchor: str
    label: Rich
    stretches: tuple[Stretch, ...]
    backrefs: tuple[Stretch, ...] = ()
    index_terms: tuple[str, ...] = ()


class PybtexEntryView(NamedTuple):
    anchor: str
    item: PybtexItem
    backrefs: tuple[str, ...]
    """The anchors of its citations on the same page."""


class ListView(NamedTuple):
    entries: tuple[EntryView, ...] = ()
    pybtex_entries: tuple[PybtexEntryView, ...] = ()


class PageView(NamedTuple):
    citations: list[CitationView | UpstreamCitationView]
    lists: list[ListView]

    def own(self) -> list[CitationView | EntryView]:
        """The citations and entries that we print, and sphinxcontrib-bibtex does not."""
        citations = [each for each in self.citations if isinstance(each, CitationView)]
        return [*citations, *(entry for each in self.lists for entry in each.entries)]
