"""natbib's citations, for any list that can describe its works as References."""

from collections.abc import Sequence

from ..lists import CitationText, CitedWork, FormattedList, ResolvedCitation, Stretch
from ..natbib.citing import UNKNOWN, Work
from ..natbib.commands import FORMS, Citation, Item
from ..natbib.punctuation import Punctuation
from ..problems import LimitError, Problem
from ..tex import rich
from .base import unknown_command_message
from .sources import Sources


class CitedByNatbib(FormattedList):
    def __init__(self, sources: Sources, punctuation: Punctuation) -> None:
        self.sources = sources
        self.citer = sources.citer(punctuation)
        self.is_numeric = punctuation.numeric

    def cite(self, citations: Sequence[ResolvedCitation]) -> list[CitationText]:
        return [self.cite_one(citation) for citation in citations]

    def cite_one(self, citation: ResolvedCitation) -> CitationText:
        works, unknown = citation.works, list[str]()
        try:
            pieces = self.citer.cite(citation.command, list(map(self._work, works)), unknown)
        except LimitError as error:
            problem = Problem("natstyle.limit", f"citation refused: {error}")
            return CitationText((Stretch(UNKNOWN),), problems=(problem,))
        problems = [
            Problem("natstyle.unknown_command", unknown_command_message(command))
            for command in unknown
        ]
        if citation.command.form.shows == "alias":
            problems += [
                Problem("natstyle.alias", f'natstyle_aliases has no alias for "{work.item.key}"')
                for work in works
                if work.item.key.lower() not in self.sources.aliases
            ]
        stretches = (Stretch(text, None if at is None else works[at].link) for text, at in pieces)
        return CitationText(tuple(stretches), problems=tuple(problems))

    def _work(self, work: CitedWork) -> Work:
        if not work.list:
            return Work(work.item, None)
        reference = work.list.reference(work.key)
        if not work.link:
            return Work(work.item, reference._replace(label=()))
        long_names = work.is_first and self.sources.natbib.longnamesfirst
        return Work(work.item, reference, work.list.positions[work.key], long_names)

    def index_term(self, key: str) -> str:
        """`Jones et al. (1990)`, as natbib writes it."""
        item = Item(key)
        pieces = self.citer.cite(
            Citation(FORMS["citet"], (item,)), [Work(item, self.reference(key))], []
        )
        spans = (span for piece in pieces for span in piece.text)
        return "".join(f" [{s.text}]" if s.font & rich.SUPER else s.text for s in spans)
