"""Sort keys, as BibTeX's `purify$` makes them, with accents folded away."""

import re

from .accents import folded

_PIECE = re.compile(r"\\[A-Za-z]+|[{}]|[^\\{}]+|.", re.DOTALL)
_SEPARATOR = re.compile(r"[\s~\-\u2010\u2011]")
_NOT_SORTED = re.compile(r"[^\w ]|_")
_ARTICLE = re.compile(r"(?:The )?(?:An )?(?:A )?")


def purified(tex: str) -> str:
    r"""Keeps letters, digits and spaces, and the arguments in a group such as `{\noopsort{a}}`."""
    if "{\\" in tex:
        tex = _without_commands_in_groups(tex)
    return _NOT_SORTED.sub("", _SEPARATOR.sub(" ", folded(tex)))


def sort_key(tex: str) -> str:
    return purified(tex).lower()


def title_key(tex: str) -> str:
    """Returns a sort key that passes over a leading article."""
    return sort_key(_ARTICLE.sub("", tex, count=1))


def _without_commands_in_groups(tex: str) -> str:
    pieces = []
    depth = 0
    special = False
    for match in _PIECE.finditer(tex):
        piece = match[0]
        if piece == "{":
            special = tex.startswith("\\", match.end()) if depth == 0 else special
            depth += 1
        elif piece == "}":
            depth = max(depth - 1, 0)
        elif not (depth and special):
            pieces.append(piece)
        elif piece[0] != "\\":
            pieces.append(_SEPARATOR.sub("", piece))
    return "".join(pieces)
