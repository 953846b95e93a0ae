"""The language of a work, on which its letter case depends."""

_LANGUAGE_NAMES = {
    "english": "en", "american": "en", "british": "en", "usenglish": "en", "ukenglish": "en",
    "australian": "en", "canadian": "en", "eng": "en", "turkish": "tr",
}  # fmt: skip


def language_code(language: str) -> str:
    """`en` for `en-GB` and for `English`."""
    first = language.lower().replace("_", "-").partition("-")[0]
    return _LANGUAGE_NAMES.get(first, first)
