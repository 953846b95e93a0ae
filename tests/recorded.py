"""Compares our text with that recorded from real TeX by scripts/record_fixtures.py."""

import json
import re

from bs4 import BeautifulSoup
from support import ALL, DATA, SAMPLE

CITES = ":citet:`tides,tides-reply`\n\n:citet:`*tides`\n\n:citet:`random,random-three,part`\n"
_FONTS = {"italic": "i, em", "bold": "b, strong", "small caps": "sc, .natstyle-smallcaps"}


def load(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def expected(name, recorded):
    """TeX's entries, with the right text from departures.json where TeX's is a misprint."""
    right = load("departures").get(name, {})
    assert all(comparable(text) != comparable(recorded[key]) for key, text in right.items())
    return {key: comparable(right.get(key, text)) for key, text in recorded.items()}


def comparable(markup):
    """The text and what stands in each font, less spaces and the stray marks that we tidy."""
    soup = BeautifulSoup(str(markup), "html.parser")
    text = re.sub(r"\s", "", soup.get_text()).replace("„", ",")
    text = re.sub(r"\.+", ".", re.sub(r"[,:]+(?=[,.])", "", text))
    fonts = {
        font: "".join(re.findall(r"\w", "".join(each.get_text() for each in soup.select(selector))))
        for font, selector in _FONTS.items()
    }
    return text, fonts


def printed(site, **conf):
    """Our citations, and our entries by key, for the project that was recorded."""
    build = site.build(CITES + ALL, SAMPLE, **conf)
    assert build.warnings == []
    html = build.html()
    entries = dict(zip(build.keys(), map(comparable, html.select(".natstyle-entry")), strict=True))
    return [comparable(each) for each in html.select(".natstyle-citation")], entries
