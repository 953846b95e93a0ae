"""Finds the tags of HTML and XML in a field, however TeX's escapes spell their brackets."""

import re
from collections import defaultdict
from dataclasses import dataclass

ADDRESS = (
    r"\\(?:url|href|path|nolinkurl|doi)\{[^{}]*\}|\\verb\|[^|]{0,200}\|"
    r"|(?:https?|ftp)://(?:(?!\\text|&lt;/)[^\s<>{}$])*"
)
"""What is left as it is written."""


def _bracket(char: str, name: str) -> str:
    bare = rf"\$(?:{char}|\\{name})\$|\\ensuremath\{{{char}\}}|\\text{name}(?:\{{\}}| )?|{char}"
    return rf"(?:\{{(?:{bare})\}}|{bare})"


_NAME = r"[A-Za-z][A-Za-z0-9-]{0,30}"
_TAG = re.compile(
    rf"{ADDRESS}|{_bracket('<', 'less')}(?P<closes>/)?(?P<brace>\{{)?"
    rf"(?:{_NAME}:)?(?P<name>{_NAME})(?(brace)\}})"
    r"""(?P<attributes>(?: [\w:{}-]{1,40} ?= ?(?:"[^"<>]{0,500}"|'[^'<>]{0,500}'|\w+)){0,20})"""
    rf" ?(?P<empty>/)?{_bracket('>', 'greater')}"
)


@dataclass
class Tag:
    index: int
    start: int
    end: int
    name: str
    """In lower case, without its namespace."""
    attributes: str
    closes: bool
    is_empty: bool
    partner: int | None = None
    """The index of the tag that closes this one, or that this one closes."""


def paired_tags(tex: str) -> list[Tag]:
    tags: list[Tag] = []
    unclosed = defaultdict[str, list[int]](list)
    for match in _TAG.finditer(tex):
        if not match["name"]:
            continue
        name, closes, is_empty = match["name"].lower(), bool(match["closes"]), bool(match["empty"])
        tag = Tag(len(tags), *match.span(), name, match["attributes"], closes, is_empty)
        if closes and unclosed[name]:
            tag.partner = unclosed[name].pop()
            tags[tag.partner].partner = tag.index
        elif not (closes or is_empty):
            unclosed[name].append(tag.index)
        tags.append(tag)
    return tags
