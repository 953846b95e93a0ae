"""A locale: terms, date formats and options, gathered from its files and from the style."""

import re
from collections.abc import Iterable

from .elements import Element

_FALLBACKS = {
    "verb-short": ("verb-short", "verb", "long"),
    "symbol": ("symbol", "short", "long"),
    "verb": ("verb", "long"),
    "short": ("short", "long"),
}
_ORDINAL = re.compile(r"ordinal(-\d\d)?")


class Locale:
    def __init__(self, tag: str, layers: Iterable[Element]) -> None:
        """Merges the `<locale>` elements, each of which overrides those before it."""
        self.tag = tag
        self.language = tag.partition("-")[0]
        self.terms: dict[tuple[str, str], tuple[str, str]] = {}
        self.dates: dict[str, Element] = {}
        self._genders: dict[str, str] = {}
        self._ordinals: dict[tuple[str, str], Element] = {}
        self._long_ordinals: dict[tuple[str, str], str] = {}
        options: dict[str, str] = {}
        for layer in layers:
            for part in layer.children:
                if part.tag == "terms":
                    self._add_terms(part.children)
                elif part.tag == "date":
                    self.dates[part.get("form", "text")] = part
                elif part.tag == "style-options":
                    options.update(part.attributes)
        self.punctuation_in_quote = options.get("punctuation-in-quote") == "true"
        self.only_first_day_is_ordinal = options.get("limit-day-ordinals-to-day-1") == "true"
        self.quotes = (
            (self.term("open-quote"), self.term("close-quote")),
            (self.term("open-inner-quote"), self.term("close-inner-quote")),
        )

    def _add_terms(self, terms: list[Element]) -> None:
        ordinals = {}
        for term in terms:
            name, gender = term.get("name", ""), term.get("gender-form", "")
            if _ORDINAL.fullmatch(name):
                ordinals[name, gender] = term
            elif name.startswith("long-ordinal"):
                self._long_ordinals[name, gender] = _content(term)
            if gender:
                continue
            single, multiple = term.find("single"), term.find("multiple")
            forms = (_content(single or multiple or term), _content(multiple or single or term))
            self.terms[term_name(name), term.get("form", "long")] = forms
            if "gender" in term.attributes:
                self._genders[name] = term.attributes["gender"]
        # Ordinal suffixes are one set: a layer that has any replaces them all.
        self._ordinals = ordinals or self._ordinals

    def term(self, name: str, form: str = "long", plural: bool = False) -> str:
        for each in _FALLBACKS.get(form, ("long",)):
            if forms := self.terms.get((name, each)):
                return forms[plural]
        return ""

    def ordinal(self, number: int, noun: str) -> str:
        """Returns `2nd` or the like, in the gender of the term `noun`."""
        genders = (self._genders.get(noun, "masculine"), "")
        for name in self._ordinal_names(number):
            for gender in genders:
                term = self._ordinals.get((name, gender))
                if term and _matches(term, number):
                    return f"{number}{_content(term)}"
        return str(number)

    def _ordinal_names(self, number: int) -> list[str]:
        by_digit = f"ordinal-0{number % 10}"
        if ("ordinal", "") not in self._ordinals and ("ordinal-04", "") in self._ordinals:
            # CSL 1.0 had just four suffixes.
            return ["ordinal-04"] if number % 100 in (11, 12, 13) else [by_digit, "ordinal-04"]
        return [f"ordinal-{number % 100:02}", by_digit, "ordinal"]

    def long_ordinal(self, number: int, noun: str) -> str:
        for gender in (self._genders.get(noun, ""), "", "masculine"):
            if word := self._long_ordinals.get((f"long-ordinal-{number:02}", gender)):
                return word
        return self.ordinal(number, noun)


def term_name(name: str) -> str:
    """Returns the term's name in CSL 1.0.2, which renamed one."""
    return "sub-verbo" if name == "sub verbo" else name


def _content(term: Element) -> str:
    return "" if term.text.isspace() and "\n" in term.text else term.text


def _matches(term: Element, number: int) -> bool:
    digits = term.get("name", "").partition("-")[2]
    if term.get("match") == "whole-number" and digits:
        return number == int(digits)
    if term.get("match") == "last-two-digits" and digits:
        return number % 100 == int(digits)
    return True
