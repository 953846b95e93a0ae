"""Addresses: taking the TeX out of them, and deciding which become links."""

import re
from urllib.parse import quote, unquote

from .rich import TEXT, Rich, Span

_LINKABLE = re.compile(r"(?:(?:https?|ftp)://|mailto:)\S", re.IGNORECASE)
_DOI_HOST = re.compile(r"https?://(?:dx\.|www\.)?doi\.org/(?=10\.)", re.IGNORECASE)
_DOI_PREFIX = re.compile(r"(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|doi[: ] ?)+", re.IGNORECASE)
_PERCENT_ENCODED = re.compile(r"%(?:2[389BF]|3[ABCE]|5[BDF])", re.IGNORECASE)
"""The marks that DOIs have, as an address spells them."""
_NAMED = {
    "textless": "<", "textgreater": ">", "textunderscore": "_", "textasciitilde": "~",
    "texttildelow": "~", "sim": "~", "textendash": "-", "url": "", "doi": "", "nolinkurl": "",
    "allowbreak": "",
}  # fmt: skip
_ESCAPE = re.compile(
    rf"\$?\\({'|'.join(_NAMED)})(?![A-Za-z]) ?\$?|(?<!\\)\\+([_%&#~$<>])|\$([<>])\$|[{{}}]"
)


def address(tex: str) -> str:
    r"""Returns an address as it is meant, from one written for TeX, such as `a{\_}b`."""
    return _ESCAPE.sub(lambda m: _NAMED[m[1]] if m[1] else m[2] or m[3] or "", tex).strip()


def bare_doi(tex: str) -> str:
    doi = address(tex)
    prefix = match[0] if (match := _DOI_PREFIX.match(doi)) else ""
    doi = doi.removeprefix(prefix)
    return unquote(doi) if "/" in prefix or _PERCENT_ENCODED.search(doi) else doi


def doi_url(doi: str) -> str:
    """Returns the DOI's address; nothing if the text is not a DOI."""
    return "https://doi.org/" + quote(doi, safe="/():;") if "/" in doi else ""


def link_target(url: str) -> str:
    """Returns the address, fit for a link; empty unless it is http, https, ftp or mailto."""
    if host := _DOI_HOST.match(url):
        return doi_url(unquote(url[host.end() :]))
    return quote(url, safe="%/:?#[]@!$&'()*+,;=~") if _LINKABLE.match(url) else ""


def linked(rich: Rich, shown: str, url: str) -> Rich:
    """Makes a link of the last place where the text stands unlinked."""
    if not (shown and url):
        return rich
    for index in reversed(range(len(rich))):
        span = rich[index]
        before, found, after = span.text.rpartition(shown)
        if found and span.kind == TEXT and not span.url:
            parts = (Span(before, span.font), Span(found, span.font, url), Span(after, span.font))
            return (*rich[:index], *(part for part in parts if part.text), *rich[index + 1 :])
    return rich
