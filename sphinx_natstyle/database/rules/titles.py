"""biblatex's many titles, in the few that BibTeX has."""

from ..entry import Dialect

_TITLES = {
    "title": ("subtitle", "titleaddon"),
    "booktitle": ("booksubtitle", "booktitleaddon"),
    "maintitle": ("mainsubtitle", "maintitleaddon"),
    "journal": ("journalsubtitle", "journaltitleaddon"),
    "issuetitle": ("issuesubtitle", "issuetitleaddon"),
    "eventtitle": ("", "eventtitleaddon"),
}
_PARTS = frozenset(part for parts in _TITLES.values() for part in parts)
_SERIES_KEYS = {"newseries": "new series", "oldseries": "old series"}


def join_titles(fields: dict[str, str], dialect: Dialect) -> None:
    """Appends each subtitle and addition to its title, unless the style prints it itself."""
    if _PARTS.isdisjoint(fields):
        return
    for title, (subtitle, addition) in _TITLES.items():
        for part, joint in ((subtitle, ": "), (addition, ". ")):
            main = fields.get(title, "")
            if part in fields and part not in dialect.fields and fields[part] not in main:
                joint = "" if not main else " " if main.rstrip("}")[-1:] in "?!:." else joint
                text = fields.pop(part)
                # As in biblatex, no style changes the case of an addition.
                fields[title] = main + joint + (f"{{{text}}}" if part == addition else text)


def journal_series(series: str) -> str:
    """Returns the words for a journal's series in biblatex's form: a keyword or a number."""
    return f"series {series}" if series.isdecimal() else _SERIES_KEYS.get(series, "")
