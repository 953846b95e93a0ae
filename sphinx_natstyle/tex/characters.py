"""How LaTeX is to set the characters that it does not know."""

import unicodedata
from collections.abc import Iterator

from .accents import ACCENTS
from .symbols import MATH_COMMAND_OF

_ACCENT_OF = {mark: accent for accent, mark in ACCENTS.items() if accent != "h"}
_CHARACTERS = {
    **{char: rf"\ensuremath{{{command}}}" for char, command in MATH_COMMAND_OF.items()},
    "\u202f": r"\,",
    "\u2009": r"\,",
    "−": r"\ensuremath{-}",
    "′": r"\ensuremath{'}",
    "″": r"\ensuremath{''}",
    "ȷ": r"\j",
}


def declarations(text: str) -> Iterator[str]:
    """How LaTeX is to set each character of the text that it may not know."""
    # Running heads put a title in capitals.
    for char in sorted({*text, *text.upper()}):
        small = char.lower()
        base, *marks = list(unicodedata.normalize("NFD", char))
        arguments = f"{{{char}}}{{{ord(char):04X}}}"
        if spelling := _CHARACTERS.get(char) or _CHARACTERS.get(small):
            yield rf"\natstyle@character{arguments}{{{spelling}}}"
        elif "ⓐ" <= small <= "ⓩ":
            yield rf"\natstyle@circled{arguments}{{{unicodedata.normalize('NFKC', small)}}}"
        elif marks and base.isascii() and all(mark in _ACCENT_OF for mark in marks):
            for mark in marks:
                base = rf"\{_ACCENT_OF[mark]}{{{base}}}"
            yield rf"\natstyle@character{arguments}{{{base}}}"
