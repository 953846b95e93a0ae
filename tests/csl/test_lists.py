"""Works together: order, ambiguity, collapsing, positions and dashes."""

import pytest
from csl.making import (
    AUTHOR_YEAR,
    NAMES,
    YEAR,
    Citation,
    Cite,
    by,
    cited,
    run,
    style_xml,
    tagged,
    texts,
)

from sphinx_natstyle.csl.listing.bibliography import CompiledStyle, make_bibliography
from sphinx_natstyle.csl.style.definition import StyleDefinition
from sphinx_natstyle.csl.style.elements import parse_xml
from sphinx_natstyle.csl.style.locale import Locale
from sphinx_natstyle.database.formats.csl_json.to_work import work_from_item
from sphinx_natstyle.tex import rich

SUFFIX = 'disambiguate-add-year-suffix="true"'
GIVEN = 'disambiguate-add-givenname="true"'
MORE = 'disambiguate-add-names="true" et-al-min="2" et-al-use-first="1"'
NUMBER = '<text variable="citation-number"/>'


@pytest.mark.parametrize(
    ("language", "titles"),
    [
        ("en-US", "Åberg; Abra; part 2; Part 10; sea level; Seal; Zorn"),
        ("sv-SE", "Abra; Zorn; Åberg; Öst"),
        ("es-ES", "nube; ñu; oso"),
        ("zh-CN", "Zorn; 陈; 李; 单; 王; 闫; 杨; 曾; 张安; 张伟; 赵"),
    ],
)
def test_order_of_texts(language, titles):
    works = [{"title": title} for title in reversed(titles.split("; "))]
    sort = '<sort><key variable="title"/></sort>'
    assert cited('<text variable="title"/>', *works, sort=sort, language=language) == titles


def test_later_keys_break_ties_and_empty_values_come_last():
    sort = '<sort><key variable="author"/><key variable="issued" sort="descending"/></sort>'
    undated = {"author": by("Ek, Bo")["author"]}
    works = by("Ek, Bo; Ab, Al"), undated, by("Ek, Bo", 1999), by("Ek, Bo", 2001), by("van Dam, Al")
    expected = "van Dam 2000; Ek 2001; Ek 1999; Ek; Ek and Ab 2000"
    assert cited(AUTHOR_YEAR, *works, sort=sort) == expected


@pytest.mark.parametrize(
    ("options", "works", "expected"),
    [
        (SUFFIX, ["Ek, Bo", "Ek, Bo", "Os, Al"], "Ek 2000a; Ek 2000b; Os 2000"),
        (f"{GIVEN} {SUFFIX}", ["Ek, Bo", "Ek, Al"], "B. Ek 2000; A. Ek 2000"),
        (GIVEN, ["Ek, Bo", "Ek, Bea"], "Bo Ek 2000; Bea Ek 2000"),
        (GIVEN, ["Ek, Bo", "Ek, Al; Os, Al"], "Ek 2000; Ek and Os 2000"),
        (
            f'{GIVEN} givenname-disambiguation-rule="all-names"',
            ["Ek, Bo", "Os, Al; Ek, Al"],
            "B. Ek 2000; Os and A. Ek 2000",
        ),
        (
            f'{GIVEN} givenname-disambiguation-rule="primary-name"',
            ["Ek, Bo", "Os, Al; Ek, Al"],
            "Ek 2000; Os and Ek 2000",
        ),
        (
            f'{GIVEN} {SUFFIX} givenname-disambiguation-rule="all-names-with-initials"',
            ["Ek, Bo", "Ek, Bea"],
            "Ek 2000a; Ek 2000b",
        ),
        (
            f"{MORE} {GIVEN}",
            ["Ek; Os, Al", "Ek; Os, Bo; Ab"],
            "Ek and Os 2000; Ek, Os, et al. 2000",
        ),
        (MORE, ["Ek; Os; Ab", "Ek; Ng; Ab"], "Ek, Os, et al. 2000; Ek, Ng, et al. 2000"),
        (f"{MORE} {SUFFIX}", ["Ek; Os; Ab", "Ek; Os; Ab"], "Ek et al. 2000a; Ek et al. 2000b"),
    ],
)
def test_disambiguation(options, works, expected):
    assert cited(AUTHOR_YEAR, *map(by, works), citation=options) == expected


@pytest.mark.parametrize("rule", ["by-cite", "all-names", "primary-name-with-initials"])
@pytest.mark.parametrize("other", ["J.D.", "J. D.", "JD", "J.-D.", "Jonas David", "Jónas", "J."])
def test_one_person_in_two_spellings_gets_letters(rule, other):
    options = f'{GIVEN} {SUFFIX} givenname-disambiguation-rule="{rule}"'
    works = by("Ames, Jonas D"), by(f"Ames, {other}")
    assert cited(AUTHOR_YEAR, *works, citation=options) == "Ames 2000a; Ames 2000b"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["J. D.", "J. R."], "J. D. Ames 2000; J. R. Ames 2000"),
        (["Jonas", "Jane", "J."], "Jonas Ames 2000; Jane Ames 2000; J. Ames 2000"),
        (["Jonas", "J.", "Eva"], "J. Ames 2000a; J. Ames 2000b; E. Ames 2000"),
    ],
)
def test_namesakes_are_still_told_apart(given, expected):
    works = [by(f"Ames, {each}") for each in given]
    assert cited(AUTHOR_YEAR, *works, citation=f"{GIVEN} {SUFFIX}") == expected


@pytest.mark.parametrize("prefix", ["", "-"])
def test_a_hyphen_parts_a_year_in_words_from_its_letter(prefix):
    layout = f'{YEAR}<text variable="year-suffix" prefix="{prefix}"/>'
    works = [{"issued": {"literal": "in press"}}] * 2
    assert cited(layout, *works, citation=SUFFIX) == "in press-a; in press-b"


def test_a_family_name_may_have_to_come_first():
    work = {"author": [{"family": "Nagy", "given": "Imre", "static-ordering": True}]}
    for order in ("", 'name-as-sort-order="all"'):
        names = f'<names variable="author"><name initialize-with="." {order}/></names>'
        assert cited(names, work) == "Nagy I."


def test_the_disambiguate_condition():
    layout = (
        f'{NAMES}<choose><if disambiguate="true"><text variable="title" prefix=" "/></if></choose>'
    )
    works = by("Ek", title="A"), by("Ek", title="B"), by("Os", title="C")
    assert cited(layout, *works) == "Ek A; Ek B; Os"


def test_letters_go_on_after_z():
    assert cited(YEAR, *[by("Ek")] * 28, citation=SUFFIX).endswith("2000z; 2000aa; 2000ab")


@pytest.mark.parametrize(
    ("collapse", "expected"),
    [
        ("year", "Ek 2000a, 2000b, 2000c, 2001; Os 2000"),
        ("year-suffix", "Ek 2000a,b,c; 2001; Os 2000"),
        ("year-suffix-ranged", "Ek 2000a–c; 2001; Os 2000"),
    ],
)
def test_collapsing_by_names(collapse, expected):
    works = by("Ek"), by("Os"), by("Ek"), by("Ek"), by("Ek", 2001)
    options = f'{SUFFIX} collapse="{collapse}" year-suffix-delimiter=","'
    sort = '<sort><key variable="issued"/></sort>'
    assert cited(AUTHOR_YEAR, *works, citation=options, sort=sort) == expected


def test_a_collapsed_letter_keeps_its_font():
    layout = f'{AUTHOR_YEAR}<text variable="year-suffix" font-style="italic"/>'
    options = f'{SUFFIX} collapse="year-suffix"'
    assert cited(layout, by("Ek"), by("Ek"), citation=options) == "Ek 2000<i>a</i>; <i>b</i>"


def test_a_range_of_numbers_links_its_ends():
    xml = style_xml(NUMBER, 'collapse="citation-number"')
    result = run(xml, [{}] * 6, [Citation(tuple(map(Cite, "01245")))])
    pieces = [(tagged(text), key) for text, key in result.citations[0]]
    assert pieces == [
        ("1", "0"),
        ("–", ""),
        ("3", "2"),
        ("; ", ""),
        ("5", "4"),
        ("; ", ""),
        ("6", "5"),
    ]


def test_positions():
    layout = """<choose>
        <if position="ibid-with-locator"><text term="ibid"/><text variable="locator" prefix=" "/></if>
        <else-if position="ibid"><text term="ibid"/></else-if>
        <else-if position="near-note"><text value="near"/></else-if>
        <else-if position="subsequent"><text variable="first-reference-note-number" prefix="n. "/></else-if>
        <else><text value="full"/></else></choose>"""  # noqa: E501
    cites = [Cite("0"), Cite("0"), Cite("0", "5"), Cite("0"), Cite("1"), Cite("1"), Cite("0")]
    citations = [Citation((cite,), note) for note, cite in enumerate(cites, 1)]
    xml = style_xml(layout, 'near-note-distance="2"', 'class="note"')
    expected = ["full", "Ibid.", "Ibid. 5", "near", "full", "Ibid.", "n. 1"]
    assert texts(run(xml, [{}, {}], citations)) == expected


def with_list(options, layout):
    bibliography = f"<bibliography {options}><layout>{layout}</layout></bibliography>"
    return style_xml(NUMBER, before=bibliography)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("complete-all", ["Ek and Os", "—", "Ek and Ng"]),
        ("complete-each", ["Ek and Os", "— and —", "Ek and Ng"]),
        ("partial-each", ["Ek and Os", "— and —", "— and Ng"]),
        ("partial-first", ["Ek and Os", "— and Os", "— and Ng"]),
    ],
)
def test_dashes_know_whom_they_stand_for(rule, expected):
    xml = with_list(
        f'subsequent-author-substitute="—" subsequent-author-substitute-rule="{rule}"', NAMES
    )
    entries = run(xml, [by("Ek; Os"), by("Ek; Os"), by("Ek; Ng")]).entries
    assert [tagged(entry.body) for entry in entries] == expected
    assert rich.plain(entries[1].body) == "Ek and Os"


def test_a_list_can_be_reordered_and_cut_into_runs():
    xml = with_list('subsequent-author-substitute="—" second-field-align="flush"', NUMBER + NAMES)
    compiled = CompiledStyle(StyleDefinition(parse_xml(xml.encode(), ""), ""), Locale("en", []))
    made = make_bibliography(compiled, [work_from_item(key, by("Ek")) for key in "abc"])
    entries = made.reordered("cba").entries("ba")
    shown = [(entry.key, tagged(entry.label), tagged(entry.body)) for entry in entries]
    assert shown == [("b", "2", "Ek"), ("a", "3", "—")]
