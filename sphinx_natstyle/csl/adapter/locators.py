"""A citation's note, such as `pp. 3–5, and passim`, as a locator and the rest."""

import re
from typing import NamedTuple

from ..style.locale import Locale

_ENGLISH = {
    "act": "", "appendix": "app apps appendices", "article-locator": "article articles art arts",
    "book": "bk bks", "canon": "", "chapter": "chap chaps ch chs", "column": "col cols",
    "elocation": "location loc", "equation": "eq eqs eqq eqn eqns", "figure": "fig figs",
    "folio": "fol fols", "issue": "no nos", "line": "l ll", "note": "n nn", "opus": "op opp",
    "page": "p pp", "paragraph": "para paras par ¶ ¶¶", "part": "pt pts", "rule": "", "scene": "",
    "section": "sec secs sect sects § §§", "sub-verbo": "s.v s.vv", "supplement": "supp suppl",
    "table": "tab tbl tbls", "title-locator": "", "verse": "v vv", "volume": "vol vols",
}  # fmt: skip
"""CSL's kinds of locator, with the abbreviations that are understood in every locale."""
_NUMBER = r"(?:[^\W\d_]{0,3}\.?\d\w*(?:[.:]\w+)*|[ivxlcdm]+|[IVXLCDM]+|[A-Z])(?![\w’%]|\.\w)"
_MORE = rf"(?:(?:\s?[-–]\s?|,\s?|\s(?:&|and)\s)(?=[\dA-Zivxlc]){_NUMBER}(?!\s[A-Za-z]{{4}}))*"
_NUMBERS = re.compile(rf"{_NUMBER}{_MORE}(?:\s?ff?\.)?")
_HEADWORD = re.compile(r"[^,;]+")


class Locator(NamedTuple):
    label: str
    value: str
    rest: str


class LocatorReader:
    def __init__(self, locale: Locale) -> None:
        self._labels = {
            word: label
            for label, words in _ENGLISH.items()
            for word in [label, f"{label}s", *words.split()]
        }
        # The first kind wins a word that two share, and the commonest kinds come first.
        for label in reversed(["page", "chapter", "section", *_ENGLISH]):
            for form in ("long", "short", "symbol"):
                for word in locale.terms.get((label, form), ()):
                    self._labels[word.lower().rstrip(".")] = label
        self._labels.pop("", None)
        words = "|".join(map(re.escape, sorted(self._labels, key=len, reverse=True)))
        self._label = re.compile(rf"({words})(?:\.\s*|\s+|(?=\d))", re.IGNORECASE)

    def read(self, note: str) -> Locator | None:
        """A number with no word before it is a page."""
        if named := self._label.match(note):
            label = self._labels.get(named[1].lower(), "page")
            value = (_HEADWORD if label == "sub-verbo" else _NUMBERS).match(note, named.end())
            return Locator(label, value[0], note[value.end() :]) if value else None
        value = _NUMBERS.match(note) if note[:1].isdigit() else None
        if value and note[value.end() : value.end() + 1] in ("", ",", ";"):
            return Locator("page", value[0], note[value.end() :])
        return None
