"""What an author wrote in a citation is printed, whether or not the style has a place for it."""

import pytest
from csl.making import needs_extra
from csl.test_adapter import citation, listed, shown
from support import BIB, LIST

from sphinx_natstyle.lists import Note, NoteLink
from sphinx_natstyle.tex import rich

pytestmark = needs_extra
AMA = "american-medical-association"


def written(style, command):
    made = listed(style)
    (text,) = made.cite([citation(made, command)])
    return text.note or text.linked_texts


@pytest.mark.parametrize(
    ("style", "command", "expected"),
    [
        ("nature", "citep[p. 5]{jon90}", "<sup>1</sup> (p. 5)"),
        ("nature", "citep[5-7]{jon90}", "<sup>1</sup> (pp. 5–7)"),
        ("nature", "citep[see][p. 5]{jon90}", "(see<sup>1</sup>, p. 5)"),
        ("nature", "citealp[see][p. 5]{jon90}", "see<sup>1</sup>, p. 5"),
        ("nature", "citet[see][p. 5]{jon90}", "see Jones et al.<sup>1</sup> (p. 5)"),
        ("nature", "citep{jon90, {see also}jon91}", "<sup>1</sup> (see also<sup>2</sup>)"),
        ("nature", "citep{jon90{p. 3}, jon90{chap. 7}}", "<sup>1</sup> (p. 3; chap. 7)"),
        (AMA, "citep[p. 5, and passim]{jon90}", "<sup>1(p5)</sup> (and passim)"),
        ("vancouver", "citep[33]{jon90}", "(1, p. 33)"),
        ("vancouver", "citet[p. 3]{jon90}", "Jones et al. (1, p. 3)"),
        ("vancouver", "citep{jon90{p. 3}, jon91}", "(1, p. 3; 2)"),
        ("vancouver", "citep{jon90, {see also}jon91}", "(1, see also 2)"),
        ("copernicus-publications", "citep[chap. 2]{two85}", "(Abel and Zorn, 1985, chap. 2)"),
        ("ieee", "citep[vol. 2, pp. 4-6]{jon90}", "[1, Vol. 2, pp. 4–6]"),
        ("ieee", "citep{jon90{Theorem 2}, jon91}", "[1, Theorem 2], [2]"),
        ("apa", "citet[p. 3]{nope, two85}", "<b>?</b>; Abel and Zorn (1985, p. 3)"),
        ("apa", "citet[p. 3]{two85, nope}", "Abel and Zorn (1985); <b>?</b>, p. 3"),
    ],
)
def test_notes_are_never_dropped(style, command, expected):
    assert shown(written(style, command)) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Figure 3-2", "Figure 3-2"),
        ("table 3-5", "Table 3-5"),
        ("Figures 3-5", "Figures 3–5"),
        ("figs. 3-2--3-4", "Figures 3-2–3-4"),
        ("p. A-3", "p. A-3"),
        ("p. 12-10", "p. 12-10"),
        ("3-5", "pp. 3–5"),
        ("chap. 3-5", "Chapters 3–5"),
        ("33f.", ". 33f."),
        ("33 ff.", ". 33 ff."),
        ("33 sqq., and passim", ". 33 sqq., and passim"),
        ("33 n. 4", "p. 33 n. 4"),
    ],
)
def test_spellings_of_a_locator(note, expected):
    assert shown(written("apa", f"citep[{note}]{{two85}}")).endswith(f"{expected})")


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("nature", "<sup>1</sup> (p. 3)"),
        ("oscola", "ibid."),
        ("chicago-notes-bibliography", ", 3."),
    ],
)
def test_only_ibid_stands_for_a_repeated_locator(style, expected):
    made, link = listed(style), NoteLink("index", "note")
    cited = [citation(made, "citep[p. 3]{jon90}", number=n, note=Note(n, link)) for n in (1, 2)]
    _, second = made.cite(cited)
    assert shown(second.note or second.linked_texts).endswith(expected)


def test_both_parts_of_a_locator_come_before_a_notes_doi():
    made = listed("chicago-notes-bibliography", "@book{k,author={Ek, Bo},title={Hi},doi={10.1/x}}")
    (text,) = made.cite([citation(made, "citep[chap. 2, p. 4]{k}")])
    assert shown(text.note).endswith("chap. 2, p. 4, https://doi.org/10.1/x.")


@pytest.mark.parametrize("style", ["apa", "ieee", "nature", "vancouver"])
def test_a_tie_stays(style):
    spans = (span for each in written(style, "citep[p.~3]{two85}") for span in each.text)
    assert "p.\u00a03" in rich.plain(spans)


@pytest.mark.parametrize(
    "conf",
    [
        *({"bibtex_default_style": name} for name in ("econ", "unsrt", "apa", "ieee", "nature")),
        {"bibtex_default_style": "chicago-notes-bibliography"},
        {"natstyle_options": ["super"]},
    ],
)
def test_one_work_keeps_both_its_locators(site, conf):
    roles = [
        "citep",
        "citet",
        "citealp",
        "citeauthor",
        "citeyearpar",
        "citenum",
        "fullcite",
        "cite:p",
        "cite:t",
    ]
    pages = range(100, 100 + len(roles))
    source = "".join(
        f"x :{role}:`two85{{p. {page}}}, TWO85{{chap. 7{page}}}, two85`\n\n"
        for role, page in zip(roles, pages, strict=True)
    )
    build = site.build(source + LIST, BIB, **conf)
    (text,) = build.texts("div.body")
    assert build.warnings == []
    assert [(text.count(f" {page}"), text.count(f" 7{page}")) for page in pages] == [(1, 1)] * 9
