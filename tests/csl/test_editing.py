"""Where a copy editor would correct what a packaged style prints."""

import pytest
from csl.making import by, cited, needs_extra, tagged
from csl.test_adapter import listed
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
