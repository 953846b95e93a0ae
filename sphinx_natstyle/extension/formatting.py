"""Keys and a style's name to a formatted list, which is kept until its inputs change."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..compat.pybtex_lists import PybtexItem, PybtexStyle
from ..database.entry import Entry
from ..digests import digest
from ..natbib.inner import cited_keys
from ..natbib.punctuation import Punctuation
from ..problems import LimitError, Problem
from ..reference import Reference, ReferenceList
from ..styles.base import Style, StyleError, past_limits
from ..styles.plainnat import bare_reference, plain_style
from ..tex import rich
from .cache import CacheFile
from .library import Library

_MIN_CROSSREFS = 2
"""As in BibTeX: a parent is listed for its own sake once this many entries refer to it."""


@dataclass(frozen=True)
class Formatted:
    keys: Sequence[str]
    """In the order of the list."""
    punctuation: Punctuation
    problems: Sequence[Problem]
    references: Mapping[str, Reference] = field(default_factory=dict)
    label_format: str = ""
    pybtex_items: Mapping[str, PybtexItem] | None = None
    """In place of References, for a pybtex style."""


class Formatter:
    def __init__(self, library: Library, cache: CacheFile | None = None) -> None:
        self._library = library
        self._cache = cache
        self._kept: dict[str, ReferenceList] = (cache and cache.load()) or {}
        self._used: dict[str, ReferenceList] = {}

    def save(self) -> None:
        if self._cache and self._used.keys() != self._kept.keys():
            self._cache.save(self._used)

    def format(
        self, name: str, keys: Sequence[str], label_prefix: str = "", grows: bool = False
    ) -> Formatted:
        """A list that `grows` takes in the works that its entries refer to."""
        try:
            style = self._library.style(name)
            if isinstance(style, PybtexStyle):
                return self._format_with_pybtex(name, style, keys, label_prefix)
            identity = digest([self._library.digest, self._library.style_digest(name), keys, grows])
            made = self._kept.get(identity) or self._used.get(identity)
            made = self._used[identity] = made or self._make(style, keys, grows)
        except StyleError as error:
            style = plain_style()
            made = self._make(style, keys, grows)
            made = made._replace(problems=(error.problem,))
        prefix = rich.text(label_prefix)
        references = {
            each.key: each._replace(label=rich.merged(prefix + each.label)) if prefix else each
            for each in made.references
        }
        punctuation = self._library.settings.natbib.punctuation(style.citestyles, made.numbers_only)
        return Formatted(
            list(references), punctuation, made.problems, references, made.label_format
        )

    def unlisted(self, cited_as: str) -> Reference | None:
        """A work that is in no list, in the default style's words; None if it is unknown."""
        key = self._library.database.find(cited_as)
        formatted = self.format(self._library.default_style, [key] if key else [])
        if not (key and formatted.keys):
            return None
        return (formatted.references.get(key) or self.bare_reference(key))._replace(label=())

    def bare_reference(self, key: str) -> Reference:
        entry = self._library.database.entry(key, plain_style().dialect)
        return bare_reference(entry, self._library.reader)

    def _usable(self, entries: Iterable[Entry], problems: list[Problem]) -> list[Entry]:
        usable = []
        for entry in entries:
            refusal = past_limits(entry, self._library.reader)
            problems += [*entry.problems, refusal] if refusal else entry.problems
            if not (refusal or entry.refused):
                usable.append(entry)
        return usable

    def _make(self, style: Style, keys: Sequence[str], grows: bool) -> ReferenceList:
        database = self._library.database
        reader = self._library.reader_for(
            self._library.settings.natbib.punctuation(style.citestyles)
        )
        problems: list[Problem] = []
        entries: list[Entry] = []
        tried: set[str] = set()
        made = ReferenceList(())
        while keys:
            tried.update(keys)
            entries += self._usable((database.entry(key, style.dialect) for key in keys), problems)
            parents = Counter(entry["crossref"] for entry in entries if grows and entry["crossref"])
            keys = [key for key, n in parents.items() if n >= _MIN_CROSSREFS and key not in tried]
            if entries and not keys:
                try:
                    made = style.format_list(entries, reader)
                except LimitError as error:
                    raise StyleError(f"a setting of the style cannot be read: {error}") from None
                cited = (key for each in made.references for key in cited_keys(each.body) if grows)
                found = dict.fromkeys(filter(None, map(database.find, cited)))
                keys = [key for key in found if key not in tried]
        return made._replace(problems=(*problems, *made.problems))

    def _format_with_pybtex(
        self, name: str, style: PybtexStyle, keys: Sequence[str], label_prefix: str
    ) -> Formatted:
        problems: list[Problem] = []
        entries = self._usable((style.entry(self._library.database, key) for key in keys), problems)
        items = style.format_list(entries, self._library.reader, label_prefix)
        problems += [item.problem for item in items if item.problem]
        by_key = {item.source.key: item for item in items}
        punctuation = self._library.settings.natbib.punctuation((name,), numbers_only=True)
        return Formatted(list(by_key), punctuation, problems, pybtex_items=by_key)
