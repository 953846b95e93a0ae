import pytest

from sphinx_natstyle.tex.names import format_name, parse_name, split_names


@pytest.mark.parametrize(
    ("name", "pattern", "expected"),
    [
        ("Holm, L.J.", "{f.~}{ll}", "L.~J. Holm"),
        ("Holm, LJ", "{ll}{ f{}}", "Holm LJ"),
        ("Holm, LJ", "{ff~}{ll}", "LJ~Holm"),
        ("Holm, {LJ}", "{f. }{ll}", "L. Holm"),
        ("高, 大山", "{f.~}{vv~}{ll}", "高 大山"),
        ("高 大山", "{ll}{, ff}", "高 大山"),
        ("高 大山", "{ll}", "高"),
        ("高 大山", "{f.}", "大山"),
        ("アン リー", "{ll}", "リー"),
    ],
)
def test_a_pattern_of_a_bst_file(name, pattern, expected):
    assert format_name(parse_name(name), pattern) == expected


def test_a_name_never_ends_in_a_backslash():
    assert split_names(r"Lena Holm\ and Nils Ash") == ["Lena Holm", "Nils Ash"]
