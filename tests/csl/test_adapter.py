"""The packaged styles behind the interface of a list, on .bib entries."""

from functools import cache
from pathlib import Path

import pytest
from csl.making import needs_extra, tagged
from support import BIB

from sphinx_natstyle.csl.adapter.lists import CslStyle
from sphinx_natstyle.csl.style.loading import style_file
from sphinx_natstyle.database.formats.blocks import split_blocks
from sphinx_natstyle.database.store import Database
from sphinx_natstyle.lists import CitedWork, Link, ListRequest, Note, NoteLink, ResolvedCitation
from sphinx_natstyle.natbib.commands import parse_command
from sphinx_natstyle.natbib.punctuation import NatbibSettings
from sphinx_natstyle.style_base.sources import Sources
from sphinx_natstyle.tex import rich

pytestmark = needs_extra
CHICAGO = "chicago-notes-bibliography"
IBID = "chicago-notes-bibliography-subsequent-ibid"


@cache
def listed(name, bib=BIB, language="en", prefix=""):
    database = Database({"refs.bib": split_blocks(bib, "refs.bib")})
    sources = Sources(lambda: database, NatbibSettings(), {"jon90": "Paper~I"}, {})
    style = CslStyle(style_file(name, Path()), language, sources)
    return style.make_list(ListRequest(list(database.keys_in()), prefix))


def citation(made, command, docname="index", number=0, **place):
    parsed = parse_command(command)
    works = tuple(
        CitedWork(item, item.key, made, Link("index", item.key))
        if item.key in made.keys
        else CitedWork(item, "", None)
        for item in parsed.items
    )
    return ResolvedCitation(parsed, works, docname, number, **{"may_be_note": True, **place})


def shown(linked_texts):
    return tagged(span for linked_text in linked_texts for span in linked_text.text).replace(
        "\u00a0", " "
    )


@pytest.mark.parametrize(
    ("style", "command", "expected"),
    [
        ("apa", "citep{jon90,two85,jon91}", "(Abel & Zorn, 1985; Jones et al., 1990, 1991)"),
        ("apa", "citet{jon90,jon91,two85}", "Jones et al. (1990, 1991); Abel and Zorn (1985)"),
        ("apa", "citet*{jon90}", "Jones, Baker, and Williams (1990)"),
        ("apa", "citet[see][pp.~3--5]{lee-b}", "Lee (see 1990b, pp. 3–5)"),
        ("apa", "citealt{two85}", "Abel and Zorn 1985"),
        ("apa", "citealp{two85}", "Abel & Zorn, 1985"),
        ("apa", "cite{two85}", "Abel and Zorn (1985)"),
        ("apa", "citeauthor{two85}", "Abel and Zorn"),
        ("apa", "citeyearpar{lee-a}", "(1990a)"),
        ("apa", "citepalias{jon90}", "(Paper I)"),
        ("apa", "nocite{jon90}", ""),
        ("apa", "citep[chap. 2, at the end]{two85}", "(Abel & Zorn, 1985, Chapter 2, at the end)"),
        ("apa", "citep[33]{two85}", "(Abel & Zorn, 1985, p. 33)"),
        ("apa", r"citep[\S~4.2]{two85}", "(Abel & Zorn, 1985, Section 4.2)"),
        ("apa", "citep[part of it]{two85}", "(Abel & Zorn, 1985, part of it)"),
        ("apa", "citep[2nd ed.]{two85}", "(Abel & Zorn, 1985, 2nd ed.)"),
        (
            "apa",
            "citep{jon90{p. 3}, {but see}two85}",
            "(Jones et al., 1990, p. 3; but see Abel & Zorn, 1985)",
        ),
        ("apa", "citep{jon90,nope}", "(Jones et al., 1990; <b>?</b>)"),
        ("ieee", "citep[p. 33]{jon91}", "[2, p. 33]"),
        ("ieee", "citep[Theorem 2]{jon91}", "[2, Theorem 2]"),
        ("ieee", "citet[see][]{two85,jon90}", "see Abel and Zorn [7], Jones et al. [1]"),
        ("ieee", "cite{jon90}", "[1]"),
        ("ieee", "citealp{jon90}", "1"),
        ("ieee", "citenum{two85}", "7"),
        ("ieee", "citeyear{two85}", "1985"),
        ("nature", "citep{jam91,jon90,jon91}", "<sup>1</sup><sup>–</sup><sup>3</sup>"),
        ("nature", "citet{jon90}", "Jones et al.<sup>1</sup>"),
        ("modern-language-association", "citet[p. 3]{two85}", "Abel and Zorn (3)"),
        ("american-mathematical-society-label", "citep{lee-a,lee-b}", "[Lee90a, Lee90b]"),
    ],
)
def test_roles(style, command, expected):
    made = listed(style)
    (text,) = made.cite([citation(made, command)])
    assert (shown(text.linked_texts), text.note, text.warnings) == (expected, (), ())


def test_each_work_links_to_its_entry():
    made = listed("apa")
    (text,) = made.cite([citation(made, "citep{jon90,jon91}")])
    links = [(shown([each]), each.link.anchor) for each in text.linked_texts if each.link]
    assert links == [("Jones et al., 1990", "jon90"), ("1991", "jon91")]


@pytest.mark.parametrize("note", ["S. 33", "p. 33", "Seite 33"])
def test_a_locator_may_be_in_the_language_of_the_site(note):
    made = listed("apa", language="de")
    (text,) = made.cite([citation(made, f"citet[{note}]{{two85}}")])
    assert shown(text.linked_texts) == "Abel und Zorn (1985, S. 33)"


def test_a_label_prefix_goes_before_the_number():
    made = listed("ieee", prefix="A")
    assert shown(made.cite([citation(made, "citep{jon91}")])[0].linked_texts) == "[A2]"
    assert tagged(made.entry("jon91").label) == "[A2]"


def test_notes():
    made = listed(IBID)
    notes = [Note(place, NoteLink("a", f"note-{place}")) for place in range(7)]
    places = [
        citation(made, "citet{two85}", "a", 0, note=notes[1]),
        citation(made, "citep[p. 4]{two85}", "a", 1, note=notes[2]),
        citation(made, "citep{two85}", "a", 3, note=notes[3]),
        citation(made, "citep{two85}", "a", 4, note=notes[5]),
        citation(made, "citep{two85}", "a", 5, note=notes[6], may_be_note=False),
    ]
    next_page = citation(made, "citep{two85}", "b", 0, note=notes[1])
    works = tuple(work._replace(is_on_earlier_page=True) for work in next_page.works)
    texts = [*made.cite(places), *made.cite([next_page._replace(works=works)])]
    full, short = "N. Abel and M. Zorn, “Tides,” <i>Sea</i>, 1985.", "Abel and Zorn, “Tides.”"
    assert [(shown(each.linked_texts), shown(each.note)) for each in texts] == [
        ("Abel and Zorn", full),
        ("", "Ibid., 4."),
        ("", short),
        ("", short),
        ("Abel and Zorn, “Tides”", ""),
        ("", full),
    ]


def test_a_note_links_its_names_to_the_entry_and_its_doi_to_the_work():
    made = listed(CHICAGO, "@book{k,author={Ek, Bo},title={Hi},year=2000,doi={10.1/x}}")
    (text,) = made.cite([citation(made, "citep{k}")])
    assert [shown([each]) for each in text.note if each.link] == ["Bo Ek"]
    assert [s.url for each in text.note for s in each.text if s.url] == ["https://doi.org/10.1/x"]


def entry(bib, style="apa", language="en"):
    made = listed(style, bib, language)
    assert list(made.warnings) == []
    return tagged(span for text, _ in made.entry("k").body for span in text)


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        (
            "software",
            "version={1.2},date={2020-03-04}",
            "(2020). <i>Tides</i> (Version 1.2) [Computer software].",
        ),
        (
            "dataset",
            "year=2020,publisher={Zed},doi={10.1/x}",
            "(2020). <i>Tides</i> [Dataset]. Zed. https://doi.org/10.1/x",
        ),
        (
            "online",
            "date={2020-03-04},url={https://a.org}",
            "(2020, March 4). <i>Tides</i>. https://a.org",
        ),
        (
            "thesis",
            "year=2020,type={mathesis},institution={U}",
            "(2020). <i>Tides</i> [Master’s thesis]. U.",
        ),
        ("book", "date={2001/2003},edition={Second}", "(2001–2003). <i>Tides</i> (2nd ed.)."),
        ("article", "year=2020,journal=grl", "(2020). Tides. <i>Geophys. Res. Lett.</i>"),
        ("book", "year=2020,maintitle={Seas},volume=2", "(2020). <i>Seas: Vol. 2. Tides</i>."),
        ("book", "year={in press}", "(in press). <i>Tides</i>."),
        (
            "misc",
            r"year=2020,howpublished={\url{https://a.org/b_c}}",
            "(2020). <i>Tides</i>. https://a.org/b_c",
        ),
        (
            "misc",
            "year=2021,eprint={2101.00001}",
            "(2021). <i>Tides</i> (2101.00001). arXiv. https://arxiv.org/abs/2101.00001",
        ),
    ],
)
def test_types_and_fields(kind, fields, expected):
    assert entry(f"@{kind}{{k,author={{Ek, Bo}},title={{Tides}},{fields}}}") == f"Ek, B. {expected}"


@pytest.mark.parametrize(
    ("author", "options", "expected"),
    [
        ("van Os, Al", "useprefix=false", "Os (2000)"),
        ("van Os, Al", "useprefix=true", "Van Os (2000)"),
        ("{van Os}, Al", "", "Van Os (2000)"),
        ("{Sea and Sky Council}", "", "Sea and Sky Council (2000)"),
        (r"{\"O}st, Al and others", "", "Öst et al. (2000)"),
    ],
)
def test_names(author, options, expected):
    made = listed("apa", f"@book{{k,author={{{author}}},options={{{options}}},year=2000}}")
    assert shown(made.cite([citation(made, "Citet{k}")])[0].linked_texts) == expected


TITLED = r"""@article{k,author={Ek, Bo},year=2000,journal={Sea},%s
    title={The {B}altic Sea and {pH meters}: a Study of \emph{Mus ficta} in ``Cold Water''}}"""


def test_braces_protect_case():
    sentence = "The Baltic Sea and pH meters: A study of <i>Mus ficta</i> in “cold water"
    assert sentence in entry(TITLED % "")
    title = "The Baltic Sea and pH meters: A Study of <i>Mus ficta</i> in ‘Cold Water"
    assert title in entry(TITLED % "", CHICAGO)
    assert "Baltic Sea and pH meters: a Study" in entry(TITLED % "langid={ngerman},")


def test_a_formula_is_carried_through_whole():
    made = listed(CHICAGO, r"@book{k,title={on $\frac{a}{b}$ and {it}},author={Ek, Bo}}")
    spans = [span for text, _ in made.entry("k").body for span in text]
    assert [span.text for span in spans if span.kind == rich.MATH] == [r"\frac{a}{b}"]


def test_faults_of_an_entry_are_reported_at_their_lines():
    bib = '@preamble{"\\def\\x{\\x a}"}\n@book{k,\ntitle={A \\nope{b}}}\n@book{j,title={\\x}}'
    made = listed("apa", bib)
    assert made.keys == ["k"]
    assert [(p.kind, p.line) for p in made.warnings] == [
        ("natstyle.unknown_command", 3),
        ("natstyle.limit", 4),
    ]


def test_a_work_that_the_style_does_not_list_still_has_an_entry():
    assert entry("@letter{k,author={Ek, Bo},title={Hi},year=2000}") == "Ek, <i>Hi</i>, 2000."


def test_a_style_without_a_bibliography_lists_its_full_notes():
    assert listed("chicago-notes").prepared.compiled.style.bibliography is None
    assert (
        entry("@book{k,author={Ek, Bo},title={Hi},year=2000}", "chicago-notes")
        == "Bo Ek, <i>Hi</i> (2000)."
    )
