"""The database's entries as works, each converted once."""

from ...database.csl_entries import ItemEntry
from ...problems import LimitError, Problem
from ...styles.base import unknown_commands
from ...styles.sources import Sources
from ..listing.bibliography import CompiledStyle
from ..works.from_bib import DIALECT, work_from_entry
from ..works.from_json import work_from_item
from ..works.tex_fields import FieldReader
from ..works.work import Work


class Works:
    def __init__(self, sources: Sources, compiled: CompiledStyle) -> None:
        self._database = sources.database
        self._reader = FieldReader(sources.reader)
        self._compiled = compiled
        self._converted: dict[str, tuple[Work | None, list[Problem]]] = {}

    def get(self, key: str) -> tuple[Work | None, list[Problem]]:
        """The work, unless it is past a limit; and what is wrong with it."""
        if key not in self._converted:
            self._converted[key] = self._convert(key)
        return self._converted[key]

    def _convert(self, key: str) -> tuple[Work | None, list[Problem]]:
        entry = self._database.written(key, DIALECT)
        if entry.refused:
            return None, list(entry.problems)
        if isinstance(entry, ItemEntry):
            return work_from_item(key, entry.item, entry.source, entry.line), list(entry.problems)
        entry = self._database.entry(key, DIALECT)
        problems = list(entry.problems)
        language, wanted = self._compiled.locale.language, self._compiled.style.variables
        self._reader.unknown.clear()
        try:
            work = work_from_entry(entry, self._reader, language, wanted)
        except LimitError as error:
            refusal = entry.problem("natstyle.limit", f"{key}: entry refused: {error}")
            return None, [*problems, refusal]
        return work, problems + unknown_commands(entry, self._reader.unknown)
