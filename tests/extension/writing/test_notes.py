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


A, B = ":citep:`two85`", ":citep:`jam91`"
CITES = f"{A} x {B} x {A}"
NUMBERED_PAGES = {
    "by hand": (f"[1]_ [2]_ {CITES}\n\n.. [1] one\n.. [2] two", "3"),
    "by hand, later": (f"{CITES} [1]_\n\n.. [1] one", "2"),
    "symbol": (f"[*]_ {CITES}\n\n.. [*] star", "1"),
    "named, twice": (f"[#n]_ [#n]_ {CITES}\n\n.. [#n] one", "2"),
    "hidden": (f".. only:: never\n\n   [#]_ {A}\n\n   .. [#] one\n\n{CITES}", "1"),
    "footcite": (f"x :footcite:`rob98` {CITES}\n\n.. footbibliography::", "2"),
    "in a footnote": (f"{B} [#]_ x {B} x {A}\n\n.. [#] See {A}.", "2"),
    "in a symbol's": (f"[*]_ x {B} x {A}\n\n.. [*] See {A}.", "*"),
    "typed above": (f".. [#] See {A}.\n\n{A} x {B} x [#]_", "1"),
    "nested": (f"[#a]_ x {B} x {A}\n\n.. [#b] {A}\n.. [#a] Also [#b]_", "2"),
    "after a target": (f"[#a]_ x {B} x {A}\n\n.. _t:\n\n.. [#a] See {A}.", "1"),
    "first in the text": (f":citealp:`two85` x {B} x {CITES}", "2"),
}


def full_note_and_reference(notes):
    """The label of the note that cites Abel in full, and the number by which others name it."""
    (label,) = (label for label, text in notes if "N Abel" in text)
    return label, set(re.findall(r"Zorn\W+\(n[\s~](\S+)\)", " ".join(text for _, text in notes)))


def footnotes(html):
    return [
        (text_of(each.select_one(".label")).strip("[]"), text_of(each))
        for each in html.select("aside.footnote")
    ]


def latex_footnotes(tex):
    return re.findall(r"(?s)\\begin\{footnote(?:text)?\}\[(.*?)\](.*?)\\end\{footnote", tex)


def test_a_short_note_names_the_note_that_has_the_full_citation(site):
    names = {f"p{number}": name for number, name in enumerate(NUMBERED_PAGES)}
    site.write({doc: page(name, NUMBERED_PAGES[name][0]) for doc, name in names.items()})
    site.write(
        {
            "md.md": f"# M\n\nx[^1] y[^n] {CITES}\n\n[^n]: two\n\n[^1]: one\n".replace(
                ":citep:", "{citep}"
            )
        }
    )
    extensions = ["sphinx_natstyle", "myst_parser"]
    index = page("Index", LIST, *names, "md")
    build = site.build(index, bibtex_default_style="oscola", extensions=extensions)
    assert build.warnings == []
    wanted = {doc: NUMBERED_PAGES[name][1] for doc, name in names.items()} | {"md": "3"}
    found = {doc: full_note_and_reference(footnotes(build.html(doc))) for doc in wanted}
    assert found == {doc: (label, {label}) for doc, label in wanted.items()}


@pytest.mark.parametrize("builder", ["singlehtml", "latex"])
def test_joined_pages_have_one_series(site, builder):
    own = "x [#]_ `link <https://example.org>`_\n\n.. [#] Own.\n"
    site.write({"a": page("A", own), "b": page("B", CITES)})
    index = page("Index", ":citep:`rob98`", "a", "b") + "\n:citep:`rob98`\n" + LIST
    conf = {"bibtex_default_style": "oscola", "project": "p", "latex_show_urls": "footnote"}
    build = site.build(index, builder=builder, **conf)
    notes = latex_footnotes(build.file("p.tex")) if builder == "latex" else footnotes(build.html())
    first = "4" if builder == "latex" else "3"
    assert sorted(int(label) for label, _ in notes) == list(range(1, int(first) + 4))
    assert full_note_and_reference(notes) == (first, {first})
    assert re.search(
        r"Robbia.* \(n[\s~]1\)", notes[-1][1]
    )  # Not "ibid", past the other pages' notes.


def test_two_note_styles_share_the_series(site):
    lists = "".join(
        f"{LIST}   :style: {style}\n   :filter: key {test} 'rob98'\n"
        for style, test in (("oscola", "!="), ("chicago-notes-bibliography", "=="))
    )
    build = site.build(f":citep:`rob98` x {A} x :citep:`rob98` x {A}\n{lists}")
    assert full_note_and_reference(footnotes(build.html())) == ("2", {"2"})


@pytest.mark.parametrize(
    ("style", "first"), [("ieee", "[1]"), ("unsrtnat", "[1]"), ("unsrt", "[2]")]
)
def test_a_footnotes_works_are_numbered_at_its_mark_except_by_pybtex(site, style, first):
    source = f"x [#]_ {B}\n\n.. [#] {A}\n{LIST}"
    build = site.build(source, bibtex_default_style=style, natstyle_options=["numbers"])
    assert build.texts("aside.footnote p") == [first]


def test_notes_join_the_pages_own_and_those_of_footcite_in_order(notes):
    source = f"{A} x [#]_ x {B} x :footcite:`rob98` x {A}\n\n.. [#] Own.\n\n.. footbibliography::\n"
    assert [label for label, _ in footnotes(notes.build(source + LIST).html())] == list("12345")


def test_marks_that_touch_are_parted_in_latex(notes):
    tex = notes.build(f"x {A} {B} [#]_ y {A}\n\n.. [#] Own.\n{LIST}", builder="latex").file("p.tex")
    between = re.findall(r"(?s)\\end\{footnote\}(.*?)\\begin\{footnote\}", tex)
    assert ["," in each for each in between] == [True, True, False]


def test_notes_join_the_book_themes_sidenotes(site):
    pytest.importorskip("sphinx_book_theme")
    source = f".. only:: never\n\n   [#]_\n\n   .. [#] No.\n\nx {A} y [#]_ z {A}.\n\n.. [#] {B}\n"
    build = site.build(
        page("Index", f"{source}\n.. list-table::\n\n   * - x {B}\n{LIST}"),
        bibtex_default_style="oscola",
        html_theme="sphinx_book_theme",
        html_theme_options={"use_sidenotes": True},
    )
    assert build.texts("label.margin-toggle") == ["1", "2", "3"]
    sidenotes = build.texts(".sidenote")
    assert [text[:8] for text in sidenotes[:2]] == ["1N Abel ", "2A James"]
    assert (sidenotes[2:], build.texts("aside.footnote")) == (
        ["3Abel and Zorn (n 1)."],
        ["[4] James, Kim and Ng (n 2)."],
    )
