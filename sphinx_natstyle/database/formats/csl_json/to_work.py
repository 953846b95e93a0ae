"""A CSL-JSON item to a work."""

import re
from collections.abc import Mapping

from ...dates import read_date
from ...work import DATE_VARIABLES, NAME_VARIABLES, Person, Work
from .people import read_person

_OLD_NAMES = {"shortTitle": "title-short", "journalAbbreviation": "container-title-short"}
_VARIABLE_IN_NOTE = re.compile(r"([a-z][a-z_-]+|DOI|ISBN|ISSN|PMC?ID|URL): *(\S.*)")
_FIRST_PAGE = re.compile(r"[^-–,&\s]+")


def work_from_item(key: str, item: Mapping[str, object], source: str = "", line: int = 0) -> Work:
    work = Work(key, str(item.get("type") or "document"), source=source, line=line)
    for name, value in item.items():
        if value is not None and name not in ("id", "type"):
            _set(work, _OLD_NAMES.get(name, name), value)
    if "note" in work.texts:
        _read_note(work)
    add_derived_variables(work)
    return work


def add_derived_variables(work: Work) -> None:
    texts = work.texts
    if first := _FIRST_PAGE.match(texts.get("page", "")):
        texts.setdefault("page-first", first[0])
    for one, other in (("event", "event-title"), ("event-title", "event")):
        if one in texts and other not in texts:
            texts[other], work.marked[other] = texts[one], work.tokens(one)


def _set(work: Work, name: str, value: object) -> None:
    if name in NAME_VARIABLES:
        listed = value if isinstance(value, list) else [value]
        if people := tuple(filter(None, map(_person, listed))):
            work.names[name] = people
    elif name in DATE_VARIABLES:
        if date := read_date(value):
            work.dates[name] = date
    elif isinstance(value, list):
        _set(work, name, ", ".join(each for each in value if isinstance(each, str)))
    elif isinstance(value, str | int | float) and (text := str(value).strip()):
        work.texts[name] = text


def _person(name: object) -> Person | None:
    if isinstance(name, str):
        family, divided, given = name.partition("||")
        name = {"family": family, "given": given} if divided else {"literal": name}
    return read_person(name) if isinstance(name, Mapping) else None


def _read_note(work: Work) -> None:
    """Zotero's users put the variables that it lacks in the note, as `original-date: 1867`."""
    prose, had = [], set(work.names)
    for line in work.texts.pop("note").splitlines():
        match = _VARIABLE_IN_NOTE.fullmatch(line.strip())
        if not match:
            prose.append(line)
        elif match[1] == "type":
            work.type = match[2]
        elif match[1] in NAME_VARIABLES:
            if match[1] not in had and (person := _person(match[2])):
                work.names[match[1]] = (*work.names.get(match[1], ()), person)
        elif match[1] not in work.texts:
            _set(work, match[1], match[2])
    _set(work, "note", " ".join(prose))
