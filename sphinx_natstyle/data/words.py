"""The few words that we print ourselves, in Sphinx's `language` or else in English."""

import json
from functools import cache

from . import text


def word(english: str, language: str) -> str:
    tag = language.replace("-", "_")
    if tag.partition("_")[0] == "en":
        return english
    table = _tables().get(tag) or _tables().get(tag.partition("_")[0], {})
    return table.get(english, english)


@cache
def _tables() -> dict[str, dict[str, str]]:
    """Reads each language's words: all, in the order of the English ones, or some by name."""
    rows: dict[str, list[str] | dict[str, str]] = json.loads(text("words.json"))
    return {
        tag: row if isinstance(row, dict) else dict(zip(rows["en"], row, strict=True))
        for tag, row in rows.items()
    }
