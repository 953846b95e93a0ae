"""Where a copy editor would correct what a packaged style prints."""

import re

import pytest
from csl.making import by, cited, needs_extra, tagged
from csl.test_adapter import citation, listed, shown
from in_process import entry
from support import article

from sphinx_natstyle.csl.rendering.numbers import is_plural
from sphinx_natstyle.csl.style.locale import Locale

pytestmark = needs_extra


def text(style, bib):
    return tagged(listed(style, bib).standalone("a"))


@pytest.mark.parametrize(
    ("style", "title", "expected"),
    [
        ("ieee", "Does mud matter?", "“Does mud matter?” <i>Sea"),
        ("ieee", "Go, {NASA!}", "“Go, NASA!” <i>Sea"),
        ("ieee", "Mud", "“Mud,” <i>Sea"),
        ("chicago-notes", "Does Mud Matter?", "“Does Mud Matter?,” <i>Sea"),
    ],
)
def test_only_chicago_has_a_comma_after_a_question(style, title, expected):
    assert expected in text(style, article("a", title=title))


def test_a_stop_gives_way_to_a_delimiter():
    title, year = '<text variable="title" suffix=". "/>', '<text value="1990"/>'
    layout = f'<group delimiter=", ">{title}{year}</group>'
    assert cited(layout, by("Ek", title="Tides")) == "Tides, 1990"


def test_released_needs_a_date_to_follow():
    bib = "@software{a, author={Ek, Bo}, title={Gauge}, version={2.1}, date={%s}}"
    assert "eleased" not in text("chicago-author-date", bib % "2021")
    assert "eleased May 4" in text("chicago-author-date", bib % "2021-05-04")


def test_retrieved_needs_a_day_of_access():
    bib = "@online{a, author={Ek, Bo}, title={Tides}, url={https://example.org/t}, %s}"
    assert text("apa", bib % "").endswith("</i>. https://example.org/t")
    assert "Retrieved May 4, 2021, from https" in text("apa", bib % "urldate={2021-05-04}")


@pytest.mark.parametrize("author", ["Ek, Bo", ""])
def test_apa_sorts_without_a_first_article(author):
    titles = {"c": "A weir", "b": "Mud", "a": "The dike"}
    bib = "".join(article(key, author, title=title) for key, title in titles.items())
    assert listed("apa", bib).keys == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("variable", "value", "expected"),
    [("version", "1.4-2", False), ("version", "1, 2", True), ("locator", "33ff.", True)],
)
def test_plural_labels(variable, value, expected):
    assert is_plural(variable, value, Locale("en", [])) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"title": "Is It ``Mud?'': A Reply"}, "Is it “mud?”: A reply"),
        ({"pages": "W1--73"}, "W1–73"),
        ({"pages": "2020--05"}, "2020–05"),
        ({"pages": "2020--05", "journal": "bioRxiv"}, "<i>bioRxiv</i>."),
        ({"kind": "book", "edition": "Twenty-first"}, "(21st ed.)"),
        ({"kind": "book", "edition": "Zweite Auflage"}, "(2nd ed.)"),
        ({"kind": "book", "edition": "deuxième édition"}, "(2nd ed.)"),
        (
            {"kind": "online", "year": None, "url": "https://a.org", "note": "Stand: 05.01.2024"},
            "Retrieved January 5, 2024",
        ),
    ],
)
def test_other_spellings_in_apa(fields, expected):
    assert expected in text("apa", entry(**{"journal": "Sea", **fields}))


@pytest.mark.parametrize(
    ("language", "fields", "expected"),
    [
        ("de", {"pubstate": "forthcoming"}, "Im Erscheinen"),
        ("fr", {"year": None, "date": "-0043"}, "44\u00a0av."),
    ],
)
def test_words_in_other_languages(language, fields, expected):
    made = listed("apa", entry(journal="Sea", **fields), language)
    assert expected in tagged(made.standalone("a"))


def test_letters_are_cited_in_their_order():
    made = listed("apa", article("b", "Ek, Bo", title="Weirs") + article("a", "Ek, Bo"))
    (cited_text,) = made.cite([citation(made, "citep{b,a}")])
    assert re.findall(r"\d([ab])", shown(cited_text.linked_texts)) == ["a", "b"]


def test_the_note_of_a_manuscript_may_say_what_it_is():
    bib = entry("unpublished", note="Manuscript submitted for publication")
    assert text("apa", bib).endswith("</i> [Manuscript submitted for publication].")
    assert text("ieee", bib).count("Manuscript submitted") == 1


@pytest.mark.parametrize("note", ["A lecture", "Talk at the Tide Lab"])
def test_a_work_that_chicago_only_cites_is_listed_as_its_note(note):
    listed_text = text("chicago-notes-bibliography", entry("unpublished", note=note))
    assert listed_text.startswith("Ann Lee, “Tides")
    assert listed_text.count(note) == 1
