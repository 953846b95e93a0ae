"""Drives the CSL engine as the test suite does: with works and cites, and no roles or pages.

A build makes the same calls from `sphinx_natstyle/csl/adapter/`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sphinx_natstyle.csl.citing.cites import Cite
from sphinx_natstyle.csl.citing.renderer import CitationRenderer
from sphinx_natstyle.csl.listing.bibliography import CompiledStyle, make_bibliography
from sphinx_natstyle.csl.listing.entries import ListEntry
from sphinx_natstyle.csl.rendering.output import KeyedText, to_pieces
from sphinx_natstyle.csl.style.definition import StyleDefinition
from sphinx_natstyle.csl.style.locale import Locale
from sphinx_natstyle.database.work import Work


class Citation(NamedTuple):
    cites: tuple[Cite, ...]
    note: int = 0
    """The number of the note that it stands in; zero in the running text."""


class Result(NamedTuple):
    entries: list[ListEntry]
    citations: list[tuple[KeyedText, ...]]


def process(
    style: StyleDefinition, locale: Locale, works: Sequence[Work], citations: Sequence[Citation]
) -> Result:
    """Formats `works`, in order of first citation, and `citations`, in reading order."""
    bibliography = make_bibliography(CompiledStyle(style, locale), works)
    writer = CitationRenderer(bibliography.compiled, bibliography.context)
    texts = []
    for cites, note in citations:
        placed = writer.positions.placed(writer.sorted(cites), note)
        tokens = writer.enclosed(writer.joined(placed, starts_sentence=style.uses_notes))
        texts.append(to_pieces(tokens, locale))
    entries = bibliography.entries(bibliography.works)
    return Result([entry for entry in entries if entry.body], texts)
