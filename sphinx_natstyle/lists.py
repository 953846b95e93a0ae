"""The one interface between a style and the site.

A `ListStyle` makes a `FormattedList` of some works. The site decides which citations point to that
list, and the list writes them. natbib's styles, CSL's and pybtex's each implement this.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from .diagnostics import BuildWarning
from .natbib.commands import CiteCommand, CitedKey
from .reference import Reference
from .tex import rich
from .tex.rich import Rich


class Link(NamedTuple):
    docname: str
    anchor: str
    tooltip: str = ""


class NoteLink(Link):
    """Names a footnote, whose mark on the finished page replaces the linked text."""

    __slots__ = ()


class LinkedText(NamedTuple):
    text: Rich
    link: Link | None = None


class Markup(Protocol):
    """Content that a style turns into nodes itself. Its `repr` changes with all that it shows."""

    @property
    def text(self) -> str:
        """Returns its bare text."""

    def node(self, builder: Any, docname: str, view: Any) -> Any:
        """Makes its node, from Sphinx's builder, the page, and the citation's or entry's view."""


class Rules(NamedTuple):
    """What the site does differently for one kind of style."""

    counts_hidden: bool = False
    """Citations and lists count even where `only` hides them."""
    shares_works: bool = False
    """Lists without a scope share the site's works: they follow the site's order of citation, a
    repeated work or label is a warning, and a citation leads to the last list that has its work."""
    has_automatic_ids: bool = False
    """Entries are anchored by docutils' numbers, and an anchor that is taken is a warning."""
    links_within_page: bool = False
    """Entries link back to the citations on their page, and to no others."""


class ListRequest(NamedTuple):
    keys: Sequence[str]
    """As the database spells them, in order of first citation."""
    label_prefix: str = ""
    grows: bool = False
    """The list may take in the works that its entries refer to."""


class EntryText(NamedTuple):
    label: Rich
    """As the list shows it, with its brackets; empty if it shows none."""
    body: tuple[tuple[Rich, str], ...]
    """In pieces, each with the key of the work in this list that it links to, or nothing."""
    heading: Rich = ()
    """Stands before the entry."""
    markup: Markup | None = None


class Description(NamedTuple):
    """What a publication list is ordered and grouped by."""

    kind: str
    """Such as `article`, `chapter` or `other`."""
    year: int | None = None
    month: int = 0
    day: int = 0
    status: str = ""
    """What stands for the year of a work that is yet to appear, such as `In press`."""


class CitedWork(NamedTuple):
    item: CitedKey
    key: str
    """As the database spells it; empty if it has no such work."""
    list: "FormattedList | None"
    """None for an unknown key. A work that the site does not list comes in a list of its own."""
    link: Link | None = None
    """None unless the site lists it."""
    is_first: bool = False
    """No earlier citation has shown it, and the settings do not say to pretend that one has."""
    list_number: int = 0
    """Its list's place among those of the page that it links to."""
    is_on_earlier_page: bool = False
    """An earlier page cites the work itself, and not only its year, title or the like."""


class Note(NamedTuple):
    """A footnote. Only the finished page tells its number, so a style refers to it by a link."""

    place: int
    """Among all the footnotes of its page, in reading order, from 1."""
    link: NoteLink


class ResolvedCitation(NamedTuple):
    command: CiteCommand
    works: tuple[CitedWork, ...]
    """As written; one comes twice only with different notes. Some may be in other lists."""
    docname: str = ""
    number: int = 0
    """Its place among its page's shown citations, so a gap means that others came between."""
    may_be_note: bool = False
    """False where no footnote can stand, as in a footnote: a note style writes it in place."""
    note: Note | None = None
    """The footnote that it makes, or else the one that holds it."""
    cite_role: str = ""
    """Its name among the `:cite:` roles, if sphinxcontrib-bibtex can read it."""
    target: str = ""
    """Its text, as sphinxcontrib-bibtex reads it."""


class Typography(NamedTuple):
    """How a style's language sets the punctuation that follows a citation."""

    punctuation_in_quote: bool = False
    """A full stop or comma goes inside a closing quotation mark."""
    is_french: bool = False
    """A note's mark goes before the punctuation."""


class CitationText(NamedTuple):
    linked_texts: tuple[LinkedText, ...] = ()
    note: tuple[LinkedText, ...] = ()
    """The text of a footnote, whose mark follows the linked texts."""
    warnings: tuple[BuildWarning, ...] = ()
    """The site gives them their place, and reports unknown and unlisted works itself."""
    markup: Markup | None = None
    """Stands in place of the linked texts, and its `warnings` are complete."""
    is_sentence: bool = False
    """Its full stop gives way to any punctuation that follows."""
    typography: Typography = Typography()


class CitationWriter(ABC):
    @abstractmethod
    def cite(self, citations: Sequence[ResolvedCitation]) -> Sequence[CitationText]:
        """Writes each. They are one page's, in reading order, and no call changes another."""

    def makes_note(self, citation: ResolvedCitation) -> bool:
        """Tells whether the citation's text will have a footnote."""
        return False


class FormattedList(CitationWriter):
    keys: Sequence[str]
    """In the order of the list."""
    warnings: Sequence[BuildWarning] = ()
    """Those without a file are reported at the directive."""
    is_numeric: bool = False
    """A citation shows an entry's label, so it cannot point to a list that hides its labels."""
    is_hanging: bool = True

    @property
    def fingerprint(self) -> object:
        """Returns what tells it from any other list that its style makes from the same database."""
        return self.keys

    @abstractmethod
    def entry(self, key: str) -> EntryText: ...

    @abstractmethod
    def reference(self, key: str) -> Reference:
        """Returns the work's names, year, bare label and text, for all but this style."""

    @abstractmethod
    def describe(self, key: str) -> Description: ...

    @abstractmethod
    def title(self, key: str) -> Rich: ...

    @abstractmethod
    def rearranged(self, runs: Sequence[Sequence[str]]) -> "FormattedList":
        """Returns the works ordered and numbered as in these runs, none starting with a dash.

        Its entries have no headings, and have a body even where they have markup.
        """

    @abstractmethod
    def highlighted(self, key: str, names: str) -> EntryText:
        """Returns the entry with these people, written as in an `author` field, in bold."""

    def standalone(self, key: str) -> Rich:
        """Returns the entry for use away from the list: no label, and names for a dash."""
        return rich.spelt_out(tuple(span for text, _ in self.entry(key).body for span in text))

    def tooltip(self, key: str) -> str:
        spans = (span for text, _ in self.entry(key).body for span in text)
        return " ".join(rich.plain(spans).split())

    def index_term(self, key: str) -> str:
        work = self.reference(key)
        return f"{rich.plain(work.short_names)} ({rich.plain(work.year + work.letter)})"

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return {key: place for place, key in enumerate(self.keys)}


class ListStyle(ABC):
    rules: Rules = Rules()
    digest: str | None = None
    """Of all that defines the style; None if that cannot be told, so that nothing is cached."""

    @property
    def unwrapped(self) -> "ListStyle":
        """Returns the style itself, without the wrapper that gives it a fallback."""
        return self

    @abstractmethod
    def make_list(self, request: ListRequest) -> FormattedList:
        """Makes a list; of no keys, to cite works that are in none. Raises StyleError."""
