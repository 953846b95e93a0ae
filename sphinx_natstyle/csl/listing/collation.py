"""The order of texts: word by word, numbers by their value, and accents only to break a tie."""

import re
import unicodedata
from functools import cache
from itertools import islice

_PLAIN_LETTERS = {
    "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h",
}  # fmt: skip
_NORDIC = "z:æøå"
_OWN_LETTERS = {
    "da": _NORDIC, "nb": _NORDIC, "nn": _NORDIC, "sv": "z:åäö", "fi": "z:åäö", "es": "n:ñ",
    "gl": "n:ñ", "et": "s:šzž w:õäöü", "is": "a:á d:ð e:é i:í o:ó u:ú y:ý z:þæö",
    "pl": "a:ą c:ć e:ę l:ł n:ń o:ó s:ś z:źż", "cs": "c:č r:ř s:š z:ž", "sk": "a:ä c:č o:ô s:š z:ž",
    "sl": "c:čć d:đ s:š z:ž", "hr": "c:čć d:đ s:š z:ž", "ro": "a:ăâ i:î s:ș t:ț",
    "tr": "c:ç g:ğ h:ı o:ö s:ş u:ü", "hu": "o:ö u:ü", "lt": "c:č s:š z:ž",
    "lv": "c:č g:ģ k:ķ l:ļ n:ņ s:š z:ž", "ru": "и:й", "uk": "г:ґ е:є и:іїй", "bg": "и:й",
}  # fmt: skip
"""For a language, the letters that follow another letter in its alphabet."""
_SURNAMES = """
    闫严 岑策 褚楚 滕疼 郗西 缪妙 冼显 邝况 覃秦 佟同 栾峦 蔺吝 邬乌 晏厌 邸底 郜告
    阚看 芮瑞 荀寻 臧脏 邰台 仝同 逯路 綦其 嵇机 昝攒 胥须 瞿渠 璩渠 鄢烟 谌陈 茆毛 郦利
    单善 仇求 翟宅 查渣 朴瓢
"""
"""Surnames that are rarer characters or have a reading of their own, each with a homophone."""
_BEFORE_CHINESE = 0x3400
_LAST_CHARACTERS = 0x10FF00
_IGNORED = re.compile(r"[^\w\s\x01\x02,.:;/–—'’\U0010ff00-\U0010ffff-]")
_GAP = re.compile(r"[\s,.:;/–—'’_-]+")
_GAP_AT_BOUNDARY = re.compile(r" (?=[\x01\x02])|(?<=[\x01\x02]) ")
_NUMBER = re.compile(r"0*([0-9]+)")


def collation_key(text: str, locale: str) -> tuple[str, str]:
    """Returns a sort key, whose first item is empty if the text has no letters or digits."""
    folded = text.casefold()
    words = _words(folded)
    if folded.isascii():
        return words, ""
    decomposed = unicodedata.normalize("NFKD", folded.translate(_letters(locale)))
    plain = _words(decomposed.translate(_letters("")))
    return plain, "" if plain == words else words


def _words(text: str) -> str:
    words = _GAP_AT_BOUNDARY.sub("", _GAP.sub(" ", _IGNORED.sub("", text)))
    return _NUMBER.sub(lambda number: f"{len(number[1]):03}{number[1]}", words).strip(" \x01\x02")


@cache
def _letters(locale: str) -> dict[int, str]:
    table = dict(_PLAIN_LETTERS)
    if locale == "zh-CN":
        table.update(_by_pinyin())
    for rule in _OWN_LETTERS.get(locale.partition("-")[0], "").split():
        base, _, letters = rule.partition(":")
        table.update({each: base + chr(_LAST_CHARACTERS + at) for at, each in enumerate(letters)})
    return {ord(letter): spelling for letter, spelling in table.items()}


def _by_pinyin() -> dict[str, str]:
    """Ranks the 3,755 commonest characters, which the encoding GB 2312 has in pinyin order."""
    codes = (bytes([row, cell]) for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF))
    common = b"".join(islice(codes, 3755)).decode("gb2312")
    ranks = {each: chr(_BEFORE_CHINESE + rank) for rank, each in enumerate(common)}
    return ranks | {pair[0]: ranks[pair[1]] + pair[0] for pair in _SURNAMES.split()}
