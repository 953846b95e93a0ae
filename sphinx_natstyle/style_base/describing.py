"""When a work appeared and what kind it is, whatever a style prints of that."""

import re

from ..database import months
from ..database.entry import Entry
from ..lists import Description
from ..tex import rich
from ..tex.reader import TexReader
from ..tex.rich import Rich
from ..tex.tokens import isolated

_KINDS = {
    type_: kind
    for kind, types in {
        "book": "book proceedings",
        "article": "article",
        "chapter": "inbook incollection",
        "paper": "inproceedings conference",
        "thesis": "phdthesis mastersthesis",
        "report": "techreport",
        "preprint": "preprint",
        "unpublished": "unpublished",
        "patent": "patent",
        "software": "software softwareversion softwaremodule",
        "dataset": "dataset data",
        "web": "online electronic www webpage",
    }.items()
    for type_ in types.split()
}
_PREPRINT_SERVER = re.compile(r"\b(?:\w*[ar]r?xiv|preprints?|corr$|ssrn)\b", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_EARLY_YEAR = re.compile(r"(?<!\d)\d{1,3}(?!\d)")
_BEFORE_CHRIST = re.compile(r"^[-−]\d|\bB\.? ?C(?:\.? ?E)?\b")
_DAY = re.compile(r"\d{4}-\d\d-(\d\d)")
_WORD = re.compile(r"[^\W_]+")
_NO_DATE = frozenset({"", "nd", "na", "sd", "sa", "sf", "oj", "zj", "nodate", "undated", "unknown"})
_STATES = {"inpress": "in press", "inpreparation": "in preparation", "prepublished": "forthcoming"}
"""biblatex's keywords in `pubstate`."""


def describe(entry: Entry, reader: TexReader) -> Description:
    state = _STATES.get(entry["pubstate"], entry["pubstate"])
    date = " ".join(rich.plain(reader.read(isolated(entry["year"] or state))).split())
    kind = kind_of(entry)
    if number := _YEAR.search(date) or _EARLY_YEAR.search(date):
        year = -int(number[0]) if _BEFORE_CHRIST.search(date) else int(number[0])
        return Description(kind, year, _month(entry["month"]), _day(entry))
    if "".join(_WORD.findall(date)).lower() in _NO_DATE:
        return Description(kind)
    return Description(kind, status=date.strip("()[]. ").capitalize())


def kind_of(entry: Entry) -> str:
    kind = _KINDS.get(entry.type) or _KINDS.get(entry.written_type, "other")
    if kind not in ("article", "unpublished", "web", "other"):
        return kind
    venue = entry["journal"] or " ".join(
        entry[name] for name in ("archiveprefix", "eprinttype", "howpublished", "publisher")
    )
    return "preprint" if _PREPRINT_SERVER.search(venue) else kind


def title_of(entry: Entry, reader: TexReader) -> Rich:
    """As it is typed, and in italics if the work is a volume of its own."""
    tex = isolated(entry["title"])
    is_volume = kind_of(entry) in ("book", "thesis") or entry.type in ("inbook", "manual")
    spans = reader.read(rf"\emph{{{tex}}}" if is_volume else tex)
    return rich.merged(span._replace(url="") for span in spans if span.kind != rich.CITE)


def _month(text: str) -> int:
    """Of `June`, `6`, `12 June` or `June--July`."""
    words = sorted(_WORD.findall(text), key=str.isdecimal)
    macro = next(filter(None, map(months.macro_for, words)), None)
    return list(months.MACROS).index(macro) + 1 if macro else 0


def _day(entry: Entry) -> int:
    day = date[1] if (date := _DAY.match(entry["date"])) else entry["day"]
    return int(day) if day.isdecimal() and len(day) < 3 else 0
