"""The style that BibTeX is to use, and the .bib file in the form that it can read."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ....database.entry import WEB_TYPES, Entry
from ....database.formats.bib.public_fields import ADDRESS_FIELDS, NAME_FIELDS, PUBLIC_FIELDS
from ....database.formats.bib.writer import bib_text
from ....natbib_styles.base import NO_DATE
from ....natbib_styles.catalogue import builtin_settings
from ....tex.accents import folded
from ....tex.reader import TexReader
from ....tex.writing.source import with_tex_accents
from ....tex.writing.vetting import vetted, vetted_address
from ... import bib_files
from ...project import Project

_BIBTEX_STYLES = ("plain", "alpha", "abbrv", "unsrt")
_BIBLATEX_TYPES = WEB_TYPES | {"collection", "patent", "periodical", "report", "thesis"}
_PRIVATE_FIELDS = frozenset({"abstract", "annote", "annotation", "comment", "file", "keywords"})
_UNFIT_IN_NAME = re.compile(r"[^A-Za-z0-9_:./+-]")
_BRACED_NAME = re.compile(r"(?:^|(?<= and ))\{([^{}\\]*)\}")
_FIRST_LETTER = re.compile(r"(?<![^\s~.-])(?![\x00-\x7f])[^\W\d_]")


class NoManuscriptError(Exception):
    """BibTeX cannot make this document's list."""


class LatexStyle(NamedTuple):
    name: str
    file: Path | None = None
    """A .bst file of the project, which is copied."""
    is_the_sites: bool = False


def latex_name(text: str) -> str:
    """Returns a key or a file's name with only the characters that no package takes for TeX."""
    return _UNFIT_IN_NAME.sub(lambda char: f"-{ord(char[0]):x}", text)


def choose_style(project: Project, sites_style: str, is_numeric: bool) -> LatexStyle:
    """Raises NoManuscriptError."""
    config = project.env.config
    package, name = config.natstyle_latex, config.natstyle_latex_style
    if package == "biblatex":
        return LatexStyle(latex_name(name or ("numeric" if is_numeric else "authoryear")))
    name = name or ("apacite" if package == "apacite" else sites_style)
    path = project.settings.folder / f"{name.removesuffix('.bst')}.bst"
    if path.is_file():
        return LatexStyle(latex_name(path.stem), path, name == sites_style)
    is_builtin = name in builtin_settings() and name not in project.settings.styles
    if name == sites_style and not (is_builtin or name in _BIBTEX_STYLES):
        advice = 'name one that it has in natstyle_latex_style, such as "plainnat"'
        raise NoManuscriptError(f'BibTeX has no style "{name}"; {advice}')
    return LatexStyle(latex_name(path.stem), None, name == sites_style)


def database_text(project: Project, keys: Sequence[str], style: LatexStyle) -> str:
    """Returns the entries mended, as the site reads them, so that BibTeX prints the same."""
    known = str(style.file) if style.file else style.name
    is_known = style.file or known in builtin_settings()
    dialect = bib_files.dialect_of(project.styles.with_fallback(known if is_known else "plainnat"))
    if is_biblatex := project.env.config.natstyle_latex == "biblatex":
        dialect = replace(dialect, types=_BIBLATEX_TYPES, fields=PUBLIC_FIELDS)
    reader = project.sources.reader
    entries = bib_files.usable(project, (project.database.entry(key, dialect) for key in keys))
    if known in builtin_settings() and project.env.config.natstyle_latex == "natbib":
        entries = [replace(each, fields={"year": NO_DATE, **each.fields}) for each in entries]
    vetted_entries = [_for_latex(entry, reader, is_biblatex) for entry in entries]
    return bib_text(vetted_entries, reader, dialect.fields)


def _for_latex(entry: Entry, reader: TexReader, is_biblatex: bool) -> Entry:
    fields = {}
    for name, value in entry.fields.items():
        if name == "crossref":
            fields[name] = latex_name(value)
        elif name in ADDRESS_FIELDS:
            # Some styles put an address in an argument, where only hyperref's escapes survive.
            address = vetted_address(value)
            fields[name] = address if is_biblatex else re.sub("[#%]", r"\\\g<0>", address)
        elif name in NAME_FIELDS:
            fields[name] = _names_for_bibtex(vetted(value, reader))
        elif name not in ("ids", *_PRIVATE_FIELDS):
            fields[name] = with_tex_accents(vetted(value, reader))
    return replace(entry, key=latex_name(entry.key), fields=fields)


def _names_for_bibtex(names: str) -> str:
    """BibTeX cannot sort an accent within braces, and cuts an initial out of a letter's bytes."""

    def with_sort_key(name: re.Match[str]) -> str:
        key = folded(name[1])
        return rf"{{\noopsort{{{key}}}}}{name[0]}" if key != name[1] else name[0]

    spelt = with_tex_accents(_BRACED_NAME.sub(with_sort_key, names))
    return _FIRST_LETTER.sub(r"{\\relax \g<0>}", spelt)
