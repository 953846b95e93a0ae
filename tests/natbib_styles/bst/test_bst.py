import subprocess
import sys

import pytest
from support import ALL, BIB, DATA, LIST, ROOT, article, needs

TINY = (DATA / "tiny.bst").read_text()
ITEM = r""""\bibitem[" surname * "(" * year * ")]{" * cite$ * "}" *"""
BEGIN = r'"\begin{thebibliography}{9}"'
LONG = "Jones, Baker, and Williams"


def build(site, index, *changes, bib=None, name="styles/tiny.bst", **conf):
    text = TINY
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return site.write({name: text}).build(index, bib, bibtex_default_style=name, **conf)


def test_a_file_is_a_style(site):
    bib = BIB + article("z", "Čapek, Émile", title="On {GDP} Growth", month="6")
    result = build(site, ":citet:`z,two85`\n" + LIST, bib=bib)
    assert result.warnings == []
    assert result.citations() == ["Čapek (1990); Abel (1985)"]
    assert result.entries() == [
        "N. Abel, M. Zorn, Tides. Sea 1985",
        "É. Čapek, On GDP growth. Sea Juni 1990",
    ]


def test_a_directive_may_name_a_file(site):
    site.write({"tiny.bst": TINY})
    source = ":citep:`rob98`\n" + LIST + "   :style: tiny.bst\n"
    assert site.build(source, natstyle_options=["numbers"]).entries() == [
        "[1] L. Robbia, Tides. Sea 1998"
    ]


@pytest.mark.parametrize(
    ("item", "short", "long"),
    [
        (r"\bibitem[J et~al.(1990a)]", "J et al. (1990a)", "J et al."),
        (r"\bibitem[{J et~al.(1990{\natexlab{a}})J, B, W}]", "J et al. (1990a)", "J, B, W"),
        (r"\bibitem[J et~al., 1990]", "J et al. (1990)", "J et al."),
        (
            r"\bibitem[\protect\citeauthoryear{J, B, W}{J et~al.}{1990}]",
            "J et al. (1990)",
            "J, B, W",
        ),
        (r"\bibitem[\protect\citeauthoryear{J et~al.}{1990}]", "J et al. (1990)", "J et al."),
        (r"\harvarditem[J et~al.]{J, B \harvardand\ W}{1990}", "J et al. (1990)", "J, B and W"),
        (r"\harvarditem{J}{1990}", "J (1990)", "J"),
        (r"\bibitem[\protect\astroncite{J et~al.}{1990}]", "J et al. (1990)", "J et al."),
        (r"\bibitem[\protect\citename{J et~al., }1990]", "J et al. (1990)", "J et al."),
        (r"\bibitem", "Jones et al. [1]", LONG),
        (r"\bibitem[JBW90]", "Jones et al. [JBW90]", LONG),
    ],
)
def test_every_form_of_label(site, item, short, long):
    result = build(
        site, ":citet:`jon90` :citefullauthor:`jon90`\n" + LIST, ITEM, f'"{item}{{jon90}}"'
    )
    assert (result.warnings, result.citations()) == ([], [short, long])


def test_a_styles_own_macros_and_the_usual_ones(site):
    head = r'"\providecommand{\a}[1]{<#1>}\def\bee{B}\newcommand\cee[2][x]{#1#2}'
    head += r'\providecommand{\url}[1]{no}% \def\bee{no}"'
    note = r"\a{\bee}\cee{y} \bibinfo{t}{\bibnamefont{N}} \doi{10.1/x} "
    note += r"\url{https://a.org/5%25} \cite{two85}"
    result = build(
        site, ":citet:`a`\n" + LIST, BEGIN, head, bib=BIB + article("a", note=note, doi="10.1/x")
    )
    assert result.warnings == []
    assert result.entries()[1].endswith("1990 <B>xy N doi:10.1/x https://a.org/5%25 Abel (1985)")
    assert result.links(within=".natstyle-entry") == [
        "https://doi.org/10.1/x",
        "https://a.org/5%25",
        "#cite-two85",
    ]


def test_a_dash_carries_the_names(site):
    result = build(site, ":citet:`two85`\n" + LIST, "\n  names\n", r' "\bysame, " write$ ')
    assert result.html().select_one(".natstyle-bysame")["title"] == "Abel and Zorn"


def test_a_stray_mark_in_a_field_does_not_reach_the_next(site):
    result = build(site, ALL, bib=article("a", title=r"5% of $ \it off", journal="US$"))
    assert result.entries() == ["A. Lee, 5% of $ off. US$ 1990"]
    assert result.texts(".natstyle-entry em") == ["off"]


@pytest.mark.parametrize(
    ("name", "conf", "expected"),
    [
        ("kluwer.bst", {}, "(Abel 1985)"),
        ("agu2099.bst", {}, "[Abel, 1985]"),
        ("mine.bst", {"natstyle_citestyles": {"mine": {"aysep": ":"}}}, "(Abel: 1985)"),
    ],
)
def test_a_file_brings_the_punctuation_of_its_name(site, name, conf, expected):
    assert build(site, ":citep:`two85`\n" + LIST, name=name, **conf).citations() == [expected]


def test_a_second_sort_breaks_ties_by_citation_order(site):
    again = """SORT FUNCTION {same} { "" 'sort.key$ := } ITERATE {same} SORT"""
    assert build(site, ":nocite:`rob98,two85`\n" + LIST, "SORT", again).keys() == ["rob98", "two85"]


def test_the_faults_of_pybtexs_built_in_functions(site):
    code = '"abc" #-2 #9 substring$ write$ "{}" add.period$ write$ '
    code += r'"{\TeX}xy" #2 text.prefix$ write$'
    result = build(site, ":nocite:`two85`\n" + LIST, "\n  names\n", f" {code} pop$ ")
    assert result.entries()[0].startswith("ab.TeXxTides")
    assert "pop$ was given too few arguments" in result.warnings[0]


def test_the_file_is_a_dependency(site):
    build(site, ":citet:`rob98` :footcite:`two85`\n\n.. footbibliography::\n" + LIST)
    result = build(site, None, "{f.~}", "{ff~}", "{ll}, ", "{ll}; ")
    assert result.entries()[0].startswith("Luca Robbia;")
    assert result.texts("aside.footnote p")[0].startswith("N. Abel;")


def test_its_warnings_are_sphinxs(site):
    result = build(site, ":citet:`jon91`\n" + LIST, "\n  names\n", ' "odd " cite$ * warning$ ')
    assert result.warnings[0].startswith("refs.bib:7: WARNING: tiny.bst: odd jon91")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("READ", "REED", "syntax error"),
        ("FUNCTION {end} {", "FUNCTION {end} {{", "syntax error"),
        ("ITERATE {presort}", "ITERATE {}", "syntax error"),
        (TINY, "", "not a style"),
        ("ITERATE {call.type$}", "", r"no \bibitem"),
        ("n #1 + 'n := }", "}", "does not end"),
        ("\n  names\n", ' "x" { #1 } { duplicate$ * } while$ ', "without end"),
        (BEGIN, r'"\def\a{\a}\a"', "macros expand"),
    ],
)
def test_a_broken_or_endless_style_is_a_clear_error(site, old, new, cause):
    result = build(site, ":citet:`two85`\n" + LIST, old, new)
    (error,) = result.warnings
    assert "ERROR" in error
    assert "tiny.bst" in error
    assert cause in error
    assert (result.app.statuscode, result.keys()) == (1, ["two85"])


def test_a_missing_style_fails_without_a_traceback(site):
    site.build(":citet:`two85`\n" + LIST, bibtex_default_style="gone.bst")
    command = [sys.executable, "-m", "sphinx", "-q", site.root, site.root / "_out"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1
    assert "cannot read the style" in result.stderr
    assert "gone.bst" in result.stderr
    assert "Traceback" not in result.stderr


@needs("bibtex", "pdflatex", "pdftotext", "kpsewhich")
def test_journals_files_agree_with_real_bibtex():
    names = ["jmb", "ACM-Reference-Format", "apsrev4-2", "IEEEtranN", "mnras", "amsalpha"]
    if subprocess.run(["kpsewhich", "jmb.bst", "mnras.bst"], capture_output=True).returncode:
        pytest.skip("needs texlive-bibtex-extra and texlive-publishers")
    output = subprocess.check_output(
        [sys.executable, ROOT / "scripts" / "compare_bst.py", *names], text=True
    )
    assert "6 of 6 give the same list" in output
