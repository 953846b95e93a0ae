"""A note style's citations as footnotes."""

import re

import pytest
from support import LIST, page, text_of

SOURCE = """
    First :citep:`[p.~3]{two85}`. Own [#]_, then :citet:`jam91` and [7]_.

    .. [#] As in :citep:`jon90`.
    .. [7] By hand.
"""


@pytest.fixture
def notes(site):
    site.conf |= {"bibtex_default_style": "chicago-notes-bibliography", "project": "p"}
    return site.write({"index": page("Index", SOURCE + LIST.replace("\n.", "\n    ."))})


def test_notes_are_numbered_along_with_the_pages_own(notes):
    build = notes.build()
    html = build.html()
    assert build.warnings == []
    assert text_of(html.select_one("section > p")) == (
        "First.[1] Own [2], then James et al.[3] and [7]."
    )
    labels = [text_of(each.select_one(".label")) for each in html.select("aside.footnote")]
    assert labels == ["[1]", "[2]", "[3]", "[7]"]
    for mark in html.select("a.footnote-reference"):
        note = html.find(id=mark["href"][1:])
        assert text_of(note).startswith(mark.text)
        assert note.select_one(".label a")["href"] == f"#{mark['id']}"
    assert re.fullmatch(r"N\. Abel and M\. Zorn, .*3\.", build.texts(".natstyle-note")[0])
    assert build.links(within=".natstyle-note") == ["#cite-two85", "#cite-jam91"]


def test_a_citation_in_a_footnote_is_written_in_place(notes):
    assert "Tides" in notes.build().texts("aside.footnote")[1]


def test_latex_gets_real_footnotes(notes):
    tex = notes.build(builder="latex").file("p.tex")
    assert re.findall(r"\\begin\{footnote\}\[(\d)\]", tex) == ["1", "2", "3", "7"]


@pytest.mark.parametrize("builder", ["text", "man", "texinfo", "singlehtml", "xml"])
def test_other_builders_print_the_note(notes, builder):
    build = notes.build(builder=builder, version="1")
    (path,) = (p for p in build.out.iterdir() if p.stem in ("index", "p"))
    assert (build.warnings, "A. James" in " ".join(path.read_text("utf-8").split())) == (
        [],
        True,
    )


def test_a_heading_keeps_its_note_out_of_the_contents(notes):
    notes.write(
        {
            "a": page(
                "Tides :citep:`two85`", ".. contents::\n\nOf :citet:`jam91`\n------------------"
            )
        }
    )
    build = notes.build(page("Index", LIST, "a"))
    assert build.texts(".toctree-wrapper a") == ["Tides", "Of James et al."]
    assert (
        len(build.texts("aside.footnote", "a")) == len(build.texts(".footnote-reference", "a")) == 2
    )
