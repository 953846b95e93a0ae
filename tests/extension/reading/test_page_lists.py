"""`natstyle_page_lists`, and the front matter's `bibliography:`."""

import pytest
from support import LIST, page

CITES = "See {citet}`two85`.\n\n"


@pytest.fixture
def site(site):
    site.conf |= {"extensions": ["myst_parser", "sphinx_natstyle"], "natstyle_page_lists": True}
    return site


def build(site, pages, **conf):
    names = [name.partition(".")[0] for name in pages]
    return site.write(pages).build(page("Home", "", *names), **conf)


def outline(built, name):
    """The headings, rubrics, lists and footnotes of a page, in their order."""
    wanted = ".body :is(h1, h2, h3, .rubric, .natstyle-references, aside.footnote)"
    return [
        "list" if "natstyle-references" in each.get("class", ())
        else "footnote" if each.name == "aside"
        else f"{each.name} {each.get_text().rstrip('¶')}"
        for each in built.html(name).select(wanted)
    ]  # fmt: skip


PLACES = {
    f"# A\n\n{CITES}": ["h1 A", "h2 References", "list"],
    f"# A\n\n{CITES}## B\n\nText.\n": ["h1 A", "h2 B", "h2 References", "list"],
    f"# A\n\n{CITES}# B\n\nText.\n": ["h1 A", "h1 B", "h1 References", "list"],
    f"# A\n\n{CITES}# Sources\n": ["h1 A", "h1 Sources", "list"],
    f"# A\n\n{CITES}## B\n\n### Sources\n": ["h1 A", "h2 B", "h3 Sources", "list"],
    f"# A\n\n{CITES}## Empty\n\n## B\n\nText.\n": [
        "h1 A", "h2 Empty", "h2 B", "h2 References", "list"
    ],
    f"# A\n\n{CITES}## Sources\n\n<!-- here -->\n\n% too\n\n{{nocite}}`jon90`\n": [
        "h1 A", "h2 Sources", "list"
    ],
    f"# A\n\n{CITES}So[^1].\n\n## Sources\n\n[^1]: A note.\n": [
        "h1 A", "h2 Sources", "list", "footnote"
    ],
    f"# A\n\n{CITES}```{{rubric}} Sources\n```\n": ["h1 A", "p Sources", "list"],
    f"# A\n\n{CITES}## Sources\n\n::: {{#refs}}\n:::\n\n## B\n\nText.\n": [
        "h1 A", "h2 Sources", "list", "h2 B"
    ],
    f'# A\n\n{CITES}<div id="refs"></div>\n\n## B\n': ["h1 A", "list", "h2 B"],
    f"# A\n\n{CITES}```{{bibliography}}\n:scope: page\n```\n\n## B\n": ["h1 A", "list", "h2 B"],
    "# A\n\nNo citation.\n\n## References\n": ["h1 A", "h2 References"],
}  # fmt: skip


@pytest.mark.parametrize("syntax", [[], ["colon_fence"]])
def test_where_the_list_goes(site, syntax):
    pages = {f"p{n}.md": text for n, text in enumerate(PLACES)}
    built = build(site, pages, myst_enable_extensions=syntax)
    assert built.warnings == []
    assert {text: outline(built, f"p{n}") for n, text in enumerate(PLACES)} == PLACES
    assert built.entries() == []


def test_a_page_with_no_heading_gets_no_title(site):
    built = site.build(":citet:`two85`\n")
    assert outline(built, "index") == ["p References", "list"]
    assert built.app.env.titles["index"].astext() == "<no title>"


def test_it_is_off_unless_asked_for(site):
    built = build(site, {"a.md": f"# A\n\n{CITES}"}, natstyle_page_lists=False)
    assert outline(built, "a") == ["h1 A"]


@pytest.mark.parametrize("style", ["econ", "plain"])
def test_a_list_for_the_site_stands_beside_those_of_the_pages(site, style):
    pages = {
        "a": page("A", ":cite:`two85`"),
        "b": page("B", ":citep:`two85,rob98`\n\nSources\n-------\n"),
        "all": page("All", LIST),
    }
    built = build(site, pages, bibtex_default_style=style)
    assert built.warnings == []
    counts = [len(built.html(name).select(".natstyle-entry, div.citation")) for name in pages]
    assert counts == [1, 2, 2]
    assert built.links("a", ".body p")[0] == "#cite-two85"


def test_a_substitution_that_is_not_used_does_not_cite(site):
    pages = {"a": page("A", "Text."), "b": page("B", "See |it|.")}
    built = build(site, pages, rst_epilog=".. |it| replace:: :citet:`two85`")
    assert [outline(built, name) for name in pages] == [["h1 A"], ["h1 B", "h2 References", "list"]]


@pytest.mark.parametrize(
    ("language", "heading"), [("de", "Literatur"), ("pt_BR", "Referências"), ("tr", "Kaynaklar")]
)
def test_the_heading_is_in_the_language_of_the_site(site, language, heading):
    built = build(site, {"a": page("A", ":citet:`two85`")}, language=language)
    assert outline(built, "a") == ["h1 A", f"h2 {heading}", "list"]
    assert built.links(within=".toctree-wrapper") == ["a.html", "a.html#references"]


def test_the_heading_leaves_a_label_of_the_same_name_alone(site):
    text = ".. _references:\n\n" + page("A", ":citet:`two85`, references_ and :ref:`references`")
    built = build(site, {"a": text})
    assert built.warnings == []
    assert len(built.html("a").select("#references")) == 1


def test_the_headings_of_two_pages_are_no_duplicate_labels(site):
    pages = {name: page(name, ":citet:`two85`") for name in "ab"}
    built = build(site, pages, extensions=["sphinx_natstyle", "sphinx.ext.autosectionlabel"])
    assert built.warnings == []


def test_a_rebuild_adds_and_removes_the_list(site):
    build(site, {"a": page("A", "Text.")})
    assert build(site, {"a": page("A", ":citet:`two85`")}).keys("a") == ["two85"]
    assert outline(build(site, {"a": page("A", "Text.")}), "a") == ["h1 A"]


def test_a_bibliography_in_the_front_matter_must_be_configured(site):
    values = {"a": "refs.bib", "b": "[../refs.bib, refs.bib]", "c": "\n- refs.bib\n- other.bib"}
    pages = {
        f"sub/{name}.md": f"---\ntitle: T\nbibliography: {value}\n---\n# T\n"
        for name, value in {**values, "d": "paper.bib", "e": ""}.items()
    }
    expected = [
        f'sub/{name}.md:3: WARNING: the front matter names the bibliography "{file}", which is not'
        " in bibtex_bibfiles; add it there, or its works cannot be cited [natstyle.front_matter]"
        for name, file in (("c", "other.bib"), ("d", "paper.bib"))
    ]
    assert build(site, pages, show_warning_types=True).warnings == expected
    assert site.build().warnings == expected
    assert site.build(natstyle_page_lists=False).warnings == []
