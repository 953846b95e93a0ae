"""Citations that other extensions copy or resolve early, and builders of other names."""

import re
import sys
from types import ModuleType

import pytest
from docutils import nodes
from sphinx.builders.latex import LaTeXBuilder
from sphinx.builders.singlehtml import SingleFileHTMLBuilder
from sphinx.builders.text import TextBuilder
from support import ALL, LIST, article, page

both_kinds = pytest.mark.parametrize(
    ("style", "text"), [("econ", "Abel and Zorn (1985)"), ("alpha", "Abel and Zorn [AZ85]")]
)
KEEPER = """
from docutils import nodes
from sphinx.util.docutils import SphinxDirective, new_document

class Keep(SphinxDirective):
    has_content = True
    def run(self):
        box = nodes.container("", *self.parse_content_to_nodes())
        self.env.kept = {keep}
        return [box]

def show(app, tree, name):
    if name == "index":
        part = new_document("", tree.settings)
        part += app.env.kept.deepcopy()
        {resolve}
        tree[0].extend(part.children)

def setup(app):
    app.add_directive("keep", Keep)
    app.connect("doctree-resolved", show)
"""


def target_of(build, name):
    (link,) = build.links(name, ".bibtex-citation")
    return link.partition("#")[::2]


@both_kinds
@pytest.mark.parametrize("keep", ["box", "box.deepcopy()"])
@pytest.mark.parametrize("resolve", ["", "app.env.resolve_references(part, 'sub/a', app.builder)"])
def test_a_copy_on_another_page_has_its_text_and_link_but_no_anchor(
    site, style, text, keep, resolve
):
    site.code = KEEPER.format(keep=keep, resolve=resolve)
    site.write({"sub/a": page("A", ".. keep::\n\n   Read :cite:t:`two85`.\n" + LIST)})
    build = site.build(page("Index", "", "sub/a"), bibtex_default_style=style)
    (copy,) = build.html().select(".bibtex-citation")
    assert (build.warnings, " ".join(copy.text.split()), copy.get("id")) == ([], text, None)
    address, anchor = target_of(build, "index")
    assert (address, bool(build.html("sub/a").find(id=anchor))) == ("sub/a.html", True)
    assert address in build.html().select_one("script#natstyle-cards").string


@both_kinds
def test_a_page_may_be_resolved_early(site, style, text):
    def resolve(app, env):
        env.resolve_references(env.get_doctree("index"), "index", app.builder)

    build = site.build(
        ":cite:t:`two85`\n" + LIST,
        bibtex_default_style=style,
        prepare=lambda app: app.connect("env-updated", resolve, 400),
    )
    assert (build.warnings, build.texts(".bibtex-citation")) == ([], [text])
    assert build.html().find(id=target_of(build, "index")[1])


@pytest.fixture
def two_lists(site):
    own = page("Part", f":cite:`two85`\n{LIST}   :scope: page\n")
    site.conf["project"] = "p"
    return site.write({"index": page("Index", "", "a", "b"), "a": own, "b": own})


@pytest.mark.parametrize("style", ["econ", "alpha"])
@pytest.mark.parametrize(
    ("base", "file"), [(SingleFileHTMLBuilder, "index.html"), (LaTeXBuilder, "p.tex")]
)
def test_a_builder_is_known_by_its_class(two_lists, monkeypatch, style, base, file):
    module = ModuleType("other")
    module.setup = lambda app: app.add_builder(type("Other", (base,), {"name": "other"}))
    monkeypatch.setitem(sys.modules, "other", module)
    two_lists.conf["extensions"] = ["sphinx_natstyle", "other"]
    own, other = (
        two_lists.build(builder=b, bibtex_default_style=style) for b in (base.name, "other")
    )
    links = r'href="(#(?:cite|id)[^"]*)"|\\(?:natstyle|hyper)link\{([^}]*)\}'
    assert re.findall(links, other.file(file)) == re.findall(links, own.file(file)) != []


@pytest.mark.parametrize("style", ["econ", "alpha"])
def test_on_one_page_each_citation_leads_to_its_own_list(two_lists, style):
    html = two_lists.build(builder="singlehtml", bibtex_default_style=style).html()
    entries = [each["id"] for each in html.select(".natstyle-entry, div.citation")]
    assert [link["href"][1:] for link in html.select(".bibtex-citation a")] == entries
    assert len(set(entries)) == 2


@pytest.mark.parametrize("style", ["econ", "alpha"])
def test_no_link_points_into_another_pdf(site, style):
    site.write({"a": page("A", ":cite:`two85`"), "b": page("B", ":cite:`rob98`\n" + LIST)})
    documents = [(name, f"{name}.tex", name, "", "manual") for name in "ab"]
    conf = {"latex_documents": documents, "natstyle_backrefs": True, "bibtex_default_style": style}
    build = site.build(page("Index", "", "a", "b"), builder="latex", **conf)
    links = [re.findall(r"link\{cite\.(\w)", build.file(f"{name}.tex")) for name in "ab"]
    assert (links[0], set(links[1])) == ([], {"b"})


def test_the_stylesheet_is_where_a_footnote_or_a_sidebar_needs_it(site):
    site.write({"a": page("A", ":footcite:`two85`\n\n.. footbibliography::"), "b": page("B")})
    build = site.build(page("Index", "", "a", "b"), bibtex_default_style="econ-b")
    assert ["natstyle.css" in build.file(f"{name}.html") for name in "ab"] == [True, False]
    bib = article("caps", r"\textsc{Lee}, Ann")
    build = site.write({"a": page("On :citet:`caps`", LIST)}).build(bib=bib)
    assert "natstyle.css" in build.file("b.html")


@pytest.mark.parametrize("style", ["econ", "unsrt"])
def test_what_pdflatex_cannot_set_is_a_warning_at_its_field(site, style):
    bib = article("plain") + article("a", title="経済")
    conf = {"builder": "latex", "bibtex_default_style": style}
    (warning,) = site.build(ALL, bib, **conf).warnings
    assert re.match(r'refs.bib:9: WARNING: a: pdflatex cannot set "経済" .*xelatex', warning)
    assert site.build(**conf, latex_elements={"preamble": r"\usepackage{CJKutf8}"}).warnings == []
    assert site.build(**conf, latex_elements={}, latex_engine="xelatex").warnings == []


def test_a_markdown_builder_is_given_the_anchors_that_it_links_to(site, monkeypatch):
    """sphinx-markdown-builder writes an anchor only for a target that has a `refid`."""
    monkeypatch.setattr(TextBuilder, "format", "markdown")
    found = []

    def look(app, tree, name):
        found.extend(target["refid"] for target in tree.findall(nodes.target))

    source = ":citet:`two85`\n" + LIST
    site.build(source, builder="text", prepare=lambda app: app.connect("doctree-resolved", look))
    assert found == ["cite-two85"]
