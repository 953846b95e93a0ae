"""CSL-JSON files as databases."""

import json
import re

import pytest
from csl.making import needs_extra
from hypothesis import given
from hypothesis import strategies as st
from support import ALL

from sphinx_natstyle.database.entry import Dialect
from sphinx_natstyle.database.formats.blocks import split_blocks
from sphinx_natstyle.database.store import Database
from sphinx_natstyle.tex import rich
from sphinx_natstyle.tex.reader import standard_reader

DIALECT = Dialect()


def item(key, **variables):
    return {
        "type": "article-journal",
        "author": [{"family": "Ek", "given": "Bo"}, {"family": "Os", "given": "Al"}],
        "id": key,
        "title": f"On {key}",
        "container-title": "Sea",
        "issued": {"date-parts": [[2001, 5]]},
        **variables,
    }


ITEMS = [item("a"), item("b"), item("c")]
PRETTY = json.dumps(ITEMS, indent=2)


def read(text, source="refs.json"):
    database = Database({source: split_blocks(text, source)})
    entries = {key: database.entry(key, DIALECT) for key in database.keys_in()}
    warnings = [*database.warnings, *(p for entry in entries.values() for p in entry.warnings)]
    return entries, warnings


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


@pytest.mark.parametrize(
    ("text", "source"),
    [
        (PRETTY, "refs.json"),
        (PRETTY, "refs.txt"),
        (json.dumps(ITEMS), "REFS.JSON"),
        (json.dumps({"items": ITEMS}), "refs.json"),
        ("\n".join(map(json.dumps, ITEMS)), "refs.json"),
        (json.dumps([{**each, "custom": [{"x": 1}, {"id": 2}]} for each in ITEMS]), "refs.json"),
    ],
)
def test_layouts(text, source):
    entries, warnings = read(text, source)
    assert (list(entries), warnings) == (["a", "b", "c"], [])
    assert [entries["b"][name] for name in ("author", "journal", "year")] == [
        "Ek, Bo and Os, Al",
        "Sea",
        "2001",
    ]


def test_each_item_has_its_line():
    assert [entry.line for entry in read(PRETTY)[0].values()] == [2, 26, 50]


@pytest.mark.parametrize("indent", [2, None])
@pytest.mark.parametrize(
    ("damaged", "title"),
    [
        ('"title": "On b" "note": "x"', "On b"),
        ('"title": "On "b" now"', "On “b” now"),
        ("'title': 'On b'", "On b"),
        ('"title": "On b",', "On b"),
        ('"note": [, "title": "On b"', "On b"),
        ('"title": "On b", "note": ' + "[" * 5000, "On b"),
    ],
    ids=range(6),
)
def test_a_damaged_item_loses_nothing_else(damaged, title, indent):
    text = json.dumps(ITEMS, indent=indent).replace('"title": "On b"', damaged)
    entries, (warning,) = read(text)
    assert list(entries) == ["a", "b", "c"]
    assert [entries["b"][name] for name in ("title", "journal", "year")] == [title, "Sea", "2001"]
    assert warning.message.startswith("b: syntax error: ")
    assert warning.source == "refs.json"
    assert warning.line in (line_of(text, damaged), entries["b"].line)


@pytest.mark.parametrize(
    ("text", "keys", "cause", "line"),
    [
        ('[{"id": "a"},\n{"title": "T"},\n{"id": 3}]', ["a", "3"], 'no "id"', 2),
        ('[{"id": "a"},\n7,\n{"id": "c"}]', ["a", "c"], 'expected, found "7"', 2),
        ('[{"id": "a"}\n{"id": "c"}]', ["a", "c"], "a comma is missing", 2),
        ('[{"id": "a"},\n{"id": "c"}', ["a", "c"], "the file ends", 2),
        ('[{"id": "a"},\n{"id": "c", "title": "T', ["a", "c"], "unterminated string", 2),
        ('[{"id": "a",\n{"id": "c"}]', ["a", "c"], "a closing brace is missing", 1),
        ('[{"id": "a"},\n{"id": "a", "title": "T"}]', ["a"], "repeated", 2),
        ('// Ours\n[{"id": "a"}]', ["a"], '"// Ours" stands before the list', 1),
        ('[{"id": "a"}\n];', ["a"], '";" follows the list', 2),
        ('[{"id": "a",\n"author": "Ek, Bo"}]', ["a"], "a list of names", 2),
    ],
)
def test_faults_of_a_file(text, keys, cause, line):
    entries, (warning,) = read(re.sub(r'("id": (?:"\w"|3))', r'\1, "page": 1', text))
    assert (list(entries), warning.line) == (keys, line)
    assert cause in warning.message


def test_the_key_that_a_zotero_user_chose():
    zotero = item("http://zotero.org/users/1/items/AB12", **{"citation-key": "ek2001"})
    assert list(read(json.dumps([zotero, item("own", **{"citation-key": "x"})]))[0]) == [
        "ek2001",
        "own",
    ]


def printed(title):
    entry = read(json.dumps([item("a", title=title)]))[0]["a"]
    unknown = []
    text = rich.plain(standard_reader().read(entry["title"], unknown))
    assert unknown == []
    return text


@given(st.lists(st.sampled_from([*"\\{}$%&#_^~<>-`Aa1", "input"]), min_size=1).map("".join))
def test_text_stays_text(title):
    assert printed(title) == title


def test_a_style_that_knows_no_commands_gets_none():
    text = json.dumps([item("a", title="<i>x</i> < $5 ^ y")])
    database = Database({"a.json": split_blocks(text, "a.json")})
    assert database.written("a", Dialect(knows_commands=False))["title"] == "{x} < $5 ^ y"


def test_escapes_cannot_smuggle_in_control_characters():
    assert printed("a\x02b\x03\ud800 \n c") == "ab c"


@given(st.integers(0, len(PRETTY)), st.integers(0, 30), st.sampled_from(["", *'{}[]",:\\']))
def test_no_damage_raises_or_loses_more_than_it_touches(start, length, inserted):
    entries, _ = read(PRETTY[:start] + inserted + PRETTY[start + length :])
    assert entries.keys() & {"a", "b", "c"}


WORK = item(
    "k",
    title="Tides of the Baltic: 50% of <i>Mus ficta</i>",
    author=[
        {"family": "Öst", "given": "Bo", "non-dropping-particle": "van"},
        {"literal": "Sea and Sky"},
    ],
    page="3-9",
    volume=4,
)


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        (
            "plainnat",
            "Bo van Öst and Sea and Sky. Tides of the Baltic: 50% of Mus ficta. Sea, 4:3–9",
        ),
        ("unsrt", "Bo van Öst and Sea and Sky. Tides of the Baltic: 50% of"),
        pytest.param(
            "apa",
            "van Öst, B., & Sea and Sky. (2001). Tides of the Baltic: 50% of Mus ficta. Sea, 4",
            marks=needs_extra,
        ),
    ],
)
def test_every_kind_of_style_reads_it(site, style, expected):
    site.write({"refs.json": json.dumps([WORK], ensure_ascii=False).encode("utf-16")})
    build = site.build(ALL, bibtex_bibfiles=["refs.json"], bibtex_default_style=style)
    assert build.warnings == []
    assert expected in build.texts("div.body")[0]


@pytest.mark.parametrize(
    ("variables", "field", "expected"),
    [
        *(
            ({"issued": shape}, "date", "2003-04")
            for shape in (
                [2003, 4],
                [["2003", 4.0]],
                "2003-04",
                {"year": 2003, "month": 4},
                {"date-parts": "2003-04"},
                {"date-parts": [2003, 4, None]},
                [{"date-parts": [[2003, 4]]}],
                {"edtf": "2003-04"},
            )
        ),
        ({"issued": None, "year": 2003}, "year", "2003"),
        ({"issued": {"date-parts": [[-44]], "circa": 1}}, "year", "ca.~44 BCE"),
        ({"issued": {"date-parts": [[2003]], "season": 2}}, "month", "Summer"),
        ({"author": {"family": ["Lee"], "given": "Ann"}}, "author", "Lee, Ann"),
        ({"author": None, "director": [{"family": "Lee", "given": "Ann"}]}, "author", "Lee, Ann"),
        ({"author": [{"family": "Kis", "given": "A", "static-ordering": 1}]}, "author", "{Kis A}"),
        ({"type": "Journal-Article"}, "journal", "Sea"),
        ({"volume-title": "Ebb", "part-title": "Mud"}, "title", "On a: {Ebb}: {Mud}"),
        ({"archive": "Town Hall", "archive_location": "Box 2"}, "note", "Box 2, Town Hall"),
        ({"archive": "A catalogue"}, "note", ""),
        ({"doi": "10.5555/a"}, "doi", "10.5555/a"),
        ({"issue": 3, "part": 2, "supplement": "1"}, "number", "3, Pt. 2, Suppl. 1"),
        ({"note": "Signed\noriginal-date: 1867"}, "note", "Signed, originally published 1867"),
        ({"issued": None, "status": "in press"}, "year", "in press"),
    ],
)  # fmt: skip
def test_what_has_one_meaning_is_read(variables, field, expected):
    entries, warnings = read(json.dumps([item("a", **variables)]))
    assert (entries["a"][field], warnings) == (expected, [])


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("issued", {"when": 2003}, "should be a date"),
        ("issued", True, "should be a date"),
        ("issued", {"date-parts": [[2003, 44]]}, "no month or day"),
        ("accessed", {"raw": [2003]}, "should be a date"),
        ("composer", [{"first": "Ann"}], "a list of names"),
        ("editor", [{"family": {"en": "Lee"}}], "a list of names"),
        ("volume", {"n": 3}, "should be text"),
        ("volume", [3, 4], "the first is used"),
        ("page", True, "should be text"),
        ("type", "artcle-journal", 'did you mean "article-journal"?'),
        ("publsher", "Fern", 'did you mean "publisher"?'),
    ],
)
def test_any_other_shape_is_a_warning_at_its_line(name, value, cause):
    text = json.dumps([item("a", custom={name: 1}) | {name: value}], indent=1)
    entries, (warning,) = read(text)
    assert warning.message.startswith(f'a: "{name}" ')
    assert cause in warning.message
    assert warning.line == line_of(text, f'\n  "{name}"') + 1
    assert entries["a"]["title"] == "On a"


def test_an_empty_item_prints_its_key():
    entries, (warning,) = read('[{"id": "a", "type": "book"}]')
    assert entries["a"]["title"] == "a"
    assert "the item is empty" in warning.message


def test_a_version_that_is_a_number_keeps_its_zero():
    assert read('{"id": "a", "title": "T", "version": 1.10}')[0]["a"]["version"] == "1.10"


def test_valid_json_of_any_size_is_read_whole():
    large = {"reference": [{"key": "r", "title": "Mud " * 50}] * 6000, **item("b")}
    text = json.dumps([item("a"), large, item("c")], indent=1)
    entries, warnings = read(text)
    assert (list(entries), warnings, entries["b"]["title"]) == (["a", "b", "c"], [], "On b")
    assert entries["c"].line == text[: text.rindex("\n {")].count("\n") + 2


def test_items_are_still_read_after_much_damage():
    entries, warnings = read(
        "[" + "".join(f'{{"id": "k{n}", x}},\n' for n in range(70)) + PRETTY[1:]
    )
    assert (len(entries), len(warnings), entries["c"]["year"]) == (73, 70, "2001")


def test_a_name_in_static_order_is_cited_by_its_family_name(site):
    people = [{"family": "Kis", "given": "Pal", "static-ordering": True}, ITEMS[0]["author"][0]]
    site.write({"refs.json": json.dumps([item("a", author=people)])})
    page = f":citet:`a`\n\n{ALL}"
    build = site.build(page, bibtex_bibfiles=["refs.json"], bibtex_default_style="plainnat")
    assert "Kis and Ek [2001]" in build.texts("div.body")[0]
    assert build.texts(".natstyle-entry")[0].startswith("Kis Pal and Bo Ek.")
