"""Ranges of pages, in each of CSL's formats."""

import re
from os.path import commonprefix

from .numbers import looks_like_number

_RANGE = re.compile(r"(?<![\w.:])([\w.:]+) ?([-–]+) ?([\w.:]+)")
_DIGITS = "0123456789"


def format_ranges(text: str, range_format: str, delimiter: str) -> str:
    """Rewrites ranges in a `page-range-format`. An empty one keeps the digits."""

    def rewrite(match: re.Match[str]) -> str:
        first, dash, last = match.groups()
        if not (looks_like_number(first) and looks_like_number(last)):
            return match[0]
        prefix, last_prefix = first.rstrip(_DIGITS), last.rstrip(_DIGITS)
        start, end = first[len(prefix) :], last[len(last_prefix) :]
        if not (start and end and range_format):
            return first + delimiter + last
        if prefix != last_prefix:
            return first + dash + last
        end = start[: max(len(start) - len(end), 0)] + end
        if len(end) == len(start) and end < start:  # No range runs backwards.
            return first + delimiter + last
        shown = _shortened(start, end, range_format)
        return first + delimiter + (prefix + end if range_format == "expanded" else shown)

    return _RANGE.sub(rewrite, text).replace("\\-", "-")


def _shortened(start: str, end: str, range_format: str) -> str:
    if len(start) != len(end) or end <= start:
        return end
    changed = end[len(commonprefix([start, end])) :]  # noqa: RUF071
    at_least_two = end[-max(len(changed), 2) :]
    if range_format == "minimal":
        return changed
    if range_format == "minimal-two":
        return at_least_two
    if not range_format.startswith("chicago") or len(start) < 3 or start.endswith("00"):
        return end
    if range_format != "chicago-16" and len(start) == 4 and len(changed) > 2:
        return end
    return changed if start[-2] == "0" else at_least_two
