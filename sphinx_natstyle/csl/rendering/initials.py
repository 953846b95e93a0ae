"""Given names to initials."""

import re
from functools import lru_cache

_WORD = re.compile(r"(-?)\s*([^\s.-]+)(\.?)")
_TAG = re.compile(r"<[^<>]*>")
_LETTER = re.compile(r"[^\W\d_][\u0300-\u036f]*")


@lru_cache(maxsize=4096)
def initialized(given: str, mark: str, shortens: bool, keeps_hyphen: bool) -> str:
    """Puts `mark` after each initial. Whole names become initials only if it `shortens`."""
    result = ""
    for hyphen, word, period in _WORD.findall(_TAG.sub("", given)):
        letter = _LETTER.search(word)
        if not letter:
            continue
        is_small = letter[0].islower()
        is_short = bool(period) or (word == letter[0] and not is_small)
        if hyphen and is_small and shortens and not period:
            continue
        if hyphen and (keeps_hyphen or not (is_short or shortens)):
            result = result.rstrip() + "-"
        if is_short:
            result += word + mark
        elif shortens and not is_small:
            result += _initial(word, letter[0]) + mark
        else:
            result += f"{word} " if result[-1:] in ("", " ", "-") else f" {word} "
    return result.strip()


def _initial(word: str, letter: str) -> str:
    """Returns the letter, or `Ts` for two capitals before small letters, as in `TSerendorj`."""
    is_pair = word[:1].isupper() and word[1:2].isupper() and word[2:].islower()
    return word[:2].capitalize() if is_pair else letter
