"""The database's entries as works, each converted once."""

from functools import cached_property

from ...database.entry import Entry
from ...database.formats.bib.tex_fields import FieldReader
from ...database.formats.bib.to_work import DIALECT, work_from_entry
from ...database.formats.csl_json.to_entry import ItemEntry
from ...database.formats.csl_json.to_work import work_from_item
from ...database.work import Work
from ...diagnostics import BuildWarning, LimitError
from ...style_base.sources import Sources
from ...style_base.tex_warnings import unknown_commands
from ..listing.bibliography import CompiledStyle

Converted = tuple[Work | None, list[BuildWarning]]
"""The work, unless it is past a limit; and what is wrong with it."""


class Works:
    def __init__(self, sources: Sources, compiled: CompiledStyle) -> None:
        self._sources = sources
        self._compiled = compiled
        self._converted: dict[str, tuple[Entry, Converted]] = {}

    @cached_property
    def _reader(self) -> FieldReader:
        return FieldReader(self._sources.reader)

    def get(self, key: str) -> Converted:
        # Another extension may have changed the entry since it was converted.
        entry = self._sources.database.written(key, DIALECT)
        if key not in self._converted or self._converted[key][0] is not entry:
            self._converted[key] = entry, self._convert(key, entry)
        return self._converted[key][1]

    def _convert(self, key: str, entry: Entry) -> Converted:
        if entry.refused:
            return None, list(entry.warnings)
        if isinstance(entry, ItemEntry):
            return work_from_item(key, entry.item, entry.source, entry.line), list(entry.warnings)
        entry = self._sources.database.entry(key, DIALECT)
        warnings = list(entry.warnings)
        language, wanted = self._compiled.locale.language, self._compiled.style.variables
        self._reader.unknown.clear()
        try:
            work = work_from_entry(entry, self._reader, language, wanted)
        except LimitError as error:
            refusal = entry.warning("natstyle.limit", f"{key}: entry refused: {error}")
            return None, [*warnings, refusal]
        return work, warnings + unknown_commands(entry, self._reader.unknown)
