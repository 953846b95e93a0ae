import pytest
from support import LIST, page


def scoped(scope):
    return f"\n{LIST}   :scope: {scope}\n"


@pytest.mark.parametrize(
    "directive", [scoped("page"), f"\n{LIST}   :filter: docname in docnames\n"]
)
def test_each_page_has_its_own_letters_and_links(site, directive):
    site.write(
        {
            "a": page("A", ":citet:`lee-a,lee-b`" + directive),
            "b": page("B", ":citet:`lee-b`" + directive),
        }
    )
    build = site.build(page("Index", "", "a", "b"))
    assert build.warnings == []
    assert (build.citations("a"), build.citations("b")) == (["Lee (1990a,b)"], ["Lee (1990)"])
    assert build.entries("b") == ["Lee, Ann (1990) “Currents II,” Sea."]
    assert build.links("b") == ["#cite-lee-b"]


def test_a_chapter_takes_in_the_pages_under_it(site):
    site.write(
        {
            "one": page("One", ":citep:`rob98`" + scoped("chapter"), "deep"),
            "deep": page("Deep", ":citep:`jon90`"),
            "two": page("Two", ":citep:`two85,jon90`"),
        }
    )
    build = site.build(page("Index", LIST, "one", "two"), natstyle_options=["numbers"])
    assert build.warnings == []
    assert (build.keys("one"), build.keys()) == (["jon90", "rob98"], ["two85", "jon90", "rob98"])
    assert (build.citations("deep"), build.links("deep")) == (["[1]"], ["one.html#cite-jon90"])
    assert build.citations("two") == ["[1, 2]"]
    assert build.links("two") == ["index.html#cite-two85", "index.html#cite-jon90"]


def test_sections_and_a_heading_of_the_lists_own(site):
    source = (
        f"One\n---\n\n:citep:`jon90`{scoped('section')}\n"
        f"Two\n---\n\n:citep:`jon90,two85`\n\nReferences\n~~~~~~~~~~\n{scoped('section')}\n"
        f"Three\n-----\n\nNo citation.{scoped('section')}"
    )
    build = site.build(page("Index", source), natstyle_options=["numbers"])
    assert build.warnings == []
    assert build.keys() == ["jon90", "two85", "jon90-2"]
    assert build.citations() == ["[1]", "[2, 1]"]
    assert build.links() == ["#cite-jon90", "#cite-jon90-2", "#cite-two85"]


def test_a_citation_takes_the_text_of_its_lists_style(site):
    site.write({"a": page("A", ":citep:`two85`" + scoped("page") + "   :style: agu08\n")})
    build = site.build(page("Index", ":citep:`two85`\n" + LIST, "a"))
    assert build.citations() + build.citations("a") == [
        "(Abel and Zorn, 1985)",
        "[Abel and Zorn, 1985]",
    ]


def test_a_page_without_a_list_links_to_the_nearest(site):
    listed = ":citep:`two85`" + scoped("page")
    site.write(
        {
            "far": page("Far", listed),
            "near": page("Near", listed, "x"),
            "x": page("X", ":citep:`two85`"),
        }
    )
    assert site.build(page("Index", "", "far", "near")).links("x") == ["near.html#cite-two85"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "(Jones et al., 1990)"),
        (["numbers"], "[Jones et al., 1990]"),
        (["super"], "(Jones et al., 1990)"),
    ],
)
def test_a_work_in_no_list_prints_its_names_and_year(site, options, expected):
    build = site.build("Text :citep:`jon90`.", natstyle_options=options)
    assert (build.citations(), build.links()) == ([expected], [])
    assert build.warnings[0].startswith('index.rst:1: WARNING: "jon90" is cited, but is in no bibl')


def test_only_the_builders_own_content_counts(site):
    source = """
        :citep:`two85`

        .. only:: latex

           :citep:`rob98`

           .. bibliography::

        .. only:: html

           .. bibliography::
    """
    build = site.build(page("Index", source))
    assert (build.warnings, build.keys(), build.links()) == ([], ["two85"], ["#cite-two85"])


def test_anchors_come_from_the_key_alone(site):
    bib = "".join(f"@misc{{{key}, title={{T}}, year=1990}}" for key in ("a:b", "a.b", "文"))
    both = site.build(":nocite:`*`\n" + LIST, bib).keys()
    assert len(set(both)) == 3
    assert site.build(":nocite:`a.b`\n" + LIST).keys()[0] in both
