"""The .bib file of a manuscript, in the form that real BibTeX and LaTeX can read."""

import re
from collections.abc import Callable
from dataclasses import replace

from ....database.entry import WEB_TYPES, Entry
from ....database.formats.bib.public_fields import ADDRESS_FIELDS, NAME_FIELDS, PUBLIC_FIELDS
from ....database.formats.bib.writer import bib_text
from ....lists import FormattedList
from ....natbib_styles import parts
from ....natbib_styles.base import NO_DATE
from ....natbib_styles.catalogue import builtin_settings
from ....tex import rich
from ....tex.accents import folded
from ....tex.reader import TexReader
from ....tex.tokens import isolated
from ....tex.writing.source import to_latex, with_tex_accents
from ....tex.writing.vetting import escaped_address, vetted, vetted_address
from ... import bib_files
from ...project import Project
from .style import LatexStyle, latex_name

_BIBLATEX_TYPES = WEB_TYPES | {"collection", "patent", "periodical", "report", "thesis"}
_PRIVATE_FIELDS = frozenset({"abstract", "annote", "annotation", "comment", "file", "keywords"})
_BRACED_NAME = re.compile(r"(?:^|(?<= and ))\{([^{}\\]*)\}")
_FIRST_LETTER = re.compile(r"(?<![^\s~.-])(?![\x00-\x7f])[^\W\d_]")


def database_text(
    project: Project, listed: FormattedList, style: LatexStyle, cite: Callable[[str], str]
) -> str:
    r"""Returns the entries mended, as the site reads them, so that BibTeX prints the same.

    `cite` rewrites a `\cite` inside a field.
    """
    package, reader = project.env.config.natstyle_latex, project.sources.reader
    known = str(style.file) if style.file else style.name
    is_known = style.file or known in builtin_settings()
    dialect = bib_files.dialect_of(project.styles.with_fallback(known if is_known else "plainnat"))
    if is_biblatex := package == "biblatex":
        dialect = replace(dialect, types=_BIBLATEX_TYPES, fields=PUBLIC_FIELDS)
    entries = bib_files.usable(project, (project.database.entry(k, dialect) for k in listed.keys))
    if package == "natbib" and style.has_names:
        entries = [_with_plain_year(each, reader) for each in entries]
    if package == "natbib" and (style.name in builtin_settings() or not listed.is_numeric):
        dated = (replace(each, fields={"year": NO_DATE, **each.fields}) for each in entries)
        entries = [_with_author(each, reader) for each in dated]
        if style.name.startswith("econ"):
            entries = list(map(_with_month_in_order, entries))
    elif package == "apacite":
        entries = [_for_apacite(each, reader) for each in entries]
    vetted_entries = [_for_latex(entry, reader, is_biblatex, cite) for entry in entries]
    return bib_text(vetted_entries, reader, dialect.fields)


def _with_plain_year(entry: Entry, reader: TexReader) -> Entry:
    r"""Drops a group from a year such as `{\noopsort{a}}1973`, at which natbib would stop."""
    if "{" not in entry["year"]:
        return entry
    year = to_latex(rich.text(rich.plain(reader.read(isolated(entry["year"])))))
    return replace(entry, fields={**entry.fields, "year": year})


def _with_month_in_order(entry: Entry) -> Entry:
    """Makes a month that was a number sort as one, where econ.bst would go by its name."""
    if not entry["monthnumber"]:
        return entry
    month = rf"{{\noopsort{{{entry['monthnumber']:0>2}}}}}{entry['month']}"
    return replace(entry, fields={**entry.fields, "month": month})


def _with_author(entry: Entry, reader: TexReader) -> Entry:
    """Supplies an author: without one, econ.bst fails and plainnat.bst cites by three letters."""
    if parts.credited(entry):
        return entry
    fields = dict(entry.fields)
    sort_key = re.sub("[^a-z0-9 ]", "", parts.fallback_key(entry))
    name = to_latex(reader.read(parts.fallback_name(entry)))
    fields["author"] = rf"{{\noopsort{{{sort_key} }}}}{{{{{name}}}}}"
    fields.pop("organization" if entry["organization"] else "key", None)
    return replace(entry, type="book" if entry.type == "proceedings" else entry.type, fields=fields)


def _for_apacite(entry: Entry, reader: TexReader) -> Entry:
    """Fits an entry to apacite.bst, which takes no organisation as author and may need a title."""
    if entry["organization"] or not entry["title"]:
        entry = _with_author(entry, reader)
    fields = dict(entry.fields)
    if entry.type == "misc" and entry["note"] and not entry["title"]:
        fields["title"] = "{{" + fields.pop("note") + "}}"
    return replace(entry, fields=fields)


def _for_latex(
    entry: Entry, reader: TexReader, is_biblatex: bool, cite: Callable[[str], str]
) -> Entry:
    fields = {}
    for name, value in entry.fields.items():
        if name == "crossref":
            fields[name] = latex_name(value)
        elif name in ADDRESS_FIELDS:
            fields[name] = vetted_address(value) if is_biblatex else escaped_address(value)
        elif name in NAME_FIELDS:
            fields[name] = _names_for_bibtex(vetted(value, reader, cite))
        elif name not in ("ids", *_PRIVATE_FIELDS):
            fields[name] = with_tex_accents(vetted(value, reader, cite))
    return replace(entry, key=latex_name(entry.key), fields=fields)


def _names_for_bibtex(names: str) -> str:
    """Respells names for BibTeX, which cannot sort a braced accent and cuts initials by bytes."""

    def with_sort_key(name: re.Match[str]) -> str:
        key = folded(name[1])
        return rf"{{\noopsort{{{key}}}}}{name[0]}" if key != name[1] else name[0]

    spelt = with_tex_accents(_BRACED_NAME.sub(with_sort_key, names))
    return _FIRST_LETTER.sub(r"{\\relax \g<0>}", spelt)
