import pytest
from recorded import comparable, expected, load, printed
from support import ALL, LIST, article

TEX = load("tex-styles")


@pytest.mark.parametrize("style", TEX)
def test_every_type_prints_as_in_tex(site, style):
    cites, entries = printed(site, bibtex_default_style=style)
    assert cites == [comparable(each) for each in TEX[style]["cites"]]
    assert list(entries.items()) == list(expected(style, TEX[style]["entries"]).items())


def test_econ_is_the_default_style(site):
    assert site.build(":nocite:`lee-a,lee-b`\n" + LIST).entries() == [
        "Lee, Ann (1990a) “Currents I,” Sea.",
        "——— (1990b) “Currents II,” Sea.",
    ]


@pytest.mark.parametrize(
    ("style", "field"),
    [
        ("unsrtnat", {}),
        ("econ-no-sort", {}),
        ("econ", {"absorder": 5}),
        ("econ", {"sortname": "Zed"}),
    ],
)
def test_twins_that_are_not_neighbours_get_letters(site, style, field):
    bib = article("a", title="A") + article("x", "Moe, Al") + article("b", title="B", **field)
    cited = site.cite(
        "citeyear{a}", "citeyear{x}", "citeyear{b}", bib=bib, bibtex_default_style=style
    )
    assert cited == ["1990a", "1990", "1990b"]


def test_letters_go_on_past_z(site):
    bib = "".join(article(f"k{n:02}", title=f"T{n:02}") for n in range(28))
    assert site.cite("citeyear{k25,k26,k27}", bib=bib) == ["1990z; 1990aa; 1990ab"]


def test_econ_leaves_a_work_by_others_unlettered_as_tex_does(site):
    three = "Lee, Ann and Moe, Al and Ng, Bo"
    bib = article("a", "Lee, Ann and others") + article("pair", "Lee, Ann and Moe, Al")
    bib += article("b", three, title="B") + article("c", three, title="C")
    assert site.cite("citeyear{a,b,c}", bib=bib) == ["1990; 1990a; 1990b"]


def test_agu_orders_by_citation_text_initials_and_first_citation(site):
    bib = "".join(
        [
            article("other", "Smith, B.", 1989),
            article("first", "Smith, A. and Abel, C. and Zorn, D.", 1980),
            article("second", "Smith, A. and Zorn, D. and Abel, C.", 1980),
            article("pair", "Smith, A. and Young, C.", 1995),
            article("alone", "Smith, Alan", 1989),
        ]
    )
    build = site.build(":nocite:`second`\n" + ALL, bib, bibtex_default_style="agu08")
    assert build.keys() == ["alone", "pair", "second", "first", "other"]
    assert build.entries()[-1].startswith("Smith, B. (1989b)")


def test_agu_knows_journal_macros(site):
    bib = "@article{a, author={Lee, A.}, title={T}, journal=jgr, year=2001, note={In Press}}"
    assert site.listed(bib, "agu08") == ["Lee, A. (2001), T, J. Geophys. Res., in Press."]


def test_agu_takes_its_author_limit_and_italics_as_settings(site):
    mine = {"base": "agu08", "max_author_num": 2, "italic_names": False}
    build = site.build(
        ":citet:`jon90`\n" + LIST, bibtex_default_style="mine", natstyle_styles={"mine": mine}
    )
    assert build.entries() == ["Jones, P., et al. (1990), Tides, Sea."]
    assert build.citations() == ["Jones et al. [1990]"]
    assert build.texts(".natstyle-citation em") == []


CROSSREFS = r"""
@preamble{"\newcommand{\shout}[1]{#1 more}"}
@string{meeting = "Tide Meeting"}
@inproceedings{a, author={Al Abel}, title={\shout{One}}, pages={1--2}, crossref={parent}}
@inproceedings{b, author={Bo Berg}, title={Two}, crossref={PARENT}}
@proceedings{parent, editor={Cy Cole}, title="The " # meeting,
  booktitle="The " # meeting, year=2001}
"""


def test_one_child_inherits_from_its_crossref(site):
    build = site.build(":citet:`a`\n" + LIST, CROSSREFS, bibtex_default_style="plainnat")
    assert build.entries() == [
        "Al Abel. One more. In Cy Cole, editor, The Tide Meeting, pages 1–2, 2001."
    ]


def test_two_children_bring_their_parent_into_the_list(site):
    build = site.build(":citet:`a,b`\n" + LIST, CROSSREFS, bibtex_default_style="plainnat")
    assert build.entries()[1:] == [
        "Bo Berg. Two. In Cole [2001].",
        "Cy Cole, editor. The Tide Meeting, 2001.",
    ]
    assert build.links(within=".natstyle-entry") == ["#cite-parent"] * 2


def test_a_work_cited_in_a_note_joins_the_list(site):
    bib = article("a", note=r"Reply to \citet{b}") + article("b", "Moe, Al")
    assert site.build(":citet:`a`\n" + LIST, bib).entries() == [
        "Lee, Ann (1990) “Tides,” Sea, Reply to Moe (1990).",
        "Moe, Al (1990) “Tides,” Sea.",
    ]


@pytest.mark.parametrize(
    ("bib", "settings", "right"),
    [
        (
            "@proceedings{a, editor={Al Abel}, title={Tides}, year=2001}",
            {},
            "Abel, Al ed. (2001) Tides.",
        ),
        (
            "@techreport{a, author={Al Abel}, title={Tides}, institution={Port}, year=2001}",
            {},
            "Abel, Al (2001) “Tides,” Technical report, Port.",
        ),
        (
            article("a", "King, Jr., Ada and Le Gall, Yu"),
            {"use_bysame": 2},
            "King, Ada, Jr. and Yu Le Gall (1990) “Tides,” Sea.",
        ),
        (
            "@manual{a, organization={Port}, address={Oslo}, title={Guide}, year=2001}",
            {},
            "Port (2001) Guide, Oslo.",
        ),
        (article("a"), {"year_position": 3, "author_post": ", "}, "Lee, Ann, “Tides,” Sea (1990)."),
        (
            article("a", "Abe, A and Bo, B and Cy, C", nameorder="random"),
            {"max_author_num": 2, "max_author_num_display": 2},
            "Abe, A ⓡ B Bo ⓡ al. (1990) “Tides,” Sea.",
        ),
    ],
)
def test_the_faults_of_econ_bst_are_not_copied(site, bib, settings, right):
    assert site.listed(bib, "mine", natstyle_styles={"mine": settings}) == [right]
