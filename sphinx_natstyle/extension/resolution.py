"""Resolves every citation and list of the site, once, into what each page shows."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache

from ..compat.pybtex_lists import PybtexItem
from ..natbib.citing import UNKNOWN, Citer, Work
from ..natbib.commands import EVERY_KEY, Citation, Item
from ..problems import LimitError, Problem, suggestion
from ..reference import Reference
from ..styles.base import unknown_command_message
from . import anchors, upstream
from .formatting import Formatter
from .library import Library
from .list_views import Backlinks, index_term, list_view
from .listing import Listing
from .records import Address, CitationRecord, Page
from .shelf import Held, Shelf
from .views import CitationView, ListView, PageView, Stretch, UpstreamCitationView


class Resolution:
    """`pages` come in reading order."""

    def __init__(
        self,
        library: Library,
        formatter: Formatter,
        shelf: Shelf,
        pages: Mapping[str, Page],
        is_shown: Callable[[tuple[str, ...]], bool],
        shows_backrefs: bool,
    ) -> None:
        self.shelf = shelf
        self.problems: list[Problem] = []
        self._library = library
        self._formatter = formatter
        self._shows_backrefs = shows_backrefs
        self._named_in_full: set[Held] = set()
        self._backlinks: Backlinks = defaultdict(list)
        self._suggestion = cache(self._nearest_key)
        styles = [record.style for page in pages.values() for record in page.lists]
        self._is_pybtex_site = all(map(library.is_pybtex_style, styles or [library.default_style]))
        self.views = {docname: PageView([], []) for docname in pages}
        for docname, page in pages.items():
            self.views[docname].citations.extend(
                self.cite(Address(docname, number), use, is_shown(use.conditions))
                for number, use in enumerate(page.citations)
            )

    def add_lists(self, pages: Mapping[str, Page], title_of: Callable[[str], str]) -> None:
        """A step of its own, because links back show pages' titles, which may hold citations."""
        for docname, page in pages.items():
            for number in range(len(page.lists)):
                listing = self.shelf.listings.get(Address(docname, number))
                titles = title_of if self._shows_backrefs else None
                view = list_view(listing, self._backlinks, titles) if listing else ListView()
                self.views[docname].lists.append(view)

    def cite(
        self, address: Address, use: CitationRecord, is_shown: bool = True
    ) -> CitationView | UpstreamCitationView:
        if not use.citation:
            self._warn(
                use, "natstyle.malformed_role", f"malformed citation `{use.text}`: {use.fault}"
            )
            return CitationView((Stretch(UNKNOWN),))
        items = list({item.key.lower(): item for item in use.citation.items}.values())
        held = [self.shelf.nearest(address.docname, use, item.key) for item in items]
        listings = [each[0] for each in held if each]
        is_pybtex = all(each.is_pybtex for each in listings) if listings else self._is_pybtex_site
        if use.upstream_role and (is_pybtex or self._library.settings.has_reference_style):
            self._note_backlinks(address, use.upstream_id, held)
            return self._upstream_view(address, use, items, held)
        if not is_shown:
            return CitationView(())
        try:
            return self._natbib_view(address, use, use.citation, items, held)
        except LimitError as error:
            self._warn(use, "natstyle.limit", f"citation refused: {error}")
            return CitationView((Stretch(UNKNOWN),))

    def _natbib_view(
        self,
        address: Address,
        use: CitationRecord,
        citation: Citation,
        items: list[Item],
        held: list[Held | None],
    ) -> CitationView:
        if citation.form.shows == "nothing":
            for item, each in zip(items, held, strict=True):
                if not each and item.key != EVERY_KEY:
                    self._unlisted(use, item)
            return CitationView(())
        works = [self._work(use, item, each) for item, each in zip(items, held, strict=True)]
        citer = next((each[0].citer for each in held if each), None) or self._default_citer()
        unknown: list[str] = []
        stretches = []
        for text, index in citer.cite(citation, works, unknown):
            each = None if index is None else held[index]
            stretches.append(Stretch(text, each[0].link(each[1]) if each else None))
        for command in unknown:
            self._warn(use, "natstyle.unknown_command", unknown_command_message(command))
        for item in items if citation.form.shows == "alias" else ():
            if item.key.lower() not in self._library.settings.aliases:
                self._warn(use, "natstyle.alias", f'natstyle_aliases has no alias for "{item.key}"')
        cited = [work.reference for work in works if work.reference and use.is_indexed]
        is_linked_to = self._shows_backrefs or any(each and each[0].is_pybtex for each in held)
        anchor = anchors.citation_anchor(address) if is_linked_to or cited else ""
        self._note_backlinks(address, anchor, held)
        return CitationView(
            tuple(stretches), anchor, tuple(index_term(citer, each) for each in cited)
        )

    def _work(self, use: CitationRecord, item: Item, held: Held | None) -> Work:
        if not held:
            return Work(item, self._unlisted(use, item))
        listing, key = held
        is_first = self._library.settings.natbib.longnamesfirst and held not in self._named_in_full
        if is_first:
            self._named_in_full.add(held)
        return Work(item, listing.reference(key), listing.positions[key], is_first)

    def _unlisted(self, use: CitationRecord, item: Item) -> Reference | None:
        key = self._library.database.find(item.key)
        if not key:
            message = f'could not find bibtex key "{item.key}"{self._suggestion(item.key)}'
            self._warn(use, "bibtex.key_not_found", message)
            return None
        self._warn(use, "bibtex.key_not_found", f'"{item.key}" is cited, but is in no bibliography')
        return self._formatter.unlisted(key)

    def _nearest_key(self, cited_as: str) -> str:
        return suggestion(cited_as, self._library.database.keys_in(), cutoff=0.4)

    def _default_citer(self) -> Citer:
        formatted = self._formatter.format(self._library.default_style, [])
        return self._library.citer(formatted.punctuation)

    def _upstream_view(
        self, address: Address, use: CitationRecord, items: list[Item], held: list[Held | None]
    ) -> UpstreamCitationView:
        found = [(item.key, *each) for item, each in zip(items, held, strict=True) if each]
        # sphinxcontrib-bibtex prints works in the order of the lists, those of this page first.
        found.sort(
            key=lambda f: (
                f[1].address.docname != address.docname,
                f[1].address,
                f[1].positions[f[2]],
            )
        )
        works = tuple(
            (cited_as, self.pybtex_item(listing, key), listing.link(key))
            for cited_as, listing, key in found
        )
        return UpstreamCitationView(works, use.upstream_id)

    def pybtex_item(self, listing: Listing, key: str) -> PybtexItem:
        if listing.formatted.pybtex_items is not None:
            return listing.formatted.pybtex_items[key]
        shows_labels = bool(listing.formatted.punctuation.numeric or listing.formatted.label_format)
        return upstream.as_pybtex_item(self._library, listing.reference(key), shows_labels)

    def _note_backlinks(self, address: Address, anchor: str, held: list[Held | None]) -> None:
        for each in held if anchor else ():
            if each:
                self._backlinks[(each[0].record.keyprefix + each[1]).lower()].append(
                    (address.docname, anchor, each[0])
                )

    def _warn(self, use: CitationRecord, kind: str, message: str) -> None:
        self.problems.append(Problem(kind, message, use.source, use.line))
