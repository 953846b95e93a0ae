"""Citations by the `:cite:` roles, in one of sphinxcontrib-bibtex's reference styles."""

from collections.abc import Sequence
from typing import Any

from pybtex.style.template import FieldIsMissing
from sphinxcontrib.bibtex.citation_target import parse_citation_targets
from sphinxcontrib.bibtex.plugin import find_plugin
from sphinxcontrib.bibtex.style.referencing import BaseReferenceStyle, format_references
from sphinxcontrib.bibtex.style.template import SphinxReferenceInfo

from ..database.store import Database
from ..lists import CitationText, CitationWriter, ResolvedCitation
from ..natbib.commands import Citation
from ..problems import Problem
from .markup import CitationMarkup
from .pybtex_lists import pybtex_item


def reference_style(name: str) -> BaseReferenceStyle:
    style: BaseReferenceStyle = find_plugin("sphinxcontrib.bibtex.style.referencing", name)()
    return style


def reads_alike(target: str, command: Citation | None) -> bool:
    """Whether sphinxcontrib-bibtex finds the same keys in a role's text as we do."""
    try:
        keys = [each.key for each in parse_citation_targets(target)]
    except (ValueError, RecursionError):
        return False
    return command is not None and keys == [item.key for item in command.items]


class ReferenceStyleWriter(CitationWriter):
    def __init__(self, style: BaseReferenceStyle, database: Database) -> None:
        self.style = style
        self._database = database

    def cite(self, citations: Sequence[ResolvedCitation]) -> list[CitationText]:
        return [self._text(citation) for citation in citations]

    def _text(self, citation: ResolvedCitation) -> CitationText:
        targets = {each.key: each for each in parse_citation_targets(citation.target)}
        unbound: Any = None
        references, problems = {}, []
        for item, key, formatted, link, _, list_number in citation.works:
            if not (formatted and link):
                message = f'could not find bibtex key "{item.key}"'
                problems.append(Problem("bibtex.key_not_found", message))
                continue
            _, pre, post = targets[item.key]
            home, anchor, tooltip = link
            info = SphinxReferenceInfo(unbound, "", home, anchor, tooltip or None, pre, post)
            # sphinxcontrib-bibtex prints works in the order of the lists, those of this page first.
            place = (home != citation.docname, home, list_number, formatted.positions[key])
            references[place] = (*pybtex_item(formatted, key, self._database), info)
        ordered = [references[place] for place in sorted(references)]
        try:
            text = format_references(self.style, citation.family_role, ordered)
        except FieldIsMissing:  # The work has no names and no title; its label is all there is.
            text = format_references(reference_style("label"), "p", ordered)
        return CitationText(markup=CitationMarkup(text, citation.target), problems=tuple(problems))
