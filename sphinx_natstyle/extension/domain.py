"""The `cite` domain: it keeps each page's records, and has the site resolved after reading."""

from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from functools import cache, cached_property
from pathlib import Path
from typing import Any, ClassVar, cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import clean_astext

from ..digests import digest
from ..natbib.commands import MalformedCitationError, parse_citation
from . import headings, indexing, log, upstream
from .cache import CacheFile
from .collecting import collect
from .formatting import Formatter
from .library import Library
from .outline import Outline
from .records import Address, CitationRecord, Page
from .resolution import Resolution
from .roles import HAS_MARKS, TWINS, FamilyRole
from .shelf import Shelf
from .writing import Writer

FOOTNOTE_KEYS = "natstyle_footnote_keys"
"""In `env.temp_data`: the keys that the page cites in footnotes."""


class CiteDomain(upstream.BibtexDomain):
    data_version = 101
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}, "index_entries": {}}
    roles = dict.fromkeys(TWINS, FamilyRole())

    # Sphinx pickles a domain's data, but not the domain, so these stay out of the environment.
    builder: Builder
    library: Library
    resolution: Resolution

    @property
    def pages(self) -> dict[str, Page]:
        return cast("dict[str, Page]", self.data["pages"])

    def process_doc(self, env: BuildEnvironment, docname: str, document: nodes.document) -> None:
        if env.temp_data.get(HAS_MARKS):
            page = collect(document, docname, bool(env.config.natstyle_index))
            page = page._replace(footnote_keys=tuple(env.temp_data.get(FOOTNOTE_KEYS) or ()))
            self.pages[docname] = page._replace(read_under=self.read_under(page))

    def read_under(self, page: Page) -> str:
        """A digest of what reading the page took from outside its source."""
        library = self.library
        automatic = (each for each in page.lists if each.first_auto_id is not None)
        counts = [len(library.database.keys_in(each.bibfiles)) for each in automatic]
        footnotes = page.footnote_keys and (
            library.digest,
            library.style_digest(library.default_style),
        )
        return digest([self._upstream_settings, counts, footnotes])

    @cached_property
    def _upstream_settings(self) -> str:
        """These shape a page as it is read, but Sphinx does not read it again when they change."""
        return digest([each[:2] for each in self.env.config if each.name.startswith("bibtex_")])

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)
        self.data["index_entries"].pop(docname, None)

    def merge_domaindata(self, docnames: AbstractSet[str], otherdata: dict[str, Any]) -> None:
        self.pages.update(
            {name: page for name, page in otherdata["pages"].items() if name in docnames}
        )

    def env_updated(self) -> Iterable[str]:
        """`resolve` takes the place of sphinxcontrib-bibtex's."""
        return []

    def resolve(self, app: Sphinx) -> None:
        env, library = self.env, self.library
        outline = Outline(env.config.root_doc, env.toctree_includes, env.found_docs)
        pages = {name: self.pages[name] for name in outline.rank if name in self.pages}
        formatter = Formatter(library, CacheFile(Path(app.doctreedir), "lists"))

        @cache
        def is_shown(conditions: tuple[str, ...]) -> bool:
            try:
                return all(map(app.tags.eval_condition, conditions))
            except Exception:  # Sphinx reports the faulty expression, and keeps its content.
                return True

        is_one_page = app.builder.name == "singlehtml"
        shelf = Shelf(library, formatter, env.config, pages, outline, is_shown, is_one_page)
        resolution = Resolution(
            library, formatter, shelf, pages, is_shown, env.config.natstyle_backrefs
        )
        self.resolution = resolution
        headings.update(env, pages, resolution.views)
        resolution.add_lists(pages, lambda docname: clean_astext(env.titles[docname]))
        indexing.update(env, self.data["index_entries"], resolution.views)
        footnotes = [page.footnote_keys for page in pages.values() if page.footnote_keys]
        in_footnotes = [
            p for keys in footnotes for p in formatter.format(library.default_style, keys).problems
        ]
        formatter.save()
        problems = [*shelf.problems, *resolution.problems, *(p for p in in_footnotes if p.source)]
        log.report(problem for problem in problems if problem not in library.problems)
        if any(problem.kind == log.FATAL for problem in (*problems, *library.problems)):
            app.statuscode = 1

    def resolve_xref(  # type: ignore[override]
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: addnodes.pending_xref,
        contnode: nodes.Element,
    ) -> nodes.Element | None:
        """For a reference that no citation role made, such as `:any:`."""
        try:
            citation = parse_citation(TWINS.get(typ), target)
        except MalformedCitationError:
            return None
        role = typ if upstream.reads_alike(target, citation) else ""
        use = CitationRecord(
            citation, target, node.source or "", node.line or 0, upstream_role=role
        )
        view = self.resolution.cite(Address(fromdocname, -1), use)._replace(anchor="")
        xref = node.copy()
        xref.attributes.update(reftype=typ, reftarget=target, refdoc=fromdocname)
        return Writer(self, builder, fromdocname).citation(view, xref, fromdocname)

    def resolve_any_xref(  # type: ignore[override]
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: addnodes.pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, nodes.Element]]:
        if not any(self.resolution.shelf.holds(key.strip()) for key in target.split(",")):
            return []
        result = self.resolve_xref(env, fromdocname, builder, "p", target, node, contnode)
        return [] if result is None else [("p", result)]

    # sphinxcontrib-bibtex's view of the same data, for its footnotes and for other extensions.

    @cached_property
    def bibdata(self) -> upstream.BibData:
        return upstream.bibdata(self.library)

    @property
    def citation_refs(self) -> list[upstream.CitationRef]:
        return [
            upstream.CitationRef(
                use.upstream_id,
                docname,
                use.line,
                [upstream.CitationTarget(*i) for i in use.citation.items],
            )
            for docname, page in self.pages.items()
            for use in page.citations
            if use.citation
        ]

    @property
    def citations(self) -> list[upstream.Citation]:
        return [
            upstream.Citation(
                listing.anchors[key],
                upstream.BibliographyKey(address.docname, str(address.number)),
                listing.record.keyprefix + key,
                (item := self.resolution.pybtex_item(listing, key)).entry,
                item.formatted,
                item.formatted,
            )
            for address, listing in self.resolution.shelf.listings.items()
            for key in listing.formatted.keys
        ]


def domain_of(env: BuildEnvironment) -> CiteDomain:
    return cast("CiteDomain", env.get_domain("cite"))


def library_of(env: BuildEnvironment) -> Library:
    return domain_of(env).library


def _open_library(app: Sphinx) -> None:
    domain = domain_of(app.env)
    domain.reference_style = upstream.reference_style(app.config.bibtex_reference_style)
    domain.builder = app.builder
    domain.library = Library(app)
    log.report(domain.library.problems)


def setup(app: Sphinx) -> None:
    app.add_domain(CiteDomain, override=True)
    app.connect("builder-inited", _open_library)
