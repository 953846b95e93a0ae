"""Spaces and punctuation where a citation meets its sentence."""

import pytest
from support import BIB, LIST, article, text_of

A, B = ":citep:`two85`", ":citep:`jam91`"
MORE = article("ask", "Ek, Bo", title="Does Mud Matter?")


def sentences(site, sources, **conf):
    """Each paragraph, with ^ before what is raised, and # for a note's mark."""
    html = site.build("\n\n".join(sources) + "\n" + LIST, BIB + MORE, **conf).html()
    for mark in html.select(".footnote-reference"):
        mark.string = "#"
    for raised in html.select("sup"):
        raised.insert(0, "^")
    return [text_of(each) for each in html.select("div.body > p")][: len(sources)]


@pytest.mark.parametrize(
    ("conf", "cases"),
    [
        (
            {"bibtex_default_style": "chicago-notes-bibliography"},
            {
                f"wet {A}, so": "wet,# so",
                f"wet {A} {B}.": "wet.##",
                f"wet {A}...": "wet…#",
                f"(wet {A}).": "(wet#).",
                f'"very wet" {A}.': "“very wet.”#",
                f'"very *wet*" {A}, so': "“very wet,”# so",
                f'"wet" {A}; so': "“wet”;# so",
                f'"wet?" {A}.': "“wet?”#",
                f'"wet {A}."': "“wet.”#",
                f"\"a 'wet'\" {A}.": "“a ‘wet.’”#",
                f"the Lees' {A}.": "the Lees’.#",
                f"m² {A}.": "m².#",
                "by :citet:`two85`.": "by Abel and Zorn.#",
                "by :citet:`jon90`.": "by Jones et al.#",
                "as :citet:`jon90`, who": "as Jones et al.,# who",
                ":citet:`two85`'s work": "Abel and Zorn’s# work",
                "see :citealp:`two85`.": "see Abel and Zorn, “Tides.”",
                "see :citealp:`two85`, too": "see Abel and Zorn, “Tides,” too",
            },
        ),
        ({"bibtex_default_style": "oscola"}, {f'"wet" {A}.': "“wet”.#"}),
        (
            {"bibtex_default_style": "chicago-notes-bibliography", "language": "fr"},
            {f"humide {A}.": "humide#.", "par :citet:`ask`, qui": "par Ek#, qui"},
        ),
        (
            {"bibtex_default_style": "nature"},
            {
                f"wet {A} {B}.": "wet^1^,^2.",
                f":citet:`two85` {B}": "Abel and Zorn^1^,^2",
                f"m² {A}": "m² ^1",
                f"m\\ :sup:`2` {A}": "m^2 ^1",
                "by :citet:`jam91`.": "by James et al.^2.",
            },
        ),
        (
            {"bibtex_default_style": "unsrtnat", "natstyle_options": ["super"]},
            {f"wet {A} {B}.": "wet^1^,^2."},
        ),
        (
            {"bibtex_default_style": "unsrtnat", "natstyle_options": ["super", "square"]},
            {f"wet {A} {B}.": "wet^[^1^]^[^2^]."},
        ),
        (
            {"bibtex_default_style": "modern-language-association"},
            {
                "by :citet:`jon90`. So": "by Jones et al. So",
                "by :citet:`jon90`,": "by Jones et al.,",
            },
        ),
        (
            {"smartquotes": False},
            {
                "by :citeauthor:`jon90`.": "by Jones et al.",
                "by :citeauthor:`jon90`...": "by Jones et al....",
                "in :citealp:`[33f.]two85`.": "in Abel and Zorn, 1985, 33f.",
                "in :citetitle:`ask`.": "in Does Mud Matter?",
                "in :citeauthor:`nope`.": "in ?.",
            },
        ),
    ],
)
def test_sentences(site, conf, cases):
    assert sentences(site, list(cases), **conf) == list(cases.values())
