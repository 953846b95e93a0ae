"""Any other pybtex style, such as `alpha`, whose output stays as it is without this package."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pybtex.backends import plaintext
from pybtex.exceptions import PybtexError
from pybtex.style import FormattedEntry
from pybtex.style.template import FieldIsMissing

from ..database import months
from ..database.entry import STANDARD_TYPES, Dialect, Entry
from ..database.store import Database
from ..problems import Problem
from ..styles.plainnat import plain_style
from ..tex.braces import split_outside_braces
from ..tex.names import COMMA, split_names
from ..tex.reader import TexReader
from .bridge import to_pybtex, to_richtext

_PLAIN_TEXT = plaintext.Backend()
_UNFORMATTABLE = (PybtexError, UnicodeError, IndexError, RecursionError)
"""What pybtex and latexcodec raise for TeX that they cannot read."""


@dataclass(frozen=True, repr=False)
class PybtexItem:
    source: Entry
    entry: Any
    formatted: Any
    problem: Problem | None = None
    """Why the style could not print the entry."""

    @cached_property
    def text(self) -> str:
        """As sphinxcontrib-bibtex writes it in a tooltip."""
        return str(self.formatted.text.render(_PLAIN_TEXT)).replace("\\url ", "")

    def __repr__(self) -> str:
        return repr((self.source.type, self.source.fields, self.formatted.label, self.text))


class PybtexStyle:
    def __init__(self, style_class: Any) -> None:
        self.style_class = style_class
        names = dir(style_class)
        types = {name[4:-9] for name in names if name[:4] + name[-9:] == "get__template"}
        self.dialect = Dialect(months.MACROS, frozenset(types))

    def entry(self, database: Database, key: str) -> Entry:
        """The entry as it is written if pybtex can print that, and mended if not."""
        written = database.written(key, self.dialect)
        is_biblatex = ("date" in written.fields and "year" not in written.fields) or (
            "journaltitle" in written.fields and "journal" not in written.fields
        )
        if is_biblatex or _has_too_many_commas(written) or not self._prints(written.type):
            mended = database.entry(key, self.dialect)
            is_conference = mended.type == "conference" and not self._prints("conference")
            return replace(mended, type="inproceedings") if is_conference else mended
        return written

    def format_list(
        self, entries: Sequence[Entry], reader: TexReader, label_prefix: str = ""
    ) -> list[PybtexItem]:
        style = self.style_class()
        sources = {entry.key: entry for entry in entries}
        ordered = list(style.sort([to_pybtex(entry) for entry in entries]))
        return [
            format_entry(style, sources[entry.key], entry, label_prefix + label, reader)
            for label, entry in zip(style.format_labels(ordered), ordered, strict=False)
        ]

    def _prints(self, type_: str) -> bool:
        is_standard = type_ in STANDARD_TYPES and type_ != "conference"
        return (
            is_standard
            or type_ in self.dialect.types
            or hasattr(self.style_class, f"format_{type_}")
        )


def format_entry(
    style: Any, source: Entry, entry: Any, label: str, reader: TexReader
) -> PybtexItem:
    try:
        return PybtexItem(source, entry, style.format_entry(label, entry))
    except FieldIsMissing as error:
        problem = Problem("bibtex.missing_field", str(error))
    except _UNFORMATTABLE as error:
        message = f"{source.key}: pybtex cannot format the entry: {error}"
        problem = source.problem("bibtex.bibfile_data_error", message)
    # What there is, in plainnat's words, in place of an error message.
    (reference,) = plain_style().format_list([source], reader).references
    formatted = FormattedEntry(source.key, to_richtext(reference.body), label)
    return PybtexItem(source, entry, formatted, problem)


def _has_too_many_commas(entry: Entry) -> bool:
    return any(
        name.count(",") > 2 and len(split_outside_braces(name, COMMA)) > 5
        for role in ("author", "editor")
        for name in split_names(entry[role])
    )
