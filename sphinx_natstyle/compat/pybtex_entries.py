"""What a pybtex style sees of an entry."""

from dataclasses import replace
from typing import Any

from ..database import months
from ..database.entry import STANDARD_TYPES, Dialect, Entry
from ..database.store import Database
from ..tex.braces import split_outside_braces
from ..tex.links import address, bare_doi
from ..tex.names import COMMA, split_names


class PybtexEntries:
    """The database as a style of this class is to see it."""

    def __init__(self, style_class: Any) -> None:
        self._style_class = style_class
        names = dir(style_class)
        types = {name[4:-9] for name in names if name[:4] + name[-9:] == "get__template"}
        self._dialect = Dialect(months.MACROS, frozenset(types))

    def entry(self, database: Database, key: str) -> Entry:
        """The entry as it is written if pybtex can print that, and mended if not."""
        written = database.written(key, self._dialect)
        is_biblatex = ("date" in written.fields and "year" not in written.fields) or (
            "journaltitle" in written.fields and "journal" not in written.fields
        )
        if is_biblatex or _has_too_many_commas(written) or not self._prints(written.type):
            mended = database.entry(key, self._dialect)
            is_conference = mended.type == "conference" and not self._prints("conference")
            return replace(mended, type="inproceedings") if is_conference else mended
        return _with_working_links(written)

    def _prints(self, type_: str) -> bool:
        is_standard = type_ in STANDARD_TYPES and type_ != "conference"
        has_method = hasattr(self._style_class, f"format_{type_}")
        return is_standard or has_method or type_ in self._dialect.types


def _with_working_links(entry: Entry) -> Entry:
    """pybtex puts `https://doi.org/` before whatever is there, and links TeX as it stands."""
    links = {"doi": bare_doi(entry["doi"]), "url": address(entry["url"])}
    changed = {name: value for name, value in links.items() if value and value != entry[name]}
    return replace(entry, fields={**entry.fields, **changed}) if changed else entry


def _has_too_many_commas(entry: Entry) -> bool:
    return any(
        name.count(",") > 2 and len(split_outside_braces(name, COMMA)) > 5
        for role in ("author", "editor")
        for name in split_names(entry[role])
    )
