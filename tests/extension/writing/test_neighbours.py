"""Beside themes and other extensions, for which a few lines of CSS or Python stand in."""

import sys
from types import ModuleType

import pytest
from support import ALL, BIB, LIST, article, needs, page

CARD = ".natstyle-card"
LINK = ".natstyle-citation a"
FILL = "Some words.\n\n" * 40
FOOTNOTES = "\n\n.. footbibliography::\n"
in_browser = needs("chromium")


@pytest.fixture
def visit(site, browser):
    """Builds a page with the theme's CSS, which comes before ours, and opens it."""
    tab = browser.new_page(viewport={"width": 900, "height": 600})
    tab.route("http*://**", lambda route: route.abort())

    def visit(text, css="", bib=None, **conf):
        site.code += "def setup(app): app.add_css_file('theme.css', priority=200)"
        site.write({"_s/theme.css": css})
        conf |= {"html_theme": "basic", "html_static_path": ["_s"]}
        build = site.build(page("Index", text), bib, **conf)
        assert build.warnings == []
        tab.goto((build.out / "index.html").as_uri())
        return tab

    yield visit
    tab.close()


def add_module(monkeypatch, name, code):
    module = ModuleType(name)
    exec(code, vars(module))
    monkeypatch.setitem(sys.modules, name, module)


@pytest.mark.parametrize(
    ("summary", "after", "count"),
    [
        ("Smooth it. After :footcite:t:`two85`.", "", 0),
        ("Smooth it. After :footcite:t:`two85`.", ":footcite:`rob98`" + FOOTNOTES, 1),
        ("Smooth it. After :footcite:t:`two85`.", ":footcite:`two85`" + FOOTNOTES, 1),
        ("Smooth it :footcite:`two85`. At once.", FOOTNOTES, 1),
    ],
)
def test_autosummarys_trial_parse_leaves_no_footnote(site, monkeypatch, summary, after, count):
    add_module(monkeypatch, "curves", f"def smooth(): {summary!r}")
    extensions = ["sphinx.ext.autosummary", "sphinx_natstyle"]
    build = site.build(f".. autosummary::\n\n   curves.smooth\n\n{after}", extensions=extensions)
    notes = [f"#{note['id']}" for note in build.html().select("aside.footnote")]
    assert (build.warnings, len(notes)) == ([], count)
    assert [mark["href"] for mark in build.html().select(".footnote-reference")] == notes


def test_nor_does_text_that_a_directive_parses_and_drops(site):
    site.code = """
from docutils import nodes
from sphinx.util.docutils import SphinxDirective
class Dropped(SphinxDirective):
    has_content = True
    def run(self):
        self.state.nested_parse(self.content, 0, nodes.container())
        return []
def setup(app): app.add_directive("dropped", Dropped)
"""
    build = site.build(".. dropped::\n\n   :footcite:`two85`\n")
    assert (build.warnings, build.texts("aside.footnote")) == ([], [])


def test_a_builder_with_its_own_static_files_gets_the_stylesheets(site, monkeypatch):
    """As sphinx-revealjs has."""
    code = """
from sphinx.builders.html import StandaloneHTMLBuilder
class Slides(StandaloneHTMLBuilder):
    name = "slides"
    def init(self):
        self.config.html_static_path = []
        super().init()
    def get_doc_context(self, *arguments):
        return {**super().get_doc_context(*arguments), "css_files": []}
def setup(app): app.add_builder(Slides)
"""
    add_module(monkeypatch, "slides", code)
    site.conf["extensions"] = ["sphinx_natstyle", "slides"]
    build = site.build(":citet:`two85`\n" + LIST, builder="slides")
    linked = [link["href"].split("?")[0] for link in build.html().select("link[href*=natstyle]")]
    assert linked == ["_static/natstyle.css", "_static/natstyle-cards.css"]
    assert all(build.file(name) for name in linked)


def test_a_projects_own_stylesheet_replaces_ours(site):
    site.write({"_s/natstyle.css": "p {}"})
    for text in ("One", "Two"):
        build = site.build(f"{text}\n{ALL}", html_static_path=["_s"])
        assert (build.warnings, build.file("_static/natstyle.css")) == ([], "p {}")


@in_browser
@pytest.mark.parametrize("style", ["econ", "alpha"])
def test_a_footcite_has_a_card(visit, style):
    text = f":footcite:t:`two85` [#own]_\n\n.. [#own] Mine.{FOOTNOTES}"
    tab = visit(text, bibtex_default_style=style)
    assert tab.locator(".natstyle-has-card").count() == 1
    tab.hover(".footnote-reference")
    assert tab.inner_text(f"{CARD} em") == "Sea"
    tab.click(".natstyle-card-link")
    tab.wait_for_url("**#footcite-two85")


@in_browser
def test_an_entry_stops_below_the_themes_bar(visit):
    tab = visit(f":citet:`two85`\n\n{FILL}{LIST}\n{FILL}", ".body * {scroll-margin-top: 150px}")
    tab.click(LINK)
    assert round(tab.locator(":target").bounding_box()["y"]) == 150


@in_browser
def test_tippy_skips_a_link_that_has_a_card(site, visit, monkeypatch):
    code = """
def setup(app):
    app.add_config_value("tippy_skip_anchor_classes", ["headerlink"], "html")
    app.connect("builder-inited", lambda app: seen.extend(app.config.tippy_skip_anchor_classes))
seen = []
"""
    add_module(monkeypatch, "sphinx_tippy", code)
    tab = visit(":citet:`two85`\n" + LIST, extensions=["sphinx_tippy", "sphinx_natstyle"])
    own, ours = sys.modules["sphinx_tippy"].seen
    assert (own, tab.locator(f"{LINK}.{ours}").count()) == ("headerlink", 1)


@in_browser
@pytest.mark.parametrize(
    ("css", "scroll"),
    [
        ("", "scrollBy(0, 500)"),
        (
            ".body {height: 400px; overflow: auto}",
            "document.querySelector('.body').scrollTop = 300",
        ),
        (".related {position: sticky; top: 0; height: 200px}", "scrollBy(0, 300)"),
    ],
    ids=["window", "box", "bar"],
)
def test_a_card_closes_when_its_citation_scrolls_away(visit, css, scroll):
    tab = visit("Above.\n\n" * 4 + f":citet:`two85`\n\n{FILL}{LIST}", css)
    tab.focus(LINK)
    tab.evaluate("scrollBy(0, 10); new Promise(requestAnimationFrame)")
    assert tab.is_visible(CARD)
    tab.evaluate(scroll)
    tab.wait_for_selector(CARD, state="detached")


@in_browser
def test_a_card_is_no_larger_than_the_text(visit):
    """sphinx-immaterial enlarges the root's font, and sets its text in a fraction of that."""
    tab = visit(":citet:`two85`\n" + LIST, "html {font-size: 22px} .body {font-size: 16px}")
    tab.focus(LINK)
    assert tab.locator(CARD).evaluate("node => getComputedStyle(node).fontSize") == "14.8px"


ENDS = """node => {
    const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT), texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    return [[texts[0], 0], [texts.at(-1), texts.at(-1).length - 1]].map(([text, at]) => {
        const range = new Range();
        range.setStart(text, at);
        range.setEnd(text, at + 1);
        return range.getBoundingClientRect().x;
    });
}"""


@in_browser
@pytest.mark.parametrize("direction", ["rtl", "ltr"])
@pytest.mark.parametrize(("style", "body"), [("econ", ""), ("ieee", " .natstyle-body")])
def test_text_runs_the_way_of_its_own_script(visit, direction, style, body):
    bib = BIB + article("he", "כהן, דן", title="גאות", journal="ים")
    text = f"ראו :citet:`two85` :footcite:`two85` :nocite:`he`.{FOOTNOTES}{LIST}"
    tab = visit(text, f"html {{direction: {direction}}}", bib, bibtex_default_style=style)
    tab.focus(LINK)
    for latin in (f"#cite-two85{body}", ".natstyle-citation", ".footnote p", f"{CARD} [dir=auto]"):
        first, last = tab.locator(latin).first.evaluate(ENDS)
        assert first < last, latin
    first, last = tab.locator(f"#cite-he{body}").evaluate(ENDS)
    box = tab.locator("#cite-he").bounding_box()
    assert box["x"] <= last < first < box["x"] + box["width"]
