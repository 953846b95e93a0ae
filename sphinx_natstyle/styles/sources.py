"""What every style draws on: the database, the project's TeX macros, and natbib's settings."""

from collections.abc import Iterable, Mapping

from ..database.entry import Entry
from ..database.store import Database
from ..natbib.citing import Citer
from ..natbib.punctuation import NatbibSettings, Punctuation
from ..problems import LimitError, Problem
from ..tex.reader import TexReader, standard_reader
from .base import past_limits


class Sources:
    def __init__(
        self,
        database: Database,
        natbib: NatbibSettings,
        aliases: Mapping[str, str],
        macros: Mapping[str, str],
    ) -> None:
        self.database = database
        self.natbib = natbib
        self.aliases = aliases
        """By lower-case key."""
        self.problems = list(database.problems)
        self.reader = standard_reader().with_macros(macros)
        self._readers: dict[Punctuation, TexReader] = {}
        self._citers: dict[Punctuation, Citer] = {}
        for preamble in database.preambles:
            try:
                self.reader = self.reader.defining(preamble["preamble"])
            except LimitError as error:
                message = f"@preamble is refused: {error}"
                self.problems.append(preamble.problem("natstyle.limit", message))

    def reader_for(self, punctuation: Punctuation) -> TexReader:
        """A reader that knows the macros by which natbib's punctuation reaches the list."""
        if punctuation not in self._readers:
            self._readers[punctuation] = self.reader.with_macros(punctuation.macros(), locked=False)
        return self._readers[punctuation]

    def citer(self, punctuation: Punctuation) -> Citer:
        if punctuation not in self._citers:
            self._citers[punctuation] = Citer(punctuation, self.natbib, self.aliases, self.reader)
        return self._citers[punctuation]

    def usable(self, entries: Iterable[Entry], problems: list[Problem]) -> list[Entry]:
        """The entries that are within the limits. What is wrong with any goes into `problems`."""
        usable = []
        for entry in entries:
            problems += entry.problems
            if refusal := past_limits(entry, self.reader):
                problems.append(refusal)
            elif not entry.refused:
                usable.append(entry)
        return usable
