"""The built-in styles as pybtex plugins, which the package's entry points name."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any, ClassVar

from pybtex.style import FormattedEntry
from pybtex.style.formatting import BaseStyle
from pybtex.style.labels import BaseLabelStyle
from pybtex.style.sorting import BaseSortingStyle

from ..database.entry import Entry
from ..database.mending import mend
from ..natbib.citing import Citer
from ..natbib.inner import as_text
from ..natbib.punctuation import NatbibSettings
from ..reference import Reference
from ..styles.base import BuiltinStyle
from ..styles.catalogue import builtin_settings, make_style
from ..tex.reader import TexReader, standard_reader
from .bridge import from_pybtex, pybtex_label, to_richtext


class _Plugin:
    style_name: ClassVar[str]

    @cached_property
    def _style(self) -> BuiltinStyle:
        return make_style(builtin_settings()[self.style_name])

    def _entries(self, entries: Iterable[Any], others: Iterable[Any] = ()) -> list[Entry]:
        """Ours for pybtex's, with what they inherit from each other or from `others`."""
        own = [from_pybtex(entry) for entry in entries]
        parents = {entry.key.lower(): entry for entry in (*map(from_pybtex, others), *own)}
        for index, entry in enumerate(own):
            if parent := parents.get(entry["crossref"].lower()) if entry["crossref"] else None:
                fields = {**parent.fields, **entry.fields, "crossref": parent.key}
                own[index] = replace(entry, fields=fields)
        return [mend(entry, self._style.dialect) for entry in own]

    def _references(self, entries: Sequence[Entry], reader: TexReader) -> list[Reference]:
        references = self._style.format_sorted(entries, reader).references
        by_key = {reference.key: reference for reference in references}
        natbib = NatbibSettings()
        citer = Citer(natbib.punctuation(self._style.citestyles), natbib, {}, reader)
        return [each._replace(body=as_text(each.body, citer, by_key.get)) for each in references]

    def _label(self, reference: Reference) -> str:
        return pybtex_label(reference, bool(self._style.label_format))


class SortingStyle(_Plugin, BaseSortingStyle):  # type: ignore[misc]
    def sort(self, entries: Iterable[Any]) -> list[Any]:
        given = list(entries)
        keys = [self._style.sort_key(entry) for entry in self._entries(given)]
        return [given[index] for index in sorted(range(len(given)), key=keys.__getitem__)]


class LabelStyle(_Plugin, BaseLabelStyle):  # type: ignore[misc]
    def format_labels(self, sorted_entries: Iterable[Any]) -> list[str]:
        references = self._references(self._entries(sorted_entries), standard_reader())
        return [self._label(reference) for reference in references]


class FormattingStyle(_Plugin, BaseStyle):  # type: ignore[misc]
    """pybtex asks for one entry at a time, but letters and dashes depend on the whole list.

    So the list is made when its labels are asked for, and an entry outside it stands alone.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._reader = standard_reader()
        self._database: Sequence[Any] = ()
        self._listed: dict[int, tuple[Any, Reference]] = {}
        self.format_labels = self._format_labels

    def _format_labels(self, sorted_entries: Iterable[Any]) -> Iterator[str]:
        given = list(sorted_entries)
        references = self._references(self._entries(given, self._database), self._reader)
        self._listed = {id(pair[0]): pair for pair in zip(given, references, strict=True)}
        if getattr(self.label_style, "style_name", "") == self.style_name:
            return map(self._label, references)
        return map(str, self.label_style.format_labels(given))

    def format_entry(self, label: str, entry: Any, bib_data: Any = None) -> Any:
        if id(entry) in self._listed:
            reference = self._listed[id(entry)][1]
        else:
            others = bib_data.entries.values() if bib_data and "crossref" in entry.fields else ()
            (reference,) = self._references(self._entries([entry], others), self._reader)
        return FormattedEntry(entry.key, to_richtext(reference.body), label)

    def format_bibliography(self, bib_data: Any, citations: Any = None) -> Any:
        self._reader = standard_reader().defining(bib_data.preamble)
        self._database = list(bib_data.entries.values())
        return super().format_bibliography(bib_data, citations)


def _for_each_style(base: type) -> SimpleNamespace:
    classes = {}
    for name in builtin_settings():
        members = dict.fromkeys(
            ("style_name", "default_sorting_style", "default_label_style"), name
        )
        classes[name.replace("-", "_")] = type(base.__name__, (base,), members)
    return SimpleNamespace(**classes)


FORMATTING = _for_each_style(FormattingStyle)
SORTING = _for_each_style(SortingStyle)
LABELS = _for_each_style(LabelStyle)
