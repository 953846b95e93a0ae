"""Editions, as numbers or in words, and with or without the word "edition"."""

import re

_ORDINALS = """
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
    fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth
""".split()  # noqa: SIM905
_NUMBER = re.compile(r"(\d{1,3}) ?(?:st|nd|rd|th|d|e|è?me|re|[aªº]|ᵉ|ⁿᵈ|ʳᵈ|ᵗʰ|ˢᵗ)?\.?")
_EDITION_WORD = re.compile(
    r"[ ~\u00a0](?:[eé]dition|[eé]dn?|auflage|aufl|edición|edizione|edição)\.?$|^edition ",
    re.IGNORECASE,
)


def edition_number(edition: str) -> int:
    """Returns 3 for `3`, `3rd ed.`, `Third Edition` or `3. Aufl.`; zero if it says more."""
    bare = _EDITION_WORD.sub("", edition).lower()
    if number := _NUMBER.fullmatch(bare):
        return int(number[1])
    return _ORDINALS.index(bare) + 1 if bare in _ORDINALS else 0


def without_edition_word(edition: str) -> str:
    """Returns the field for a style that adds the word "edition" itself."""
    bare = _EDITION_WORD.sub("", edition)
    number = edition_number(edition) if bare != edition and bare[:1].isdigit() else 0
    if not number:
        return bare
    ending = "th" if number // 10 % 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
