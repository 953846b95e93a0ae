"""A .bib entry to a work."""

import re

from .... import data
from ....csl_text.case import sentence_from_title
from ....csl_text.tokens import END, KEEP_CASE, Tokens, bare_text, joined
from ....tex import links
from ... import months
from ...dates import parse_date, period_number
from ...entry import Dialect, Entry
from ...languages import language_code
from ...work import Date, Work
from ..csl_json.to_work import add_derived_variables
from .tex_fields import FieldReader

_TYPES = {
    each: csl_type
    for csl_type, bib_types in {
        "article-journal": "article suppperiodical",
        "book": "book mvbook collection mvcollection proceedings mvproceedings reference "
        "mvreference manual",
        "chapter": "inbook incollection bookinbook suppbook suppcollection",
        "paper-conference": "inproceedings conference",
        "entry-encyclopedia": "inreference",
        "thesis": "thesis phdthesis mastersthesis masterthesis",
        "report": "report techreport",
        "manuscript": "unpublished",
        "webpage": "online electronic www webpage",
        "dataset": "dataset data",
        "pamphlet": "booklet",
        "graphic": "artwork image",
        "song": "audio music",
        "motion_picture": "movie video",
        "legal_case": "jurisdiction",
        "treaty": "legal",
        "personal_communication": "letter",
        "": "misc",
        **{same: same for same in ("software", "patent", "standard", "periodical", "review")},
        **{same: same for same in ("legislation", "performance")},
    }.items()
    for each in bib_types.split()
}
_NAMES = {
    "author": "author", "editor": "editor", "translator": "translator", "director": "director",
    "bookauthor": "container-author",
}  # fmt: skip
_TITLES = {
    "title": "title", "shorttitle": "title-short", "booktitle": "container-title",
    "series": "collection-title", "origtitle": "original-title",
}  # fmt: skip
_TEXTS = {
    "journal": "container-title", "shortjournal": "container-title-short", "volume": "volume",
    "volumes": "number-of-volumes", "chapter": "chapter-number", "pagetotal": "number-of-pages",
    "version": "version", "part": "part-number", "isbn": "ISBN", "issn": "ISSN", "pmid": "PMID",
    "pmcid": "PMCID", "address": "publisher-place", "eventtitle": "event-title",
    "venue": "event-place", "origpublisher": "original-publisher", "note": "note",
    "origlocation": "original-publisher-place", "shorthand": "citation-label",
    "abstract": "abstract", "annote": "annote", "annotation": "annote",
}  # fmt: skip
_SELDOM_PRINTED = ("abstract", "annote", "annotation", "note")
"""Fields that are read only for a style that prints them, so that their faults trouble no other."""
_DATES = {
    "access": "accessed",
    "origdate": "original-date",
    "origyear": "original-date",
    "eventdate": "event-date",
}
_GENRES = {
    "phdthesis": "PhD thesis", "mastersthesis": "Master’s thesis", "mathesis": "Master’s thesis",
    "masterthesis": "Master’s thesis", "bathesis": "Bachelor’s thesis",
    "candthesis": "Candidate thesis",
}  # fmt: skip
_TYPE_KEYS = {
    **_GENRES, "techreport": "Technical report", "resreport": "Research report",
    **{f"patent{where}": "Patent" for where in ("", "de", "eu", "fr", "uk", "us")},
    **{f"patreq{where}": "Patent application" for where in ("", "de", "eu", "fr", "uk", "us")},
}  # fmt: skip
_PUBLISHERS = ("school", "institution", "organization", "howpublished", "publisher")
_IN_SERIES = ("book", "chapter", "paper-conference", "entry-encyclopedia")
_MAY_BE_PREPRINTS = ("article-journal", "", "webpage", "manuscript")
_USES_PREFIX = re.compile(r"useprefix(?! ?= ?false)")
_ADDRESS = re.compile(r"\\url\{([^{}]*)\}|(https?://\S+)")
_ARXIV_ID = re.compile(r"(?i)(?:arxiv: ?)?(\d{4}\.\d{4,5}(?:v\d+)?|[a-z.-]{2,20}/\d{7}(?:v\d+)?)")
_EDITIONS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()  # noqa: SIM905
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th|\.)?")


def _macros() -> dict[str, str]:
    """All that the built-in styles know, so that a database that suits any of them suits CSL's."""
    agu, computing = data.table("agu-journals.txt"), data.table("computing-journals.txt")
    return {
        **{macro: name for name, macros in agu.items() for macro in macros.split()},
        **{macro: names.partition(" | ")[0] for macro, names in computing.items()},
        **months.MACROS,
    }


DIALECT = Dialect(
    _macros(),
    frozenset(_TYPES),
    frozenset(["url", "doi", "eprint", "eid", "issue", "translator", "origdate", "origyear"]),
)


def work_from_entry(
    entry: Entry, reader: FieldReader, language: str, wanted: frozenset[str]
) -> Work:
    """`language` is the locale's, and `wanted` the style's variables. Raises LimitError."""
    return _Converter(entry, reader, language).convert(wanted)


class _Converter:
    def __init__(self, entry: Entry, reader: FieldReader, language: str) -> None:
        self.entry = entry
        self.reader = reader
        self.work = Work(entry.key, _work_type(entry), source=entry.source, line=entry.line)
        own_language = reader.plain(entry["langid"] or entry["hyphenation"] or entry["language"])
        self._set_plain("language", own_language)
        self.is_english = (language_code(own_language) or language) == "en"

    def convert(self, wanted: frozenset[str]) -> Work:
        entry, work, reader = self.entry, self.work, self.reader
        # As in biblatex, the "van" of "van Gogh" goes with the given name unless the entry objects.
        keeps_particles = _USES_PREFIX.search(entry["options"]) is not None
        self._add_main_title()
        for name, tex in entry.fields.items():
            if name in _NAMES:
                if people := reader.people(tex, keeps_particles):
                    work.names[_NAMES[name]] = people
            elif name in _TITLES:
                if not (name == "booktitle" and work.type == "book" and "title" in entry.fields):
                    self._set(_TITLES[name], self._title(tex))
            elif name in _TEXTS and (_TEXTS[name] in wanted or name not in _SELDOM_PRINTED):
                self._set(_TEXTS[name], reader.tokens(tex, protects_case=name == "journal"))
            elif name in _DATES and (date := parse_date(reader.plain(tex))):
                work.dates[_DATES[name]] = date
        self._add_issued()
        self._add_numbers()
        self._add_source()
        self._add_short_title()
        self._set_plain("citation-key", entry.key)
        add_derived_variables(work)
        return work

    def _set(self, variable: str, tokens: Tokens) -> None:
        """The first value stays."""
        if variable not in self.work.texts and (text := bare_text(tokens)):
            self.work.texts[variable], self.work.marked[variable] = text, tokens

    def _set_plain(self, variable: str, text: str) -> None:
        if text:
            self._set(variable, [text])

    def _title(self, tex: str) -> Tokens:
        tokens = self.reader.tokens(tex, protects_case=True)
        return sentence_from_title(tokens) if self.is_english else tokens

    def _add_main_title(self) -> None:
        """biblatex's `maintitle` is that of a set of volumes, which CSL puts first."""
        own = "title" if self.work.type == "book" else "booktitle"
        if self.entry["maintitle"] and self.entry[own]:
            self._set(_TITLES[own], self._title(self.entry["maintitle"]))
            self._set("volume-title", self._title(self.entry[own]))

    def _add_short_title(self) -> None:
        """It is the title less its subtitle."""
        if ": " in self.entry["title"] and self.work.texts.keys().isdisjoint(
            ["title-short", "volume-title"]
        ):
            main = self.entry["title"].partition(": ")[0]
            if main.count("{") == main.count("}") and not main.count("$") % 2:
                self._set("title-short", self._title(main))

    def _add_issued(self) -> None:
        entry, plain = self.entry, self.reader.plain
        date = parse_date(plain(entry["date"]))
        year = plain(entry["year"])
        if not date or date.literal or (year and not year.startswith(str(date.start.year))):
            date = parse_date(year) or date
        if date and date.start.year and not date.start.month and entry["month"]:
            date = _with_month(date, plain(entry["month"]), plain(entry["day"]))
        if date:
            self.work.dates["issued"] = date

    def _add_numbers(self) -> None:
        entry, plain, kind = self.entry, self.reader.plain, self.work.type
        self._set_plain("page", plain(entry["pages"].replace("--", "-") or entry["eid"]))
        number = plain(entry["number"])
        if kind in _IN_SERIES:
            self._set_plain("collection-number", number)
        elif kind.startswith(("article-", "periodical", "review")):
            self._set_plain("issue", number or plain(entry["issue"]))
        else:
            self._set_plain("number", number)
        edition = plain(entry["edition"])
        if edition.lower() in _EDITIONS:
            edition = str(_EDITIONS.index(edition.lower()) + 1)
        self._set_plain("edition", match[1] if (match := _ORDINAL.fullmatch(edition)) else edition)

    def _add_source(self) -> None:
        entry, reader = self.entry, self.reader
        self._set_plain("DOI", entry["doi"])
        self._set_plain("URL", entry["url"])
        genre = _TYPE_KEYS.get(entry["type"].lower()) or entry["type"]
        self._set("genre", reader.tokens(genre or _GENRES.get(entry.written_type, "")))
        publishers = dict.fromkeys(entry[name] for name in _PUBLISHERS if name in entry.fields)
        for tex in (entry["howpublished"], entry["note"]):
            # Where BibTeX's styles have no `url`, these fields are used for it.
            if address := _ADDRESS.fullmatch(tex):
                self._set_plain("URL", links.address(address[1] or address[2] or ""))
                publishers.pop(tex, None)
        self._set("publisher", joined(map(reader.tokens, publishers), "; "))
        self._add_eprint()

    def _add_eprint(self) -> None:
        entry, work = self.entry, self.work
        eprint = links.address(entry["eprint"])
        archive = (entry["archiveprefix"] or entry["eprinttype"]).strip("{}").lower()
        if archive in ("pubmed", "pmid"):
            self._set_plain("PMID", eprint)
        elif archive in ("", "arxiv") and (arxiv := _ARXIV_ID.fullmatch(eprint)):
            if "DOI" not in work.texts:
                self._set_plain("URL", f"https://arxiv.org/abs/{arxiv[1]}")
            if "container-title" not in work.texts and work.type in _MAY_BE_PREPRINTS:
                work.type = "article"
                self._set_plain("publisher", "arXiv")
                self._set("number", [KEEP_CASE, arxiv[1], END])


def _work_type(entry: Entry) -> str:
    kind = _TYPES.get(entry.type, "")
    if kind == "article-journal" and entry["entrysubtype"] in ("magazine", "newspaper"):
        return f"article-{entry['entrysubtype']}"
    if kind == "manuscript" and entry["eventtitle"]:
        return "speech"
    # BibTeX's @inbook names the book, and the part of it only by its chapter or pages.
    return "book" if entry.type == "inbook" and not entry["booktitle"] else kind


def _with_month(date: Date, month: str, day: str) -> Date:
    whole = parse_date(f"{day} {month.replace('-', '–')} {date.start.year}")
    if whole and whole.start.month and date.end is None:
        return whole._replace(is_uncertain=date.is_uncertain)
    number = period_number(month)
    return date._replace(start=date.start._replace(month=number)) if number else date
