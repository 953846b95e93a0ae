"""A CSL-JSON item as an entry, for the styles that read BibTeX's fields. Its text stays text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .... import limits
from ....diagnostics import BuildWarning
from ...entry import Entry
from .splitting import parse_item

_TYPES = {
    "article-journal": "article", "article-magazine": "article", "article-newspaper": "article",
    "review": "article", "review-book": "article", "book": "book", "classic": "book",
    "chapter": "incollection", "entry": "incollection", "entry-dictionary": "incollection",
    "entry-encyclopedia": "incollection", "paper-conference": "inproceedings", "thesis": "thesis",
    "report": "techreport", "manuscript": "unpublished", "pamphlet": "booklet",
    "webpage": "online", "post": "online", "post-weblog": "online", "software": "software",
    "dataset": "dataset", "patent": "patent", "standard": "standard",
}  # fmt: skip
_FIELDS = {
    "title": "title", "title-short": "shorttitle", "collection-title": "series",
    "volume": "volume", "issue": "number", "number": "number", "collection-number": "number",
    "chapter-number": "chapter", "publisher-place": "address", "genre": "type",
    "version": "version", "ISBN": "isbn", "ISSN": "issn", "event-title": "eventtitle",
    "event": "eventtitle", "language": "language", "keyword": "keywords", "edition": "edition",
}  # fmt: skip
_CONTAINERS = {"article": "journal", "incollection": "booktitle", "inproceedings": "booktitle"}
_PUBLISHERS = {"thesis": "school", "techreport": "institution", "misc": "howpublished"}
_DATES = {"issued": "date", "accessed": "urldate", "original-date": "origdate"}
_ESCAPES = {
    **{char: "\\" + char for char in "#$%_"}, "&": r"\&{}",
    "\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "`": r"\textasciigrave{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "-": "-{}", "'": "'{}",
}  # fmt: skip
_SPECIAL = re.compile(r"[#$%&_\\{}~^`<>]|-(?=-)|'(?=')")
_COMMANDS = {
    "i": r"\emph", "em": r"\emph", "b": r"\textbf", "strong": r"\textbf", "sc": r"\textsc",
    "sup": r"\textsuperscript", "sub": r"\textsubscript", "span": "",
}  # fmt: skip
_TAG = re.compile(r"(</?(?:i|em|b|strong|sc|sup|sub)>|</span>|<span [^<>]{1,60}>)")
_COMMAND = re.compile(r"\\\$|\\[a-z]+(?:\{\})?")
_WORD = re.compile(r"(\w+)")
_QUOTED = re.compile(r'(?<!\w)"(?=\S)([^"]*)(?<=\S)"')
_NAME_SYNTAX = re.compile(r",|\band\b", re.IGNORECASE)
_VARIABLE_LINE = re.compile(r"^[\w -]{2,30}: .*", re.MULTILINE)
_EDITIONS = "First Second Third Fourth Fifth Sixth Seventh Eighth Ninth Tenth".split()  # noqa: SIM905


@dataclass(frozen=True)
class ItemEntry(Entry):
    item: Mapping[str, Any] = field(default_factory=dict)
    """As the file has it, which is how CSL styles take it."""


def entry_type(item: Mapping[str, Any]) -> str:
    return _TYPES.get(str(item.get("type")), "misc")


def entry_from_item(key: str, text: str, source: str, line: int, knows_commands: bool) -> Entry:
    item, error, error_line = parse_item(text)
    type_, warnings = entry_type(item), []
    if error:
        message = f"{key}: syntax error: {error}"
        warnings.append(
            BuildWarning("bibtex.bibfile_data_error", message, source, line + error_line)
        )
    if len(text) > limits.FIELD_SIZE:
        message = f"{key}: entry refused: it is longer than {limits.FIELD_SIZE:,} characters"
        warnings.append(BuildWarning("natstyle.limit", message, source, line))
        return Entry(key, type_, {}, type_, source, line, {}, tuple(warnings), refused=True)
    for name, cause in _misshapen(item):
        at = line + text.count("\n", 0, max(text.find(f'"{name}"'), 0))
        warnings.append(
            BuildWarning("bibtex.bibfile_data_error", f'{key}: "{name}" {cause}', source, at)
        )
    fields = _fields(item, type_)
    if not knows_commands:
        fields = {name: _COMMAND.sub(_spelt_out, value) for name, value in fields.items()}
    return ItemEntry(key, type_, fields, type_, source, line, {}, tuple(warnings), item=item)


def _spelt_out(command: re.Match[str]) -> str:
    """Fonts go, and braces, which would be read as TeX's, become their wide forms."""
    if not command[0].endswith(("{}", "$")):
        return ""
    char = next((char for char, tex in _ESCAPES.items() if tex == command[0]), "")
    return {"{": "｛", "}": "｝", "\\": command[0], "~": command[0]}.get(char, char)


def _misshapen(item: Mapping[str, Any]) -> list[tuple[str, str]]:
    causes = []
    for name in ("author", "editor", "translator"):
        people = item.get(name) or []
        if not isinstance(people, list) or not all(
            isinstance(p, dict) and _name(p) for p in people
        ):
            causes.append((name, 'should be a list of names such as {"family": …, "given": …}'))
    if isinstance(item.get("title"), dict):
        causes.append(("title", "should be text"))
    return causes


def _fields(item: Mapping[str, Any], type_: str) -> dict[str, str]:
    fields: dict[str, str] = {}
    container = _CONTAINERS.get(type_, "howpublished")
    named = {
        **_FIELDS,
        "container-title": container,
        "publisher": _PUBLISHERS.get(type_, "publisher"),
    }
    for variable, name in named.items():
        if text := _text(item.get(variable)):
            fields.setdefault(
                name, _tex(text, keeps_capitals=name in ("title", "booktitle", "type"))
            )
    for role in ("author", "editor", "translator"):
        people = item.get(role) or []
        names = map(_name, people if isinstance(people, list) else [people])
        fields[role] = " and ".join(filter(None, names))
    for variable, name in _DATES.items():
        fields[name] = _date(item.get(variable))
    if (edition := fields.get("edition", "")) in map(str, range(1, 11)):
        fields["edition"] = _EDITIONS[int(edition) - 1]
    fields["pages"] = re.sub(r"(?:-(?:\{\})?)+", "--", _tex(_text(item.get("page"))))
    fields["note"] = _tex(" ".join(_VARIABLE_LINE.sub("", _text(item.get("note"))).split()))
    for variable in ("DOI", "URL"):
        address = _text(item.get(variable))
        fields[variable.lower()] = re.sub(r"[\\{}]", lambda char: f"%{ord(char[0]):X}", address)
    return {name: value for name, value in fields.items() if value}


def _text(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(each for each in value if isinstance(each, str))
    return str(value) if isinstance(value, str | int | float) else ""


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ESCAPES[match[0]], text)


def _tex(text: str, keeps_capitals: bool = False) -> str:
    """CSL's titles have capitals only where they belong, so no style may take them away."""
    parts: list[str] = []
    opened: list[tuple[int, str]] = []
    for index, part in enumerate(_TAG.split(_QUOTED.sub(r"“\1”", text))):
        if index % 2 and opened and part == f"</{_tag_name(opened[-1][1])}>":
            start, tag = opened.pop()
            command = r"\textsc" if "small-caps" in tag else _COMMANDS[_tag_name(tag)]
            parts[start] = command + "{"
            parts.append("}")
        elif index % 2 or not keeps_capitals:
            if index % 2 and part[1] != "/" and len(opened) < limits.BRACE_DEPTH // 2:
                opened.append((len(parts), part))
            parts.append(_escaped(part))
        else:
            parts.append(_with_capitals_kept(part, is_start=index == 0))
    return "".join(parts)


def _tag_name(tag: str) -> str:
    return tag.strip("<>").split()[0]


def _with_capitals_kept(text: str, is_start: bool) -> str:
    parts = []
    for index, part in enumerate(_WORD.split(text)):
        letters = part[1:] if is_start and index == 1 and text.startswith(part) else part
        has_capital = index % 2 and letters != letters.lower()
        parts.append(f"{{{_escaped(part)}}}" if has_capital else _escaped(part))
    return "".join(parts)


def _name(person: object) -> str:
    if not isinstance(person, dict):
        return f"{{{_tex(_text(person))}}}" if _text(person) else ""
    literal, family, given, suffix, dropping, particle = (
        _tex(_text(person.get(part)))
        for part in (
            "literal",
            "family",
            "given",
            "suffix",
            "dropping-particle",
            "non-dropping-particle",
        )
    )
    if literal or not (family and given):
        whole = literal or f"{particle} {family or given}".strip()
        return f"{{{whole}}}" if whole else ""
    family, given, suffix = (
        f"{{{p}}}" if _NAME_SYNTAX.search(p) else p for p in (family, given, suffix)
    )
    particles = f"{dropping} {particle}".strip()
    if particles and not particles.endswith(("'", "’", "-")):
        particles += " "
    return ", ".join(filter(None, (particles + family, suffix, given)))


def _date(date: object) -> str:
    """As biblatex writes it: `2019-05-03`, or `2019/2020`."""
    if not isinstance(date, dict):
        return _tex(_text(date))
    rows = date.get("date-parts")
    if isinstance(rows, list) and rows and not isinstance(rows[0], list):
        rows = [rows]
    days = [
        "-".join(_text(part).zfill(2) for part in row[:3] if _text(part))
        for row in (rows[:2] if isinstance(rows, list) else ())
        if isinstance(row, list)
    ]
    return _tex(
        _text(date.get("literal")) or "/".join(filter(None, days)) or _text(date.get("raw"))
    )
