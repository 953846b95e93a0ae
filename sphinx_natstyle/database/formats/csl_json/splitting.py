"""Cuts a CSL-JSON file into its items, so that a damaged one costs no other."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

_LARGE_SIZE, _MOST_FIELDS, _MOST_ERRORS = 100_000, 200, 50
"""Bounds on the work that damage causes, so that time stays linear. Valid JSON meets none."""
_DECODER = json.JSONDecoder(
    strict=False,
    parse_float=str,  # Version 1.10 is not 1.1.
    parse_int=lambda digits: int(digits) if len(digits) < 20 else digits,
)
_LOOKS_LIKE_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*"|\s*(?:\[\s*\]|\{\s*\})\s*$')
_LIST = re.compile(r"\s*(?:([^\s\[{][^\n]*)\n(?:[^\[{]*\n)?[ \t]*)?\[")
"""The start of a list, which may follow a comment or a Markdown fence."""
_LIST_OF_ITEMS = re.compile(r"\[\s*[{\]]")
_INNER_KEYS = (
    "family|given|literal|suffix|(?:non-)?dropping-particle|comma-suffix|static-ordering"
    "|parse-names|isInstitution|date-parts|raw|season|circa"
)
_ITEM_START = re.compile(
    rf"""[,}}\n][ \t]*(\{{)(?=\s*(?!["']?(?:{_INNER_KEYS})\b)["']?[\w-]+["']?\s*:)"""
)
_MEMBER = re.compile(r'\s*[{,]\s*"((?:[^"\\]|\\.)*)"\s*:\s*')
_BETWEEN_ITEMS = re.compile(r"\s*(,?)\s*")
_AFTER_VALUE = re.compile(r"\s*(?:,\s*[{\[\"\dntf]|\]\s*$)")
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


def is_json(text: str, source: str) -> bool:
    """Tells by the content, which in a .json file may be damaged from its first character."""
    if _LOOKS_LIKE_JSON.match(text):
        return True
    start = text.lstrip()[:1]
    is_named_so = source.lower().endswith(".json") and start not in "@%<"
    return is_named_so and (start in "[{" or '"id"' in text)


def split_items(text: str) -> Iterator[JsonItem | FileWarning]:
    """Cuts up a list of items, an object that holds such a list, or items one after another."""
    opening = _LIST.match(text)
    start = opening.end() if opening else _inner_list(text, 0)
    if opening and opening[1]:
        yield FileWarning(f'syntax error: "{opening[1][:30]}" stands before the list', 1)
    at, line, counted, errors, needs_comma = start, 1, 0, 0, False
    while True:
        gap = _BETWEEN_ITEMS.match(text, at)
        assert gap
        at = gap.end()
        line, counted = line + text.count("\n", counted, at), at
        if at == len(text):
            if start:
                cause = 'syntax error: the file ends before the "]" that closes its list'
                yield FileWarning(cause, line)
            return
        if start and text[at] == "]" and not (opening and text.find("{", at) > 0):
            if opening and (rest := text[at + 1 :].strip()):
                found = rest[:30].partition("\n")[0]
                yield FileWarning(f'syntax error: "{found}" follows the list', line)
            return
        try:
            # An error costs time for all the text before it, so after many, less is given.
            offset = 0 if errors < _MOST_ERRORS else at
            part = text[at : _next_item(text, at)] if offset else text
            value, end = _DECODER.raw_decode(part, at - offset)
            end, is_valid = end + offset, True
        except (ValueError, RecursionError):
            value, end, is_valid = None, _next_item(text, at), False
        if text[at] != "{":
            if is_valid and not _AFTER_VALUE.match(text, end):
                end = _next_item(text, at)
            found = text[at : min(at + 30, end)].partition("\n")[0].rstrip(", ")
            yield FileWarning(f'syntax error: an item in braces is expected, found "{found}"', line)
        elif is_valid:
            if needs_comma and not gap[1]:
                yield FileWarning("syntax error: a comma is missing before this item", line)
            yield JsonItem(value, text[at:end], line)
        else:
            yield JsonItem(parse_item(text[at:end]).fields, text[at:end], line)
            if end == len(text):
                return
        at, errors, needs_comma = end, errors + (not is_valid), is_valid and start > 0


def _inner_list(text: str, at: int) -> int:
    """Finds the items in pandoc's `{"references": […]}` or an API's answer; zero for none."""
    for name, start in _members(text, at):
        if name in ("id", "type", "title", "DOI"):
            break
        if name in ("items", "references", "data") and _LIST_OF_ITEMS.match(text, start):
            return start + 1
        if name == "message" and not at:
            return _inner_list(text, start)
    return 0


def _next_item(text: str, at: int) -> int:
    """Guesses where the item after a damaged one starts."""
    following = _ITEM_START.search(text, at)
    return following.start(1) if following else len(text)


def parse_item(text: str) -> ParsedItem:
    """Reads an item. What is not valid JSON is salvaged field by field."""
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
    # Late, since every file is tried as JSON, and most are .bib files.
    from .crossref import unwrapped
    from .text import plain_text

    own, chosen = plain_text(fields.get("id")), plain_text(fields.get("citation-key"))
    if chosen and (not own or "/" in own):
        return chosen
    record = unwrapped(fields)
    return own or plain_text(record.get("DOI") or record.get("doi"))
