"""sphinxcontrib-bibtex's view of the `cite` domain, for its footnotes and for other extensions."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Protocol

from sphinxcontrib.bibtex.bibfile import BibData
from sphinxcontrib.bibtex.citation_target import CitationTarget
from sphinxcontrib.bibtex.directives import BibliographyKey
from sphinxcontrib.bibtex.domain import BibtexDomain, Citation
from sphinxcontrib.bibtex.roles import CitationRef

from ..database.store import Database
from ..lists import ListStyle
from ..problems import Problem
from ..site.records import Page
from ..site.resolving import Site
from .bibdata import bibdata
from .pybtex_lists import pybtex_item


class Host(Protocol):
    """What the extension lends to this package."""

    paths: Sequence[Path]
    database: Database
    default_style: ListStyle
    found_default_style: ListStyle | None
    pages: dict[str, Page]

    @property
    def site(self) -> Site: ...

    def note_footnote(self, keys: Iterable[str]) -> None: ...

    def report(self, problems: Iterable[Problem]) -> None: ...


class CompatibleDomain(BibtexDomain):
    project: Host

    def env_updated(self) -> Iterable[str]:
        """The site is resolved elsewhere."""
        return []

    @cached_property
    def bibdata(self) -> BibData:
        host = self.project
        return bibdata(
            host.database, host.paths, self.env.config.bibtex_encoding, host.found_default_style
        )

    @property
    def citation_refs(self) -> list[CitationRef]:
        return [
            CitationRef(
                use.automatic_id, docname, use.line, [CitationTarget(*i) for i in use.command.items]
            )
            for docname, page in self.project.pages.items()
            for use in page.citations
            if use.command
        ]

    @property
    def citations(self) -> list[Citation]:
        return [
            Citation(
                each.anchors[key],
                BibliographyKey(address.docname, each.record.id),
                each.record.keyprefix + key,
                *(item := pybtex_item(each.formatted, key, self.project.database)),
                item.formatted,
            )
            for address, each in self.project.site.bibliographies.items()
            for key in each.formatted.keys
        ]
