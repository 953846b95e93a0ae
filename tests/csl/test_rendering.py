"""One work through one element."""

import pytest
from csl.making import YEAR, Citation, Cite, by, cited, run, style_xml
from hypothesis import given
from hypothesis import strategies as st

THREE = by("Vik, Nora Ann; Ek, Jean-Luc; van Os, Bo")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("", "Nora Ann Vik, Jean-Luc Ek, Bo van Os"),
        ('and="text" form="short"', "Vik, Ek, and van Os"),
        ('and="symbol" form="short" delimiter-precedes-last="never"', "Vik, Ek & van Os"),
        ('initialize-with=". "', "N. A. Vik, J.-L. Ek, B. van Os"),
        (
            'initialize-with="" name-as-sort-order="all" sort-separator=" "',
            "Vik NA, Ek J-L, Os B van",
        ),
        (
            'name-as-sort-order="first" et-al-min="3" et-al-use-first="2"',
            "Vik, Nora Ann, Jean-Luc Ek, et al.",
        ),
        ('form="short" et-al-min="3" et-al-use-first="1"', "Vik et al."),
        ('form="short" et-al-min="3" et-al-use-first="1" et-al-use-last="true"', "Vik, … van Os"),
        ('form="count" et-al-min="3" et-al-use-first="2"', "2"),
        ('form="short" suffix="."', "Vik., Ek., van Os."),
    ],
)
def test_lists_of_names(name, expected):
    assert cited(f'<names variable="author"><name {name}/></names>', THREE) == expected


@pytest.mark.parametrize(
    ("person", "expected"),
    [
        ({"family": "d'Orne", "given": "Ida"}, "d’Orne, I."),
        ({"family": "Harn", "given": "Ida von"}, "Harn, I. von"),
        ({"family": "Moe", "given": "Al, Jr."}, "Moe, A., Jr."),
        ({"family": "Roy", "given": "Ph. Émile"}, "Roy, Ph. É."),
        ({"family": "Roy", "given": "L[eslie]"}, "Roy, L."),
        ({"family": "林", "given": "小明"}, "林小明"),
        ({"literal": "The Sea Council"}, "The Sea Council"),
    ],
)
def test_one_name(person, expected):
    layout = (
        '<names variable="author"><name name-as-sort-order="all" initialize-with=". "/></names>'
    )
    root = 'demote-non-dropping-particle="never"'
    assert cited(layout, {"author": [person]}, root=root) == expected


def test_what_stands_in_for_names_is_printed_once():
    layout = """<group delimiter=". "><names variable="author"><name/><label prefix=", "/>
        <substitute><names variable="editor"/><text variable="title"/></substitute></names>
        <text variable="title"/><names variable="editor"/></group>"""
    edited = {"editor": by("Ek, Bo; Os, Al")["author"], "title": "Tides"}
    assert cited(layout, edited, {"title": "Waves"}) == "Bo Ek, Al Os, eds. Tides; Waves"


def test_an_editor_who_also_translated_is_named_once():
    people = by("Ek, Bo")["author"]
    layout = '<names variable="editor translator"><name/><label prefix=", "/></names>'
    assert cited(layout, {"editor": people, "translator": people}) == "Bo Ek, ed. and trans."


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        ({"date-parts": [[2001, 5, 3]]}, "May 3, 2001"),
        ({"date-parts": [["2001", "5"]]}, "May 2001"),
        ({"date-parts": [[2001, 5, 3], [2001, 5, 9]]}, "May 3–9, 2001"),
        ({"date-parts": [[2001, 5], [2001, 6]]}, "May–June 2001"),
        ({"date-parts": [[2001], [0]]}, "2001–"),
        ({"date-parts": [[2001]], "season": 1}, "Spring 2001"),
        ({"date-parts": [[-44]]}, "44BC"),
        ({"date-parts": [[2001, 99, 99]]}, "2001"),
        ({"raw": "3 June 2001"}, "June 3, 2001"),
        ("2001-05/2002-06", "May 2001–June 2002"),
        ({"raw": "2001/05/03"}, "May 3, 2001"),
        ("1968–90", "1968–1990"),
        ({"raw": "3.5.2001"}, "May 3, 2001"),
        ({"raw": "5/13/2001"}, "May 13, 2001"),
        ({"raw": "5/6/2001"}, "2001"),
        ({"literal": "in press"}, "in press"),
    ],
)
def test_dates(date, expected):
    assert cited('<date variable="issued" form="text"/>', {"issued": date}) == expected


@pytest.mark.parametrize(
    ("form", "value", "expected"),
    [
        ("ordinal", "1,11 & 22", "1st, 11th & 22nd"),
        ("long-ordinal", 2, "second"),
        ("long-ordinal", 21, "21st"),
        ("roman", "1994", "mcmxciv"),
        ("ordinal", "2E", "2E"),
        ("ordinal", "2 revised", "2 revised"),
    ],
)
def test_numbers(form, value, expected):
    assert cited(f'<number variable="edition" form="{form}"/>', {"edition": value}) == expected


@pytest.mark.parametrize(
    ("range_format", "expected"),
    [
        ("expanded", "pp. 42–45, 101–108, 321–328, 1496–1504"),
        ("minimal", "pp. 42–5, 101–8, 321–8, 1496–504"),
        ("minimal-two", "pp. 42–45, 101–08, 321–28, 1496–504"),
        ("chicago", "pp. 42–45, 101–8, 321–28, 1496–1504"),
        ("chicago-16", "pp. 42–45, 101–8, 321–28, 1496–504"),
    ],
)
def test_page_ranges(range_format, expected):
    layout = '<label variable="page" suffix=" "/><text variable="page"/>'
    pages = {"page": "42-5, 101-108, 321 - 28, 1496--1504"}
    assert cited(layout, pages, root=f'page-range-format="{range_format}"') == expected


@pytest.mark.parametrize(
    ("case", "title", "expected"),
    [
        (
            "title",
            "a tale of the iPad: an out-of-date view",
            "A Tale of the iPad: An Out-of-Date View",
        ),
        ("title", 'on <span class="nocase">pH meters</span> at sea', "On pH meters at Sea"),
        ("capitalize-all", "of mice", "Of Mice"),
        ("capitalize-first", "of mice", "Of mice"),
        ("uppercase", "große <i>see</i>", "GROSSE <i>SEE</i>"),
        ("lowercase", "Of Mice", "of mice"),
        ("sentence", "OF MICE", "Of mice"),
    ],
)
def test_case(case, title, expected):
    assert cited(f'<text variable="title" text-case="{case}"/>', {"title": title}) == expected


def test_title_case_is_for_english_works():
    layout = '<text variable="title" text-case="title"/>'
    works = {"title": "la mer"}, {"title": "the sea", "language": "en-GB"}
    assert cited(layout, *works, language="fr-FR") == "la mer; The Sea"


@pytest.mark.parametrize(
    ("attributes", "title", "expected"),
    [
        ('quotes="true" suffix=", x"', 'The "big one"', "“The ‘big one,’” x"),
        ('quotes="true" suffix=". x"', "Why?", "“Why?” x"),
        ('suffix=". x"', "Sea Inc.", "Sea Inc. x"),
        ("", "The '90s weren't", "The ’90s weren’t"),
        ('font-style="italic"', "On <i>Mus</i> sp.", "<i>On </i>Mus<i> sp.</i>"),
        ("", "a <script> b </i>", "a <script> b </i>"),
        ('strip-periods="true"', "J. Sea Res.", "J Sea Res"),
    ],
)
def test_quotes_marks_and_fonts(attributes, title, expected):
    assert cited(f'<text variable="title" {attributes}/>', {"title": title}) == expected


def test_a_group_goes_with_its_variables():
    layout = f'{YEAR}<group prefix=" "><text value="vol. "/><text variable="volume"/></group>'
    assert cited(layout, by("A", volume=3), by("A")) == "2000 vol. 3; 2000"


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ('type="book report"', "y; y; n"),
        ('type="book" variable="volume"', "y; n; n"),
        ('type="book" variable="issue" match="none"', "n; y; n"),
        ('is-numeric="volume" is-uncertain-date="issued" match="any"', "y; n; y"),
    ],
)
def test_conditions(test, expected):
    layout = f'<choose><if {test}><text value="y"/></if><else><text value="n"/></else></choose>'
    book, report = {"type": "book", "volume": "2b"}, {"type": "report", "volume": "two"}
    assert cited(layout, book, report, {"issue": 1, "issued": "2001~"}) == expected


@pytest.mark.parametrize(
    ("element", "item", "expected"),
    [
        (
            'variable="DOI" prefix="at https://doi.org/"',
            {"DOI": "https://doi.org/10.1/a<b"},
            [("at ", ""), ("https://doi.org/10.1/a<b", "https://doi.org/10.1/a%3Cb")],
        ),
        (
            'variable="URL" suffix="."',
            {"URL": "https://a.org"},
            [("https://a.org", "https://a.org"), (".", "")],
        ),
        ('variable="URL"', {"URL": "javascript:x()"}, [("javascript:x()", "")]),
    ],
)
def test_links(element, item, expected):
    result = run(style_xml(f"<text {element}/>"), [item], [Citation((Cite("0"),))])
    assert [(s.text, s.url) for piece in result.citations[0] for s in piece.text] == expected


def test_a_note_may_hold_variables():
    layout = '<date variable="original-date" form="text" suffix=" "/><text variable="note"/>'
    assert cited(layout, {"note": "original-date: 1867\nReprint"}) == "1867 Reprint"


@given(st.lists(st.sampled_from([*"\"'“”‘’ .,?a", "<i>", "</i>", "<b>", "</b>"])).map("".join))
def test_no_markup_loses_a_letter(title):
    layout = '<text variable="title" quotes="true" text-case="title" suffix="."/>'
    assert cited(layout, {"title": title}).lower().count("a") == title.count("a")
