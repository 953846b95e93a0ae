"""Measuring and cutting TeX text with regard to its braces."""

import re
from collections.abc import Iterator

_BRACE = re.compile(r"[{}]")


def group_end(tex: str, start: int) -> int:
    """Returns the index after the group that opens at `start`, or the end if it never closes."""
    depth = 0
    for brace in _BRACE.finditer(tex, start):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return brace.end()
    return len(tex)


def split_outside_braces(tex: str, separator: re.Pattern[str]) -> list[str]:
    """Returns the parts and the separators between them, in turn."""
    pieces = []
    start = counted = depth = 0
    for match in separator.finditer(tex):
        depth += tex.count("{", counted, match.start()) - tex.count("}", counted, match.start())
        counted = match.start()
        if depth <= 0:
            pieces += [tex[start : match.start()], match[0]]
            start = match.end()
    return [*pieces, tex[start:]]


def characters(tex: str) -> Iterator[str]:
    """Yields braces, and what BibTeX counts as characters: a group opened by a command is one."""
    at = depth = 0
    while at < len(tex):
        end = group_end(tex, at) if depth == 0 and tex.startswith("{\\", at) else at + 1
        char, at = tex[at:end], end
        depth = max(depth + (char == "{") - (char == "}"), 0)
        yield char


def text_length(tex: str) -> int:
    return sum(char not in "{}" for char in characters(tex)) if "{" in tex else len(tex)
