"""Text without what makes no difference to a reference: case, accents, markup and punctuation."""

import html
import re
import unicodedata
from collections import Counter
from functools import cache

_MOST_CHARACTERS = 1_000
"""Of a title or a name. Comparing takes more than linear time."""
_TAG = re.compile(r"</?[A-Za-z][\w:-]*(?:\s[^<>]*=[^<>]*)?/?>")
_TEX_COMMAND = re.compile(r"\\(?:math|text|emph|ensuremath|operatorname|rm|it|bf)[a-z]*")
_WORD = re.compile(r"[^\W_]+")
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ı": "i", "ħ": "h"}
    | {"&": " and ", "'": "", "’": "", "ʼ": "", "ʻ": ""}
)
_LONE_GREEK = re.compile(r"(?<![α-ω])[α-ω](?![α-ω])")


def plain(value: object) -> str:
    """Returns a record's text on one line, without tags, entities or a terminal's controls."""
    if isinstance(value, list):
        value = next(filter(None, value), "")
    text = str(value)[: 20 * _MOST_CHARACTERS] if isinstance(value, str | int) else ""
    text = " ".join(_TAG.sub("", html.unescape(html.unescape(text))).split())
    return "".join(filter(str.isprintable, text[:_MOST_CHARACTERS]))


def words(text: str) -> list[str]:
    text = unicodedata.normalize("NFKD", _TEX_COMMAND.sub("", text[:_MOST_CHARACTERS])).casefold()
    if not text.isascii():
        text = "".join(char for char in text if not unicodedata.combining(char))
        text = _LONE_GREEK.sub(_letter_name, text)
    return _WORD.findall(text.translate(_PLAIN_LETTERS))


def _letter_name(letter: re.Match[str]) -> str:
    return unicodedata.name(letter[0]).split()[-1].lower().replace("lamda", "lambda")


def letters(text: str) -> str:
    return "".join(words(text))


def script(text: str) -> str:
    """Returns the script of most of the letters, such as `LATIN`."""
    if text.isascii():
        return "LATIN"
    counts = Counter(_script_of(char) for char in text if char.isalpha())
    return counts.most_common(1)[0][0] if counts else "LATIN"


@cache
def _script_of(letter: str) -> str:
    return unicodedata.name(unicodedata.normalize("NFKD", letter)[0], "LATIN").split()[0]
