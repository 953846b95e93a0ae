"""The processor: a style, a locale, works and citations to a list, citations and warnings."""

from collections.abc import Sequence
from typing import NamedTuple

from ..database.work import Work
from ..diagnostics import BuildWarning
from .citing.cites import Citation
from .citing.writer import CitationRenderer
from .listing.bibliography import CompiledStyle, make_bibliography
from .listing.entries import ListEntry
from .rendering.output import KeyedText
from .style.definition import StyleDefinition
from .style.locale import Locale


class Result(NamedTuple):
    entries: list[ListEntry]
    citations: list[tuple[KeyedText, ...]]
    warnings: list[BuildWarning]


def process(
    style: StyleDefinition, locale: Locale, works: Sequence[Work], citations: Sequence[Citation]
) -> Result:
    """`works` come in order of first citation, and `citations` in reading order."""
    bibliography = make_bibliography(CompiledStyle(style, locale), works)
    writer = CitationRenderer(bibliography.compiled, bibliography.context)
    texts, warnings = [], []
    for citation in citations:
        known = tuple(cite for cite in citation.cites if cite.key in bibliography.works)
        texts.append(writer.write(citation._replace(cites=known)))
        warnings += [
            BuildWarning("bibtex.key_not_found", f'could not find bibtex key "{cite.key}"')
            for cite in citation.cites
            if cite.key not in bibliography.works
        ]
    entries = bibliography.entries()
    warnings += [empty_entry(bibliography.works[entry.key]) for entry in entries if not entry.body]
    return Result([entry for entry in entries if entry.body], texts, warnings)


def empty_entry(work: Work) -> BuildWarning:
    message = f"{work.key}: the CSL style prints no entry for this work, of type {work.type}"
    return BuildWarning("bibtex.missing_field", message, work.source, work.line)
