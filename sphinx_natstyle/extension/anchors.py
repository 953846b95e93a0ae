"""The ids of entries and citations."""

import re
from collections.abc import Iterable, Iterator
from itertools import count

from docutils.nodes import make_id

from ..digests import digest
from .records import Address

_PLAIN_KEY = re.compile(r"[a-z0-9_-]+")


def entry_anchor(key: str, template: str, list_number: int) -> str:
    """By `bibtex_cite_id`, or else from the key alone. A digest keeps `a:b` apart from `a.b`."""
    if template:
        return make_id(template.format(bibliography_count=list_number, key=key)) or "cite"
    key = key.lower()
    if _PLAIN_KEY.fullmatch(key):
        return f"cite-{key}"
    return f"{make_id(f'cite-{key}')}-{digest(key)[:6]}"


def citation_anchor(address: Address) -> str:
    return f"natstyle-{make_id(f'at-{address.docname}')}-{address.number + 1}"


def claim(anchor: str, taken: set[str]) -> str:
    """The anchor, with a number after it if it is already in use."""
    numbered: Iterator[str] = (f"{anchor}-{number}" for number in count(2))
    free = next(each for each in numbered if each not in taken) if anchor in taken else anchor
    taken.add(free)
    return free


def automatic_ids(after: int, places: Iterable[int], taken: Iterable[str]) -> list[str]:
    """The ids that docutils gives to one node for each entry of the files, at these places."""
    numbers = (int(id_[2:]) for id_ in taken if re.fullmatch(r"id[1-9]\d{0,8}", id_))
    skipped = sorted(number for number in numbers if number > after)
    ids = []
    for place in places:
        number = after + 1 + place
        for used in skipped:
            if used > number:
                break
            number += 1
        ids.append(f"id{number}")
    return ids
