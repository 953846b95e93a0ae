"""Sites and extensions that reach into sphinxcontrib-bibtex."""

import re
import sys
from types import ModuleType

import pytest
from pybtex.database.input import bibtex as pybtex_parser
from pybtex.style.formatting import BaseStyle
from sphinxcontrib.bibtex import bibfile
from sphinxcontrib.bibtex.directives import BibliographyDirective
from sphinxcontrib.bibtex.domain import BibtexDomain
from support import ALL, LIST, article, page

both_orders = pytest.mark.parametrize("order", [1, -1], ids=["before us", "after us"])
both_kinds = pytest.mark.parametrize("style", ["econ", "unsrt"])


@pytest.fixture
def extend(site, monkeypatch):
    """Adds an extension that has this code, before or after ours."""

    def add(code, order=1):
        module = ModuleType("other")
        exec(code, vars(module))
        monkeypatch.setitem(sys.modules, "other", module)
        site.conf["extensions"] = ["sphinxcontrib.bibtex", *["other", "sphinx_natstyle"][::order]]

    return add


def listed(build):
    return build.texts(".natstyle-entry, div.citation p")


@both_orders
@pytest.mark.parametrize("call", ["super().run()", "BibliographyDirective.run(self)"])
@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("unsrt", "N. Abel and M. Zorn. Tides. Sea, 1985."),
        ("agu08", "Abel, N., and M. Zorn (1985), Tides, Sea."),
    ],
)
def test_a_subclass_of_the_directive(site, extend, order, call, style, expected):
    code = f"""
from sphinxcontrib.bibtex.directives import BibliographyDirective
class Theirs(BibliographyDirective):
    def run(self):
        self.options.setdefault("style", {style!r})
        return {call}
def setup(app):
    app.add_directive("bibliography", Theirs, override=True)
"""
    extend(code, order)
    build = site.build(":cite:`two85`\n" + LIST)
    assert (build.warnings, listed(build)) == ([], [expected])
    assert build.html().find(id=build.links(within=".bibtex-citation")[0][1:])


def test_a_subclass_under_another_name_takes_our_options_and_may_edit_its_record(site, extend):
    extend("""
from sphinxcontrib.bibtex.directives import BibliographyDirective, BibliographyKey
class Theirs(BibliographyDirective):
    option_spec = {**BibliographyDirective.option_spec, "own": str}
    def run(self):
        result = super().run()
        lists = self.env.get_domain("cite").bibliographies
        key = BibliographyKey(self.env.docname, result[-1]["ids"][0])
        lists[key] = lists[key]._replace(keys=[self.options["own"]])
        return result
def setup(app):
    app.add_directive("works", Theirs)
""")
    site.write({"a": page("A", ":citet:`jon90`\n" + LIST + "   :scope: page")})
    build = site.build(
        page("Index", ":citet:`two85`\n\n.. works::\n   :scope: page\n   :own: rob98", "a")
    )
    assert (build.warnings, build.keys()) == ([], ["two85", "rob98"])


@both_orders
def test_a_role_built_on_sphinxcontrib_bibtexs(site, extend, order):
    code = """
from sphinxcontrib.bibtex.roles import CiteRole
class Theirs(CiteRole):
    def process_link(self, env, node, has_title, title, target):
        self.target = target = "two" + target
        return title, target
def setup(app):
    app.add_role("cite", Theirs(), override=True)
"""
    extend(code, order)
    build = site.build(":cite:`85`\n" + LIST)
    assert (build.warnings, build.citations()) == ([], ["(Abel and Zorn, 1985)"])
    assert build.links() == ["#cite-two85"]


@both_kinds
@pytest.mark.parametrize("event", ["builder-inited", "env-before-read-docs"])
def test_entries_may_be_edited_added_and_removed(site, extend, style, event):
    code = """
from pybtex.database import Entry, Person
def edit(app, *more):
    data = app.env.domaindata["cite"]["bibdata"].data
    data.entries["two85"].fields["journal"] = {journal!r}
    data.entries["two85"].persons["author"].pop()
    del data.entries["gone"]
    fields = dict(title="Added", year="2001", journal="Sea")
    data.add_entry("new", Entry("article", fields, dict(author=[Person("Vik, Nora")])))
def setup(app):
    app.connect({event!r}, edit)
"""
    bib = article("two85", "Abel, N. and Zorn, M.") + article("gone")
    for journal in ("Lake", "Pond"):
        extend(code.format(journal=journal, event=event))
        first, second = listed(site.build(ALL, bib, bibtex_default_style=style))
        assert (journal in first, "Zorn" in first, "Added" in second) == (True, False, True)


@both_kinds
def test_the_domain_can_be_read(site, style):
    seen = []

    def look(app, tree, name):
        domain = app.env.get_domain("cite")
        ids = {
            id_ for node in tree.findall(lambda n: hasattr(n, "attributes")) for id_ in node["ids"]
        }
        (value,) = domain.bibliographies.values()
        seen.append((value.style, list(value.citation_nodes)))
        seen.append(
            [
                (c.key, c.citation_id in ids, c.bibliography_key in domain.bibliographies)
                for c in domain.citations
            ]
        )
        seen.append([(r.targets[0].key, r.citation_ref_id in ids) for r in domain.citation_refs])

    source = ":cite:`two85` :citet:`two85`\n\n:cite:empty:`rob98`\n" + LIST
    site.build(
        source,
        bibtex_default_style=style,
        prepare=lambda app: app.connect("doctree-resolved", look),
    )
    assert seen == [
        (style, ["two85", "rob98"]),
        [("two85", True, True), ("rob98", True, True)],
        [("two85", True), ("two85", True), ("rob98", True)],
    ]


@both_kinds
def test_a_patched_parser_is_honoured(site, monkeypatch, style):
    parse = bibfile.parse_bibdata

    def with_letters(*arguments):
        result = parse(*arguments)
        result.data.entries["two85"].fields["year"] += "x"
        return result

    monkeypatch.setattr(bibfile, "parse_bibdata", with_letters)
    build = site.build(":cite:`two85`\n" + LIST, bibtex_default_style=style)
    assert (build.warnings, "1985x" in listed(build)[0]) == ([], True)


def test_so_are_macros_given_to_pybtex(site, monkeypatch):
    monkeypatch.setitem(pybtex_parser.month_names, "jan", "Januar")
    bib = "@article{a, author={Lee, Ann}, title={T}, journal={J}, year=1990, month=jan}"
    assert "Januar 1990" in listed(site.build(ALL, bib, bibtex_default_style="unsrt"))[0]


@pytest.mark.parametrize(
    ("owner", "name"), [(BibtexDomain, "get_sorted_entries"), (BibliographyDirective, "run")]
)
def test_a_patch_that_is_skipped_is_named(site, monkeypatch, owner, name):
    monkeypatch.setattr(owner, name, lambda *arguments: [])
    (warning,) = site.build(ALL).warnings
    assert f"the patch to {owner.__name__}.{name} has no effect" in warning


@both_orders
def test_so_are_writes_and_subclasses(site, extend, order):
    code = """
from sphinxcontrib.bibtex.domain import BibtexDomain
from sphinxcontrib.bibtex.transforms import BibliographyTransform
class Domain(BibtexDomain):
    def get_entries(self, files): return []
class Transform(BibliographyTransform): pass
def setup(app):
    app.add_domain(Domain, override=True)
    app.add_post_transform(Transform)
    app.connect("env-updated", lambda app, env: env.get_domain("cite").citations.reverse())
"""
    extend(code, order)
    build = site.build(":citet:`two85,rob98`\n" + LIST)
    assert sorted(re.findall("WARNING: (.*) has no effect", "\n".join(build.warnings))) == [
        "Domain.get_entries",
        "Transform, a subclass of BibliographyTransform,",
        "a write to the cite domain's citations",
    ]
    assert build.keys() == ["two85", "rob98"]


STYLE = """
from pybtex.plugin import register_plugin
from pybtex.style.formatting.unsrt import Style
from pybtex.style.template import words

class Mine(Style):
    {}

register_plugin("pybtex.style.formatting", {!r}, Mine{})
"""


@pytest.fixture
def own_plugins(monkeypatch):
    monkeypatch.setattr("pybtex.plugin._RUNTIME_PLUGINS", {})


@pytest.mark.parametrize("force", ["", ", force=True"])
def test_a_users_style_wins_over_a_built_in_one(site, own_plugins, force):
    method = 'def get_article_template(self, entry): return words["Mine"]'
    site.code = STYLE.format(method, "abbrvnat", force)
    assert listed(site.build(":cite:`two85`\n" + LIST, bibtex_default_style="abbrvnat")) == ["Mine"]


@pytest.mark.parametrize(("method", "status"), [("get_article_template", 0), ("__init__", 1)])
def test_an_exception_in_a_users_style_is_reported_at_its_line(site, own_plugins, method, status):
    site.code = STYLE.format(f"def {method}(*arguments): return 1 / 0", "faulty", "")
    conf = {"bibtex_default_style": "faulty", "suppress_warnings": ["natstyle"]}
    build = site.build(":cite:`two85`\n" + LIST, **conf)
    (message,) = build.warnings
    line = 1 + (site.root / "conf.py").read_text().split("1 / 0")[0].count("\n")
    assert ("ZeroDivisionError" in message, f"conf.py:{line}" in message) == (True, True)
    assert (build.app.statuscode, "Tides" in listed(build)[0]) == (status, True)


@pytest.mark.parametrize("name", [r"Jean Dupont\ and Bo Ek", r"A\\", "a, b, c, d", r"{\}", r"\c"])
@pytest.mark.parametrize("style", ["alpha", "plain", "econ"])
def test_no_name_ends_in_a_traceback(site, style, name):
    source = ":cite:t:`a` :footcite:t:`a`\n\n.. footbibliography::\n" + ALL
    build = site.build(source, article("a", name) + article("b"), bibtex_default_style=style)
    assert (build.app.statuscode, len(listed(build))) == (0, 2)


@pytest.mark.parametrize(
    ("written", "address"),
    [
        (r"https://doi.org/10.5555/3\_12", "10.5555/3_12"),
        ("doi:10.5555/a", "10.5555/a"),
        ("10.5555/<1>#2", "10.5555/%3C1%3E%232"),
    ],
)
def test_a_pybtex_style_links_any_doi(site, written, address):
    build = site.build(ALL, article("a", doi=written), bibtex_default_style="unsrt")
    assert build.links(within="div.citation p") == [f"https://doi.org/{address}"]


def test_a_footnote_with_no_list_is_a_warning_and_is_still_printed(site):
    build = site.build("Text.\n\nSee :footcite:`two85` :footcite:`TWO85`.")
    (warning,) = build.warnings
    assert warning.startswith("index.rst:3: WARNING: a footcite has no footbibliography")
    assert build.texts("aside.footnote p") == ["Abel, N. and M. Zorn (1985) “Tides,” Sea."]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"title": "On <i>Mus</i> &amp; mice"}, "Ann Lee. On Mus & mice. Sea, 1990."),
        ({"author": "Ek B, Vik N"}, "B. Ek and N. Vik. Tides. Sea, 1990."),
        ({"author": "Ek B. and Vik N."}, "B. Ek and N. Vik. Tides. Sea, 1990."),
        ({"author": "Ek, B.; Vik, N."}, "B. Ek and N. Vik. Tides. Sea, 1990."),
        ({"author": "family=Ek, given=Bo"}, "Bo Ek. Tides. Sea, 1990."),
        ({"author": "Ek, B.J. and TIDE Team"}, "B.J. Ek and TIDE Team. Tides. Sea, 1990."),
    ],
)
def test_pybtexs_own_styles_get_what_it_would_misprint_put_right(site, fields, expected):
    build = site.build(ALL, article("a", **fields), bibtex_default_style="unsrt")
    assert (build.warnings, listed(build)) == ([], [expected])


def test_and_a_chapter_keeps_its_book(site):
    bib = "@inbook{a, author={Ek, Bo}, title={Ice}, booktitle={Seas}, pages=3, year=1990}"
    assert "In Seas" in listed(site.build(ALL, bib, bibtex_default_style="unsrt"))[0]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda d: setattr(d.citations[0].formatted_entry, "label", "X"), "domain's citations"),
        (
            lambda d: next(iter(d.bibliographies.values())).keys.append("x"),
            "domain's bibliographies",
        ),
        (lambda d: d.bibdata.data.entries["two85"].fields.pop("year"), "bibdata after the pages"),
    ],
)
def test_a_change_that_no_page_can_follow_is_named(site, change, named):
    def connect(app):
        app.connect("write-started", lambda app, builder: change(app.env.get_domain("cite")))

    build = site.build(":cite:`two85`\n" + LIST, bibtex_default_style="alpha", prepare=connect)
    (warning,) = build.warnings
    assert (named in warning, build.texts("div.citation .label")) == (True, ["[AZ85]"])


def test_a_style_that_gives_no_text_costs_only_its_look(site, own_plugins):
    site.code = STYLE.format("def format_entry(self, label, entry): return None", "faulty", "")
    build = site.build(":cite:`two85`\n" + LIST, bibtex_default_style="faulty")
    assert (len(build.warnings), "Tides" in listed(build)[0]) == (1, True)


def test_a_style_for_tooltips_that_fails_is_reported(site, own_plugins):
    site.code = STYLE.format("def __init__(self): 1 / 0", "faulty", "")
    (message,) = site.build(":cite:`two85`\n" + LIST, bibtex_tooltips_style="faulty").warnings
    assert "the style failed: ZeroDivisionError" in message


@both_orders
def test_a_subclass_of_the_footnote_role_works_in_a_csl_style(site, extend, order):
    code = """
from sphinxcontrib.bibtex.foot_roles import FootCiteRole
class Theirs(FootCiteRole):
    def run(self):
        self.text = "two" + self.text
        return super().run()
def setup(app):
    app.add_role("foot", Theirs())
"""
    extend(code, order)
    build = site.build(":foot:`85`\n\n.. footbibliography::\n", bibtex_default_style="apa")
    assert build.texts("aside.footnote p") == ["Abel, N., & Zorn, M. (1985). Tides. Sea."]


def test_a_new_citation_formats_only_its_own_entry(site, monkeypatch):
    formatted, format_entry = [], BaseStyle.format_entry

    def counting(self, label, entry):
        formatted.append(entry.key)
        return format_entry(self, label, entry)

    monkeypatch.setattr(BaseStyle, "format_entry", counting)
    bib = article("a", "Abel, N.") + article("b", journal="") + article("c", "Zorn, M.")
    site.build(":cite:`b,c`\n" + LIST, bib, bibtex_default_style="plain")
    again = site.build(":cite:`c,a,b`\n" + LIST)
    assert formatted == ["b", "c", "a"]
    clean = site.build(out="_clean")
    assert (again.files(), again.warnings) == (clean.files(), clean.warnings)
    assert "missing journal in b" in again.warnings[0]
