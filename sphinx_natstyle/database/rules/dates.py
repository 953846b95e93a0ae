"""Dates: biblatex's `date`, a whole date in `year`, and the month."""

import re

from .. import months
from ..entry import Dialect

_DATE = re.compile(r"(\d{4})(?:-(\d\d?))?(?:-\d\d?)?[^/]*(/(\d{4})?.*)?")
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_WORD = r"(?P<month>[A-Za-z]{3,9}\.?)"
_DATES_IN_YEAR = tuple(
    map(
        re.compile,
        (
            r"(?P<year>\d{4})-(?P<month>\d\d?)",
            r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2\d\d?(?:/|[T ][\d:.+Z-]+)?",
            r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
            rf"(?P<year>\d{{4}}),?[ -]{_WORD}(?:[ -]{_DAY})?",
            rf"(?:{_DAY} )?{_WORD}(?: {_DAY})?,? (?P<year>\d{{4}})",
        ),
    )
)
_SEASONS = ("spring", "summer", "autumn", "fall", "winter")
_SHORT_RANGE = re.compile(r"(\d{4})-(0\d|1[0-2])")


def mend_date(fields: dict[str, str], dialect: Dialect) -> str:
    """Returns a doubt about the year, if there is one."""
    doubt = ""
    if "year" in fields:
        doubt = "" if fields["year"].isdecimal() else _split_year(fields)
    elif "date" in fields:
        _split_date(fields)
    if (month := fields.get("month")) and (month.isdecimal() or not dialect.keeps_month_names):
        fields["month"] = months.month_in(month, dialect.macros)
        fields["monthnumber"] = month if month.isdecimal() else ""
    return doubt


def year_of(date: str) -> str:
    """The year, or the range of years, of one of biblatex's dates."""
    match = _DATE.fullmatch(date)
    if not match:
        return date
    year, _, is_range, end_year = match.groups()
    return f"{year}--{end_year or ''}" if is_range and end_year != year else year


def _split_date(fields: dict[str, str]) -> None:
    if _split_whole_date(fields["date"], fields):
        return
    fields["year"] = year_of(fields["date"])
    date = _DATE.fullmatch(fields["date"])
    if date and fields["year"] == date[1] and date[2] and 1 <= int(date[2]) <= 12:
        fields.setdefault("month", date[2])


def _split_year(fields: dict[str, str]) -> str:
    year = fields["year"]
    short = _SHORT_RANGE.fullmatch(year)
    if short and int(short[2]) == (int(short[1]) + 1) % 100 and int(short[2]):
        advice = f'write "{short[1]}--{short[2]}" for two years, or give the month its own field'
        return f'the year "{year}" is printed as it stands; {advice}'
    _split_whole_date(year, fields)
    return ""


def _split_whole_date(text: str, fields: dict[str, str]) -> bool:
    for pattern in _DATES_IN_YEAR:
        date = pattern.fullmatch(text)
        if date and (months.macro_for(date["month"]) or date["month"].lower() in _SEASONS):
            fields["year"] = date["year"]
            fields.setdefault("month", date["month"])
            return True
    return False
