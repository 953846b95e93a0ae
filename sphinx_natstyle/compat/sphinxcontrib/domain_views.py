"""Our records and lists, in the shapes that sphinxcontrib-bibtex keeps in its domain."""

import ast
from collections.abc import Callable, Iterator, MutableMapping, MutableSequence
from copy import deepcopy
from functools import cached_property, partial
from pathlib import Path
from typing import Any, cast
from weakref import WeakKeyDictionary

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinxcontrib.bibtex.citation_target import CitationTarget
from sphinxcontrib.bibtex.directives import BibliographyKey, BibliographyValue
from sphinxcontrib.bibtex.domain import Citation
from sphinxcontrib.bibtex.roles import CitationRef

from ...digests import digest
from ...site.records import ListRecord
from ...site.resolving import Site
from ...site.views import ListView
from ..bridge import from_pybtex
from ..pybtex_lists import pybtex_item
from .hooks import bypassed
from .host import host_of, page_state
from .markup import described
from .reading import with_value

_CITATIONS: WeakKeyDictionary[Site, list[Citation]] = WeakKeyDictionary()
_BIBLIOGRAPHIES: WeakKeyDictionary[Site, dict[BibliographyKey, BibliographyValue]] = (
    WeakKeyDictionary()
)


class _ListView(MutableSequence[Any]):
    """Reads as a list. A write changes no page, and says so."""

    name: str
    _items: list[Any]

    def __init__(self, env: BuildEnvironment) -> None:
        self._env = env
        self._host = host_of(env)

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __len__(self) -> int:
        return len(self._items)

    def __eq__(self, other: object) -> bool:
        return self._items == other

    def __add__(self, other: list[Any]) -> list[Any]:
        return self._items + other

    def copy(self) -> list[Any]:
        return self._items.copy()

    def _written(self) -> list[Any]:
        self._host.report([bypassed(f"a write to the cite domain's {self.name}")])
        self._items = self._items.copy()
        return self._items

    def __setitem__(self, index: Any, value: Any) -> None:
        self._written()[index] = value

    def __delitem__(self, index: Any) -> None:
        del self._written()[index]

    def insert(self, index: int, value: Any) -> None:
        self._written().insert(index, value)

    def sort(self, **options: Any) -> None:
        self._written().sort(**options)


class CitationRefs(_ListView):
    name = "citation_refs"

    @cached_property
    def _items(self) -> list[CitationRef]:  # type: ignore[override]
        host, found = self._host, []
        for docname, page in host.pages.items():
            for number, use in enumerate(page.citations):
                view = None if host.is_reading else host.views[docname].citations[number]
                id_ = view.anchor if view else use.automatic_id
                if use.command and (id_ or not view):
                    targets = [CitationTarget(*item) for item in use.command.items]
                    found.append(CitationRef(id_, docname, use.line, targets))
        return found

    def append(self, value: CitationRef) -> None:
        """As a role that builds on sphinxcontrib-bibtex's does."""
        if self._host.is_reading and self._env.temp_data.get("docname"):
            page_state(self._env).citation_refs.append(value)
        else:
            super().append(value)


class Citations(_ListView):
    name = "citations"

    @cached_property
    def _items(self) -> list[Citation]:  # type: ignore[override]
        if self._host.is_reading:
            return []
        site = self._host.site
        if site not in _CITATIONS:
            _CITATIONS[site] = [
                Citation(
                    each.anchors[key],
                    BibliographyKey(address.docname, each.record.id),
                    each.record.keyprefix + key,
                    *(item := deepcopy(pybtex_item(each.formatted, key, self._host.database))),
                    item.formatted,
                )
                for address, each in site.bibliographies.items()
                for key in each.formatted.keys
            ]
            _lend(self._env, self.name, partial(_state_of_citations, _CITATIONS[site]))
        return _CITATIONS[site]


def _lend(env: BuildEnvironment, name: str, state: Callable[[], object]) -> None:
    cast("Any", env.get_domain("cite")).lend(name, state)


def _state_of_citations(citations: list[Citation]) -> object:
    shown = (each.formatted_entry for each in citations)
    texts = [(each.label, described(each.text)) for each in shown]
    return digest([texts, [from_pybtex(each.entry).fields for each in citations]])


def _state_of_list(value: BibliographyValue) -> object:
    entries = [(key, node.pformat()) for key, node in value.citation_nodes.items()]
    return digest([value.keys, value.bibfiles, ast.dump(value.filter_), entries])


class Bibliographies(MutableMapping[BibliographyKey, BibliographyValue]):
    def __init__(self, env: BuildEnvironment) -> None:
        self._env = env
        self._host = host_of(env)
        # Code that goes through the citations asks for each one's list.
        is_settled = not self._host.is_reading
        self._values = _BIBLIOGRAPHIES.setdefault(self._host.site, {}) if is_settled else {}

    @property
    def _being_read(self) -> str | None:
        """The page whose lists are not yet collected."""
        docname: str | None = self._env.temp_data.get("docname")
        return docname if self._host.is_reading and docname not in self._host.pages else None

    def __iter__(self) -> Iterator[BibliographyKey]:
        for docname, page in self._host.pages.items():
            yield from (BibliographyKey(docname, each.id) for each in page.lists)
        if reading := self._being_read:
            yield from (BibliographyKey(reading, id_) for id_ in page_state(self._env).lists)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, key: BibliographyKey) -> BibliographyValue:
        docname, id_ = key
        if docname == self._being_read:
            return self._value(page_state(self._env).lists[id_], ListView())
        lists = self._host.pages[docname].lists
        number = {each.id: n for n, each in enumerate(lists)}[id_]
        view = ListView() if self._host.is_reading else self._host.views[docname].lists[number]
        if key not in self._values:
            self._values[key] = self._value(lists[number], view)
        return self._values[key]

    def _value(self, record: ListRecord, view: ListView) -> BibliographyValue:
        host = self._host
        node_class = nodes.citation if record.kind == "citation" else nodes.list_item
        value = BibliographyValue(
            line=record.line,
            bibfiles=list(map(Path, host.paths if record.bibfiles is None else record.bibfiles)),
            style=record.style,
            list_=record.kind,
            enumtype=record.enumtype,
            start=record.start,
            labelprefix=record.labelprefix,
            keyprefix=record.keyprefix,
            filter_=ast.parse(record.filter),
            citation_nodes={
                record.keyprefix + entry.key: node_class(ids=[entry.anchor])
                for entry in view.entries
            },
            keys=list(record.keys),
        )
        _lend(self._env, "bibliographies", partial(_state_of_list, value))
        return value

    def __setitem__(self, key: BibliographyKey, value: BibliographyValue) -> None:
        if key.docname == self._being_read:
            lists = page_state(self._env).lists
            new = ListRecord("", str(self._env.doc2path(key.docname)), value.line, id=key.id_)
            lists[key.id_] = with_value(lists.get(key.id_, new), value)
        else:
            del self[key]

    def __delitem__(self, key: BibliographyKey) -> None:
        self._host.report([bypassed("a write to the cite domain's bibliographies")])
