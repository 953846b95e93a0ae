"""Cuts a CSL-JSON file into its items, so that a damaged one costs no other."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from .text import plain_text

_USUAL_SIZE, _LARGE_SIZE, _MOST_FIELDS = 5_000, 100_000, 200
"""How far to read at a time and to search a damaged item, so that time stays linear."""
_DECODER = json.JSONDecoder(
    strict=False,
    parse_constant=lambda _: None,
    parse_float=str,  # Version 1.10 is not 1.1.
    parse_int=lambda digits: int(digits) if len(digits) < 20 else digits,
)
_LOOKS_LIKE_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_OPENING = re.compile(r'\s*(?:\[|(\{)\s*"(?:items|references)"\s*:\s*\[)')
_INNER_KEYS = (
    "family|given|literal|suffix|(?:non-)?dropping-particle|comma-suffix|static-ordering"
    "|parse-names|isInstitution|date-parts|raw|season|circa"
)
_ITEM_START = re.compile(
    rf"""[,}}\n][ \t]*(\{{)(?=\s*(?!["']?(?:{_INNER_KEYS})\b)["']?[\w-]+["']?\s*:)"""
)
_MEMBER = re.compile(r'\s*[{,]\s*"((?:[^"\\]|\\.)*)"\s*:\s*')
_BETWEEN_ITEMS = re.compile(r"\s*(,?)\s*")
_FIELD = re.compile(r"""(?<![\w-])["']?([\w-]+)["']?\s*:\s*""")
_VALUE_END = re.compile(r"""[ \t,]*(?:["']?[\w-]+["']\s*:|[\n}]|$)""")
_LOOSE_TEXT = re.compile(
    r"""["'](.*?)(?:["'](?=\s*(?:,\s*["']|\}))|["']?,?[ \t]*$)""", re.MULTILINE
)


class JsonItem(NamedTuple):
    fields: dict[str, Any]
    text: str
    line: int


class FileWarning(NamedTuple):
    """Something wrong that belongs to no item."""

    cause: str
    line: int


class ParsedItem(NamedTuple):
    fields: dict[str, Any]
    error: str = ""
    error_line: int = 0
    """Counted from zero, at the item's first line."""


def is_csl_json(text: str, source: str) -> bool:
    if source.lower().endswith(".json"):
        return not text.lstrip().startswith(("@", "%"))
    return _LOOKS_LIKE_JSON.match(text) is not None


def split_items(text: str) -> Iterator[JsonItem | FileWarning]:
    """The file is a list of items, one item, or an object whose `items` are the list."""
    opening = _OPENING.match(text)
    at = opening.end() if opening else 0
    line, counted, limit, needs_comma = 1, 0, 0, False
    while True:
        gap = _BETWEEN_ITEMS.match(text, at)
        assert gap
        at = gap.end()
        line, counted = line + text.count("\n", counted, at), at
        if at == len(text):
            if opening:
                yield FileWarning('the file ends before the "]" that closes its list', line)
            return
        if opening and text[at] == "]" and (opening[1] or not text[at + 1 : at + 200].strip()):
            return
        if limit <= at:
            following = _ITEM_START.search(text, at)
            limit = following.start(1) if following else len(text)
        if text[at] != "{":
            found = text[at : min(at + 30, limit)].partition("\n")[0].rstrip(", ")
            yield FileWarning(f'an item in braces is expected, found "{found}"', line)
            at, needs_comma = limit, False
        elif whole := _whole_item(text, at, limit):
            if needs_comma and not gap[1]:
                yield FileWarning("a comma is missing before this item", line)
            yield JsonItem(whole[0], text[at : at + whole[1]], line)
            at, needs_comma = at + whole[1], opening is not None
        else:
            yield JsonItem(parse_item(text[at:limit]).fields, text[at:limit], line)
            if limit == len(text):
                return
            at, needs_comma = limit, False


def _whole_item(text: str, start: int, limit: int) -> tuple[dict[str, Any], int] | None:
    """`limit` is where the next item seems to start. An error costs time for all that is given."""
    for end in (min(limit, start + _USUAL_SIZE), limit, start + _LARGE_SIZE):
        try:
            return _DECODER.raw_decode(text[start:end])
        except (ValueError, RecursionError):
            continue
    return None


def parse_item(text: str) -> ParsedItem:
    """What cannot be read as JSON is salvaged field by field."""
    try:
        return ParsedItem(_DECODER.raw_decode(text)[0])
    except json.JSONDecodeError as error:
        cause, line = _diagnosis(error), text.count("\n", 0, min(error.pos, len(text.rstrip())))
    except (ValueError, RecursionError):
        cause, line = "a value is nested too deeply", 0
    return ParsedItem(dict(_salvaged(text)), cause, line)


def field_lines(text: str) -> dict[str, int]:
    """Returns the line of each of an item's fields, counted from zero, up to any damage."""
    lines, line, counted = {}, 0, 0
    for name, start in _members(text, 0):
        line, counted = line + text.count("\n", counted, start), start
        lines[name] = line
    return lines


def _members(text: str, at: int) -> Iterator[tuple[str, int]]:
    """Yields the name of each member of the object at `at`, and where its value starts."""
    while member := _MEMBER.match(text, at):
        yield member[1], member.end()
        try:
            at = _DECODER.raw_decode(text, member.end())[1]
        except (ValueError, RecursionError):
            return


def _diagnosis(error: json.JSONDecodeError) -> str:
    found = error.doc[error.pos : error.pos + 30].partition("\n")[0]
    if not found.strip(" ],"):
        return "a closing brace is missing"
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"{cause[0].lower()}{cause[1:]}, found {found}"


def _salvaged(text: str) -> Iterator[tuple[str, Any]]:
    at = 0
    for _ in range(_MOST_FIELDS):
        if not (field := _FIELD.search(text, at)):
            return
        at = field.end()
        rest = text[at : at + _LARGE_SIZE]
        try:
            value, end = _DECODER.raw_decode(rest)
        except (ValueError, RecursionError):
            value, end = None, 0
        is_whole = end and (
            not isinstance(value, str) or ("\n" not in rest[:end] and _VALUE_END.match(rest, end))
        )
        if not is_whole and (loose := _LOOSE_TEXT.match(rest)):
            value, end = loose[1], loose.end()
        if end:
            yield field[1], value
        at += end


def key_of(fields: Mapping[str, Any]) -> str:
    """Returns the `id`; but Zotero's is an address, and its user chose the `citation-key`."""
    own, chosen, doi = (plain_text(fields.get(name)) for name in ("id", "citation-key", "DOI"))
    return chosen if chosen and (not own or "/" in own) else own or doi
