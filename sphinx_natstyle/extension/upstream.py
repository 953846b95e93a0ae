"""The contact with sphinxcontrib-bibtex's internals, but for the nodes in `upstream_nodes`."""

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from docutils import nodes
from pybtex.database import BibliographyData
from pybtex.style import FormattedEntry
from sphinx.application import Sphinx
from sphinxcontrib import bibtex
from sphinxcontrib.bibtex import nodes as bibtex_nodes
from sphinxcontrib.bibtex.bibfile import BibData, BibFile, _make_ids, get_mtime
from sphinxcontrib.bibtex.citation_target import CitationTarget, parse_citation_targets
from sphinxcontrib.bibtex.directives import BibliographyDirective, BibliographyKey
from sphinxcontrib.bibtex.domain import BibtexDomain, Citation, _FilterVisitor
from sphinxcontrib.bibtex.foot_domain import BibtexFootDomain
from sphinxcontrib.bibtex.foot_roles import FootCiteRole
from sphinxcontrib.bibtex.plugin import find_plugin
from sphinxcontrib.bibtex.roles import CitationRef
from sphinxcontrib.bibtex.style.referencing import BaseReferenceStyle
from sphinxcontrib.bibtex.transforms import BibliographyTransform

from ..compat.bridge import pybtex_label, to_pybtex, to_richtext
from ..compat.pybtex_lists import PybtexItem, PybtexStyle
from ..database.entry import Entry
from ..natbib import commands
from ..reference import Reference
from ..styles.plainnat import plain_style
from ..tex import rich
from .library import Library

__all__ = [
    "BibData",
    "BibliographyDirective",
    "BibliographyKey",
    "BibtexDomain",
    "BibtexFootDomain",
    "Citation",
    "CitationRef",
    "CitationTarget",
    "FootCiteRole",
]

FILTER_ERRORS = (ValueError, TypeError, re.error)
_ANY_PYBTEX_STYLE = PybtexStyle(object)


def take_over(app: Sphinx) -> None:
    """Loads sphinxcontrib-bibtex, less its reading of the database and its making of lists."""
    app.setup_extension("sphinxcontrib.bibtex")
    for listener in app.events.listeners["builder-inited"]:
        if listener.handler is bibtex.builder_inited_cite:
            app.disconnect(listener.id)
            break
    app.registry.post_transforms.remove(BibliographyTransform)


def reference_style(name: str) -> BaseReferenceStyle:
    style: BaseReferenceStyle = find_plugin("sphinxcontrib.bibtex.style.referencing", name)()
    return style


def reads_alike(target: str, citation: commands.Citation | None) -> bool:
    """Whether sphinxcontrib-bibtex finds the same keys in a role's text as we do."""
    try:
        keys = [each.key for each in parse_citation_targets(target)]
    except (ValueError, RecursionError):
        return False
    return citation is not None and keys == [item.key for item in citation.items]


def bibliography_node(directive: BibliographyDirective) -> nodes.Element:
    """With the id that sphinxcontrib-bibtex would give it."""
    env, document = directive.env, directive.state.document
    count = (env.temp_data.get("bibtex_bibliography_count") or 0) + 1
    env.temp_data["bibtex_bibliography_count"] = count
    raw_id = env.config.bibtex_bibliography_id.format(bibliography_count=count)
    ids = _make_ids(env.docname, directive.lineno, set(document.ids), raw_id)
    node = bibtex_nodes.bibliography("", docname=env.docname, ids=ids)
    document.note_explicit_target(node, node)
    return node


def set_ids_aside(document: nodes.document, count: int) -> int:
    """Skips the ids that a node for every entry would take, and returns the number before them."""
    before = number = document.id_counter["id"]
    while count:
        number += 1
        count -= f"id{number}" not in document.ids
    document.id_counter["id"] = number
    return before


class _FilteredEntry:
    """An entry that is parsed only if the filter asks for a field."""

    def __init__(self, library: Library, key: str) -> None:
        self._library = library
        self.key = key
        self.type = library.database.type_of(key)

    @cached_property
    def fields(self) -> "_LowerCase":
        return _LowerCase(_ANY_PYBTEX_STYLE.entry(self._library.database, self.key).fields)

    @cached_property
    def persons(self) -> Any:
        return to_pybtex(_ANY_PYBTEX_STYLE.entry(self._library.database, self.key)).persons


class _LowerCase:
    def __init__(self, fields: Mapping[str, str]) -> None:
        self._fields = fields

    def get(self, name: str, default: str) -> str:
        return self._fields.get(name.lower(), default)


def passes_filter(tree: ast.AST, library: Library, key: str, docname: str, pages: set[str]) -> bool:
    """Raises one of FILTER_ERRORS."""
    visitor = _FilterVisitor(_FilteredEntry(library, key), docname, pages)  # type: ignore[no-untyped-call]
    return bool(visitor.visit(tree))


def as_pybtex_item(library: Library, reference: Reference, shows_label: bool) -> PybtexItem:
    """A work in one of our lists, for sphinxcontrib-bibtex's reference styles."""
    date = rich.plain(reference.year + reference.letter)
    entry = library.database.entry(reference.key, plain_style().dialect)
    entry = _citable(replace(entry, fields={**entry.fields, "year": date}))
    label = pybtex_label(reference, shows_label)
    formatted = FormattedEntry(entry.key, to_richtext(reference.body), label)
    return PybtexItem(entry, to_pybtex(entry), formatted)


def _citable(entry: Entry) -> Entry:
    """The reference styles cite a work that names nobody by its title, and fail if it has none."""
    return replace(entry, fields={"title": entry.key, **entry.fields})


class _Entries(Mapping[str, Any]):
    """The database as pybtex's entries, each made when it is asked for."""

    def __init__(self, library: Library) -> None:
        self._library = library

    def __getitem__(self, cited_as: str) -> Any:
        library = self._library
        key = library.database.find(cited_as)
        if key is None:
            raise KeyError(cited_as)
        name = library.default_style
        style = library.style(name) if library.is_pybtex_style(name) else None
        if isinstance(style, PybtexStyle):
            return to_pybtex(style.entry(library.database, key))
        return to_pybtex(_citable(library.database.entry(key, plain_style().dialect)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._library.database.keys_in())

    def __len__(self) -> int:
        return len(self._library.database.keys_in())


def bibdata(library: Library) -> BibData:
    """The database as footnote citations and other extensions expect to find it."""
    data = BibliographyData()
    data.entries = _Entries(library)
    files = {
        path: BibFile(get_mtime(path), dict.fromkeys(library.database.keys_in((str(path),))))
        for path in library.paths
    }
    return BibData(library.settings.encoding or "utf-8-sig", files, data)
