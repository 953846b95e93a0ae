import re

import pytest
from in_process import entry, listing, shown

from sphinx_natstyle.natbib_styles.catalogue import builtin_settings

TYPES = ["article", "book", "incollection", "inproceedings", "misc", "phdthesis", "techreport"]


@pytest.mark.parametrize("style", builtin_settings())
def test_no_comma_or_stop_follows_a_titles_own_mark(style):
    for kind in TYPES:
        for title in ("Go!", "Why?", "{Go!}"):
            fields = dict.fromkeys(("journal", "publisher", "school", "institution"), "Sea")
            text = shown(entry(kind, title=title, booktitle="Wet!", **fields), style)
            assert not re.search(r"[?!][*”’)]*[,.\w]", text), text


def test_unknown_pages_are_no_question():
    assert "12–??, 1990" in shown(entry(journal="Sea", volume=1, pages="12--??"), "plainnat")


@pytest.mark.parametrize("style", ["econ", "agu08", "plainnat"])
def test_google_scholars_arxiv_number_is_a_link(style):
    reference, _ = listing(entry(journal="arXiv preprint arXiv:2101.00001v2"), style)
    links = {span.text: span.url for span in reference.body if span.url}
    assert links == {"arXiv:2101.00001v2": "https://arxiv.org/abs/2101.00001v2"}


@pytest.mark.parametrize("style", ["econ", "agu08", "plainnat"])
@pytest.mark.parametrize(
    ("fields", "url"),
    [
        ({"howpublished": r"https://example.org/a\_b"}, "https://example.org/a_b"),
        ({"note": "At https://example.org/~ek/t, seen in May"}, "https://example.org/~ek/t"),
        ({"note": "Data (https://example.org/t)."}, "https://example.org/t"),
        ({"note": "arXiv preprint hep-th/9901001"}, "https://arxiv.org/abs/hep-th/9901001"),
    ],
)
def test_an_address_that_is_typed_bare_is_a_link(style, fields, url):
    reference, _ = listing(entry("misc", **fields), style)
    assert {span.url for span in reference.body if span.url} == {url}
