"""The whole site: first its lists, then its citations, and then the links back to those."""

from collections.abc import Mapping

from ..lists import EntryText, LinkedText
from .bibliographies import Bibliography, make_bibliographies
from .citations import CitationResolver
from .inputs import SiteInputs
from .keys import KeyReader
from .nearest import ListedWork, NearestList
from .outline import Outline
from .records import Address, Page
from .repeats import repeats
from .selection import Selector
from .views import CitationView, EntryView, ListView, PageView, SiteWarning, heading_text


class Site:
    def __init__(self, pages: Mapping[str, Page], outline: Outline, inputs: SiteInputs) -> None:
        pages = {name: pages[name] for name in outline.rank if name in pages}
        self._options = inputs.options
        keys = KeyReader(inputs.database, (x.keyprefix for p in pages.values() for x in p.lists))
        made = list(make_bibliographies(pages, Selector(pages, outline, keys, inputs), inputs))
        self.bibliographies = {each.address: each for each in made}
        self.site_warnings = [
            SiteWarning(p, each.address, True) for each in made for p in each.warnings
        ]
        self.site_warnings += repeats(made)
        self.nearest = NearestList(made, outline, keys)
        self.citations = CitationResolver(pages, self.nearest, keys, inputs)
        cited = self.citations.site_views(self.site_warnings)
        citations = {
            name: [cited.get(Address(name, n), CitationView()) for n in range(len(page.citations))]
            for name, page in pages.items()
        }
        self._titles = {
            name: heading_text(page.title, page, citations[name]) or "<no title>"
            for name, page in pages.items()
        }
        self.views = {
            name: PageView(
                citations[name], [self._list(Address(name, n)) for n in range(len(page.lists))]
            )
            for name, page in pages.items()
        }

    def _list(self, address: Address) -> ListView:
        bibliography = self.bibliographies.get(address)
        if not bibliography:
            return ListView()
        formatted = bibliography.formatted
        texts = {key: bibliography.entry(key) for key in formatted.keys}
        cited = dict.fromkeys(key for text in texts.values() for _, key in text.body if key)
        return ListView(
            tuple(self._entry(bibliography, key, text) for key, text in texts.items()),
            formatted.layout,
            tuple(filter(None, map(bibliography.card, cited))),
        )

    def _entry(self, bibliography: Bibliography, key: str, text: EntryText) -> EntryView:
        formatted, record = bibliography.formatted, bibliography.record
        work = ListedWork(bibliography, key)
        backrefs: tuple[LinkedText, ...] = ()
        if bibliography.rules.links_within_page:
            backrefs = self.citations.backlinks.within_page(work)
        elif self._options.backrefs:
            backrefs = self.citations.backlinks.under_titles(work, self._titles)
        return EntryView(
            key,
            bibliography.anchors[key],
            text.label if record.kind == "citation" else (),
            tuple(
                LinkedText(piece, bibliography.link(to) if to else None) for piece, to in text.body
            ),
            backrefs,
            (formatted.index_term(key),) if record.is_indexed and not text.markup else (),
            text.heading,
            text.markup,
            bibliography.entry_links.get(key, ()),
        )
