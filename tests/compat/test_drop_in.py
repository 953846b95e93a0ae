"""A site written for sphinxcontrib-bibtex, with this extension added."""

import pytest
from support import ALL, BIB, LIST, SAMPLE, Site, article, page

TWINS = {
    "cite": "citep", "cite:p": "citep", "cite:ps": "citep*", "cite:t": "citet", "cite:ts": "citet*",
    "cite:ct": "Citet", "cite:cts": "Citet*", "cite:alp": "citealp", "cite:alps": "citealp*",
    "cite:author": "citeauthor", "cite:authors": "citeauthor*", "cite:cauthor": "Citeauthor",
    "cite:cauthors": "Citeauthor*", "cite:year": "citeyear", "cite:yearpar": "citeyearpar",
    "cite:label": "citenum",
}  # fmt: skip


@pytest.mark.parametrize("options", [[], ["numbers"]])
def test_the_cite_roles_print_as_their_twins(site, options):
    theirs = site.cite(
        *(f"{role}{{see}}rob98,jon90{{p. 2}}" for role in TWINS), natstyle_options=options
    )
    assert theirs == site.cite(*(f"{role}{{see}}rob98,jon90{{p. 2}}" for role in TWINS.values()))


def test_the_other_cite_roles(site):
    build = site.build(
        ":cite:authorpar:`jon90` :cite:labelpar:`jon90` :cite:empty:`two85` :any:`jon90`\n" + LIST
    )
    assert build.citations() == ["(Jones et al.)", "(2)", "(Jones et al., 1990)"]
    assert build.keys() == ["two85", "jon90"]


@pytest.mark.parametrize("order", [1, -1])
def test_both_extensions_may_be_listed(site, order):
    assert site.cite(
        "citet{two85}", extensions=["sphinxcontrib.bibtex", "sphinx_natstyle"][::order]
    ) == ["Abel and Zorn (1985)"]


def test_a_chosen_reference_style_keeps_the_cite_roles(site):
    build = site.build(
        ":cite:p:`lee-b` :citep:`lee-a`\n" + LIST, bibtex_reference_style="author_year"
    )
    assert build.texts(".bibtex-citation, .natstyle-citation") == ["[Lee, 1990b]", "(Lee, 1990a)"]
    assert build.links(within=".bibtex-citation") == ["#cite-lee-b"]


def test_footnotes_have_no_dashes(site):
    conf = {"bibtex_default_style": "mine", "natstyle_styles": {"mine": {"year_post": "): "}}}
    build = site.build(":footcite:t:`lee-a` :footcite:`lee-b`\n\n.. footbibliography::", **conf)
    assert build.warnings == []
    assert build.texts("aside.footnote p") == [
        f"Lee, Ann (1990): “Currents {n},” Sea." for n in ("I", "II")
    ]


@pytest.mark.parametrize(
    ("options", "keys"),
    [
        ("   :cited:\n", ["two85"]),
        ("   :notcited:\n", ["jam91", "jon90", "jon91", "lee-a", "lee-b", "rob98"]),
        ('   :filter: author % "Lee" or cited\n', ["two85", "lee-a", "lee-b"]),
        ('   :filter: year == "1991" and type == "article"\n', ["jam91", "jon91"]),
        ("\n   rob98\n", ["two85", "rob98"]),
    ],
)
def test_filters(site, options, keys):
    assert site.build(":citep:`two85`\n" + LIST + options).keys() == keys


def test_prefixes_files_and_the_header(site):
    site.write({"more.bib": article("more", "Moe, Al")})
    source = ":citep:`x-more`\n\n.. bibliography:: more.bib\n   :all:\n"
    source += "   :keyprefix: x-\n   :labelprefix: A\n"
    conf = {"bibtex_bibliography_header": ".. rubric:: Works", "natstyle_options": ["numbers"]}
    build = site.build(source, bibtex_bibfiles=["refs.bib", "more.bib"], **conf)
    assert (build.warnings, build.citations(), build.texts(".rubric")) == ([], ["[A1]"], ["Works"])
    assert build.entries() == ["[A1] Moe, Al (1990) “Tides,” Sea."]


def test_bullets_enumerations_and_ids(site):
    enumerated = LIST + "   :list: enumerated\n   :enumtype: upperroman\n   :start: {}\n\n   {}\n"
    source = (
        enumerated.format(3, "two85")
        + enumerated.format("continue", "rob98")
        + LIST
        + "   :list: bullet\n\n   jon90"
    )
    html = site.build(source, bibtex_cite_id="w{bibliography_count}-{key}").html()
    assert [(ol["start"], ol["class"][0]) for ol in html.select("ol")] == [
        ("3", "upperroman"),
        ("4", "upperroman"),
    ]
    assert [p["id"] for p in html.select("li > .natstyle-entry")] == [
        "w1-two85",
        "w2-rob98",
        "w3-jon90",
    ]


@pytest.mark.parametrize("builder", ["html", "latex", "text"])
@pytest.mark.parametrize("style", ["alpha", "unsrt"])
def test_a_pybtex_style_prints_and_warns_as_it_did(tmp_path, style, builder):
    local = f":cite:t:`tides` :cite:p:`{{see}}part{{p. 2}},guide,nokey`\n{LIST}"
    local += "   :filter: docname in docnames\n"
    files = {
        "refs.bib": SAMPLE.replace("@conference", "@inproceedings"),
        "index": page("Index", ".. _id2:\n\n:cite:`talk` [#]_\n\n.. [#] Note.\n" + ALL, "b", "a"),
        "a": page("A", local),
        "b": page(
            "B :cite:`part`",
            f":footcite:`report`\n\n.. footbibliography::\n{LIST}   :list: bullet\n",
        ),
    }
    conf = {"project": "p", "bibtex_default_style": style, "natstyle_cards": False}
    before, after = (
        Site(tmp_path / name).write(files).build(builder=builder, extensions=[name], **conf)
        for name in ("sphinxcontrib.bibtex", "sphinx_natstyle")
    )
    assert sorted(after.warnings) == sorted(before.warnings) != []
    if builder == "latex":
        assert (
            after.file("p.tex").split(r"\begin{document}")[1]
            == before.file("p.tex").split(r"\begin{document}")[1]
        )
    elif builder == "text":
        assert [after.file(f"{n}.txt") for n in "ab"] == [before.file(f"{n}.txt") for n in "ab"]
    else:
        assert after.files() == before.files()


def test_our_roles_use_a_pybtex_styles_labels(site):
    build = site.build(
        ":citet:`jon90` :citep:`[p.~2]{jon90}` :cite:`jon90`\n" + LIST, bibtex_default_style="alpha"
    )
    assert build.citations() == ["Jones et al. [JBW90]", "[JBW90, p. 2]"]
    assert build.links() == ["#" + build.html().select_one("div.citation")["id"]] * 2


def test_a_users_own_pybtex_style_gets_its_own_types(site):
    site.code = """
from pybtex.plugin import register_plugin
from pybtex.style.formatting.unsrt import Style
from pybtex.style.template import field, words

class Mine(Style):
    def get_software_template(self, entry):
        return words["Program", field("title")]

register_plugin("pybtex.style.formatting", "users-own", Mine, force=True)
"""
    build = site.build(
        ":citep:`a`\n" + LIST, BIB + "@software{a, title={Tool}}", bibtex_default_style="users-own"
    )
    assert (build.citations(), build.texts("div.citation p")) == (["[1]"], ["Program Tool"])


def test_a_name_from_json_has_no_tex_in_a_reference_style(site):
    site.write({"r.json": '[{"id": "a", "type": "book", "author": [{"literal": "R&D $5"}]}]'})
    conf = {"bibtex_bibfiles": ["r.json"], "bibtex_reference_style": "author_year"}
    build = site.build(":cite:author:`a`\n\n.. bibliography::\n", **conf)
    assert build.texts(".bibtex-citation") == ["R&D $5"]
