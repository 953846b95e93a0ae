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
        ('[{"id": "a",\n"author": "Ek, Bo"}]', ["a"], "a list of names", 2),
        ("<html>", [], "an item in braces is expected", 1),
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
