"""Of the lists that hold a work, the one that a citation leads to."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from .bibliographies import Bibliography
from .filters import scope_of
from .keys import KeyReader, PrefixedKey
from .outline import Outline
from .records import SCOPES

WorkId = tuple[str, int, str]
"""A list's page and number, and a key: plain values, which can be cached."""


class ListedWork(NamedTuple):
    bibliography: Bibliography
    key: str

    @property
    def id(self) -> WorkId:
        return (*self.bibliography.address, self.key)


class NearestList:
    def __init__(
        self, bibliographies: Iterable[Bibliography], outline: Outline, keys: KeyReader
    ) -> None:
        self._outline = outline
        self._keys = keys
        self._all: dict[PrefixedKey, list[ListedWork]] = defaultdict(list)
        self._in_scope: dict[tuple[PrefixedKey, str, int], list[ListedWork]] = defaultdict(list)
        """By page and region, so that a work in many lists is found without trying them all."""
        self._unshared: set[PrefixedKey] = set()
        self._found: dict[tuple[str, str, tuple[int, ...]], ListedWork | None] = {}
        for each in bibliographies:
            record = each.record
            region = record.region if scope_of(record) == "section" else 0
            for key in each.formatted.keys if each.takes_links else ():
                name, work = (record.keyprefix.lower(), key), ListedWork(each, key)
                self._all[name].append(work)
                if record.kind == "citation":
                    self._in_scope[name, each.address.docname, region].append(work)
                if not each.shares_works:
                    self._unshared.add(name)

    def find(self, cited_as: str, docname: str, regions: tuple[int, ...]) -> ListedWork | None:
        asked = (cited_as, docname, regions)
        if asked not in self._found:
            self._found[asked] = self._find(*asked)
        return self._found[asked]

    def _find(self, cited_as: str, docname: str, regions: tuple[int, ...]) -> ListedWork | None:
        names = [name for name in self._keys.meanings(cited_as) if name in self._all]
        places = [(name, docname, region) for name in names for region in (*regions, 0)]
        candidates = [work for place in places for work in self._in_scope.get(place, ())]
        candidates = candidates or [work for name in names for work in self._all[name]]
        if len(candidates) < 2:
            return candidates[0] if candidates else None
        if self._unshared.isdisjoint(names):
            return max(candidates, key=lambda work: work.bibliography.address)
        return min(candidates, key=lambda w: self._remoteness(w.bibliography, docname, regions))

    def _remoteness(
        self, bibliography: Bibliography, docname: str, regions: tuple[int, ...]
    ) -> tuple[int, ...]:
        list_docname, record = bibliography.address.docname, bibliography.record
        scope = scope_of(record)
        depth = regions.index(record.region) if record.region in regions else len(regions)
        if scope == "chapter":
            covers = docname in self._outline.chapter(list_docname)
        elif scope == "section" and record.region:
            covers = list_docname == docname and record.region in regions
        else:
            covers = scope == "project" or list_docname == docname
        return (
            record.kind != "citation",
            not covers,
            list_docname != docname,
            -SCOPES.index(scope),
            self._outline.distance(docname, list_docname),
            depth if list_docname == docname else 0,
        )
