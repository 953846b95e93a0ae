"""Dates, from CSL-JSON's parts and from text such as `2019-05/2019-07` or `3 May 2019`."""

import re
from collections.abc import Mapping

from .formats.csl_json.people import is_true
from .work import Date, Day

_PERIODS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december", "spring", "summer", "autumn", "winter",
)  # fmt: skip
_ISO = re.compile(r"(-?\d{1,4})(?:-(\d\d?)(?:-(\d\d?)(?:[T ]\d\d:[\d:.Z+-]*)?)?)?")
_YEAR_FIRST = re.compile(r"(\d{4})[./](\d\d?)[./](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([./-])(\d\d?)\2(\d{4})")
_RANGE = re.compile(r"/| - |--|–|(?<=\d{4})-(?=\d{4}$)")
_WHOLE_NUMBER = re.compile(r"-?\d{1,9}")


def read_date(value: object) -> Date | None:
    if not isinstance(value, Mapping):
        return parse_date(str(value))
    uncertain = is_true(value.get("circa"))
    if literal := str(value.get("literal") or ""):
        return Date(literal=literal, is_uncertain=uncertain)
    parts = value.get("date-parts")
    if isinstance(parts, list) and parts and not isinstance(parts[0], list):
        parts = [parts]
    rows = [row for row in parts if isinstance(row, list)] if isinstance(parts, list) else []
    days = [_day(*(_number(part) for part in row[:3])) for row in rows[:2]]
    if not (days and days[0].year):
        written = rows[0][0] if rows and rows[0] else ""
        date = parse_date(str(value.get("raw") or written or ""))
        return date._replace(is_uncertain=True) if date and uncertain else date
    start, season = days[0], str(value.get("season") or "")
    if season in ("1", "2", "3", "4"):
        start, season = start._replace(month=start.month or 12 + int(season)), ""
    end = days[1] if len(days) > 1 and rows[1] and days[1] != days[0] else None
    return Date(start, end, "", season, uncertain)


def parse_date(text: str) -> Date | None:
    """Text that is no date is kept, to be printed as it is."""
    text = text.strip()
    if not text:
        return None
    bare = text.rstrip("?~%")
    if written := _day_with_separators(bare):
        return Date(written, is_uncertain=bare != text)
    first, *rest = (part.strip() for part in _RANGE.split(bare))
    start, end = _parse_day(first), None
    if rest and len(rest[0]) == 2 and len(first) == 4 and (first + rest[0]).isdecimal():
        end = Day(int(first[:2] + rest[0]))
    elif rest:
        end = Day() if rest[0] in ("", "..") else _parse_day(rest[0])
    if not start or len(rest) > 1 or (rest and end is None):
        return Date(literal=text)
    if end and not start.year:
        start = start._replace(year=end.year)
    if not start.year:
        return Date(literal=text)
    return Date(start, None if end == start else end, is_uncertain=bare != text)


def period_number(word: str) -> int:
    """The number of a month or season, from its English name; zero for any other word."""
    word = word.lower().rstrip(".").replace("fall", "autumn")
    numbers = (at for at, name in enumerate(_PERIODS, 1) if len(word) > 2 and name.startswith(word))
    return next(numbers, 0)


def _day_with_separators(text: str) -> Day | None:
    """Of `02/04/1999` only the year is taken, since either number may be the month."""
    if match := _YEAR_FIRST.fullmatch(text):
        return _day(*map(int, match.groups()))
    if not (match := _YEAR_LAST.fullmatch(text)):
        return None
    first, second, year = int(match[1]), int(match[3]), int(match[4])
    if match[2] == "." or first > 12:
        return _day(year, second, first)
    return _day(year, first, second) if second > 12 or first == second else Day(year)


def _parse_day(text: str) -> Day | None:
    if iso := _ISO.fullmatch(text):
        return _day(*(int(part or 0) for part in iso.groups()))
    year = month = day = 0
    for word in text.replace(",", " ").split():
        if word.isdecimal() and len(word) == 4 and not year:
            year = int(word)
        elif word.isdecimal() and len(word) <= 2 and not day:
            day = int(word)
        elif month or not (month := period_number(word)):
            return None
    return _day(year, month, day)


def _number(part: object) -> int:
    text = str(part).strip()
    return int(text) if _WHOLE_NUMBER.fullmatch(text) else 0


def _day(year: int = 0, month: int = 0, day: int = 0) -> Day:
    if 13 <= month <= 24:
        return Day(year, 13 + (month - 13) % 4)
    if not 1 <= month <= 12:
        return Day(year)
    return Day(year, month, day if 1 <= day <= 31 else 0)
