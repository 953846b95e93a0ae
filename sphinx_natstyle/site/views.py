"""What a page shows, as plain values: enough to write it, and to tell whether it has changed."""

from collections.abc import Sequence
from typing import NamedTuple

from ..lists import Layout, Markup, Stretch
from ..problems import Problem
from ..tex import rich
from ..tex.rich import Rich
from .records import Address, Heading


class CitationView(NamedTuple):
    stretches: tuple[Stretch, ...] = ()
    anchor: str = ""
    """Only if something links to it."""
    index_terms: tuple[str, ...] = ()
    note: tuple[Stretch, ...] = ()
    markup: Markup | None = None

    @property
    def text(self) -> Rich:
        return tuple(span for stretch in self.stretches for span in stretch.text)


class EntryView(NamedTuple):
    key: str
    anchor: str
    label: Rich
    stretches: tuple[Stretch, ...]
    backrefs: tuple[Stretch, ...] = ()
    index_terms: tuple[str, ...] = ()
    heading: Rich = ()
    markup: Markup | None = None


class ListView(NamedTuple):
    entries: tuple[EntryView, ...] = ()
    layout: Layout = Layout()


class PageView(NamedTuple):
    citations: Sequence[CitationView]
    lists: Sequence[ListView]


class Finding(NamedTuple):
    """A problem, with the citation or list at which it is reported if it names no file."""

    problem: Problem
    address: Address
    is_at_list: bool = False


def heading_text(heading: Heading, citations: Sequence[CitationView]) -> str | None:
    """None if a style lays one of its citations out itself, so that there is no text to give."""
    parts = [part if isinstance(part, str) else citations[part] for part in heading]
    if any(isinstance(part, CitationView) and part.markup for part in parts):
        return None
    return "".join(part if isinstance(part, str) else rich.plain(part.text) for part in parts)
