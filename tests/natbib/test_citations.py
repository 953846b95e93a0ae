import pytest
from support import ALL, LIST, page, text_of

AUTHOR_YEAR = {
    "citet{jon90}": "Jones et al. (1990)",
    "citet*[see][p.~2]{jon90}": "Jones, Baker and Williams (see 1990, p. 2)",
    "citep[chap.~2]{jon90}": "(Jones et al., 1990, chap. 2)",
    "citep[see][]jon90, jam91": "(see Jones et al., 1990; James et al., 1991)",
    "citep{jon90,jon91,lee-a,lee-b}": "(Jones et al., 1990, 1991; Lee, 1990a,b)",
    "citet{lee-a,lee-b,two85}": "Lee (1990a,b); Abel and Zorn (1985)",
    "citep{see}jon90{p. 2}, jon91": "(see Jones et al., 1990, p. 2; Jones et al., 1991)",
    "citep{jon90,JON90}": "(Jones et al., 1990)",
    r"citep[{[\emph{sic}]}, 5\%]{two85}": "(Abel and Zorn, 1985, [sic], 5%)",
    "citealt{jon90}": "Jones et al. 1990",
    "citealp{jon90}": "Jones et al., 1990",
    "citeauthor{jon90}": "Jones et al.",
    "citefullauthor{jon90}": "Jones, Baker and Williams",
    "citeyear{lee-b}": "1990b",
    "citeyearpar[p.~3]{jon90}": "(1990, p. 3)",
    "citenum{jam91}": "2",
    "citetalias{jon90}": "Paper I",
    "citepalias{jon90}": "(Paper I)",
    "citet{rob98}": "della Robbia (1998)",
    "Citet{rob98}": "Della Robbia (1998)",
    "Citep{rob98}": "(Della Robbia, 1998)",
    "Citealt{rob98}": "Della Robbia 1998",
    "Citealp{rob98}": "Della Robbia, 1998",
    "Citeauthor{rob98}": "Della Robbia",
    "cite{jon90}": "(Jones et al., 1990)",
}
NUMBERS = {
    "citet[see][p.~2]{jon90,jon91}": "Jones et al. [see 3, 4, p. 2]",
    "citep[see][p.~2]{jon90,two85}": "[see 3, 1, p. 2]",
    "citealt{jon90}": "Jones et al. 3",
    "citealp{jon90}": "3",
    "Citet{rob98}": "Della Robbia [7]",
    "citeyearpar{jon90}": "[1990]",
}


def test_author_year(site):
    cited = site.cite(*AUTHOR_YEAR, natstyle_aliases={"jon90": "Paper~I"})
    assert dict(zip(AUTHOR_YEAR, cited, strict=True)) == AUTHOR_YEAR


@pytest.mark.parametrize("mode", ["numbers", "super", "authoryear"])
def test_citenum_sorts_and_compresses_in_every_mode(site, mode):
    cited = site.cite("citenum{jon91,jam91,jon90,rob98}", natstyle_options=[mode, "sort&compress"])
    assert cited == ["2–4, 7" if mode == "numbers" else "2–4; 7"]


def test_numbers(site):
    assert site.cite(*NUMBERS, natstyle_options=["numbers"]) == list(NUMBERS.values())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Tides :citep:`jon90,two85`.", "Tides^3^,^1^."),
        ("Tides\n:citealp:`jon90` rise.", "Tides^3^ rise."),
        ("See :citet:`jon90`.", "See Jones et al.^3^."),
        ("See :Citealt:`rob98`.", "See Della Robbia^7^."),
        ("Tides :citep:`[p.~2]{jon90}`.", "Tides^3^ (p. 2)."),
        ("Tides :citep:`[see][p.~2]{jon90}`.", "Tides (see^3^, p. 2)."),
        ("*Tides* :citenum:`jon90`.", "Tides 3."),
    ],
)
def test_superscripts(site, source, expected):
    paragraph = (
        site.build(source + "\n" + ALL, natstyle_citestyle="nature").html().select_one(".body p")
    )
    for raised in paragraph.select("sup"):
        raised.replace_with(f"^{raised.get_text()}^")
    assert text_of(paragraph).replace("^^", "^") == expected


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["square"], "[Lee, 1990a; Jones et al., 1990, 1991; James et al., 1991]"),
        (["curly", "comma"], "{Lee, 1990a, Jones et al., 1990, 1991, James et al., 1991}"),
        (["angle", "colon"], "<Lee, 1990a; Jones et al., 1990, 1991; James et al., 1991>"),
        (["sort"], "(James et al., 1991; Jones et al., 1990, 1991; Lee, 1990a)"),
        (["semicolon", "round", "numbers"], "(5; 3; 4; 2)"),
        (["numbers", "sort"], "[2, 3, 4, 5]"),
        (["numbers", "compress"], "[5, 3, 4, 2]"),
        (["numbers", "sort&compress"], "[2–5]"),
        (["super", "sort&compress"], "2–5"),
    ],
)
def test_options(site, options, expected):
    assert site.cite("citep{lee-a,jon90,jon91,jam91}", natstyle_options=options) == [expected]


@pytest.mark.parametrize(
    ("conf", "expected"),
    [
        ({}, "[Lee, 1990a, b; Abel and Zorn, 1985]"),
        ({"natstyle_options": ["sort&compress"]}, "[Abel and Zorn, 1985; Lee, 1990a, b]"),
        ({"natstyle_options": ["comma"]}, "(Lee, 1990a,b, Abel and Zorn, 1985)"),
        (
            {"natstyle_options": ["numbers"], "natstyle_citestyle": "aa"},
            "(Lee 1990a,b; Abel and Zorn 1985)",
        ),
        ({"natstyle_citestyle": "esa"}, "(Ref. 6, 7, 1)"),
        ({"natstyle_citestyle": "esa", "natstyle_bibpunct": {"close": "]"}}, "(Ref. 6, 7, 1]"),
        ({"natstyle_bibpunct": {"aysep": ""}}, "[Lee 1990a, b; Abel and Zorn 1985]"),
        (
            {"natstyle_citestyles": {"j": {"open": "/", "close": "/"}}, "natstyle_citestyle": "j"},
            "/Lee, 1990a, b; Abel and Zorn, 1985/",
        ),
        ({"natstyle_citestyles": {"agu08": {"aysep": ":"}}}, "(Lee: 1990a,b; Abel and Zorn: 1985)"),
    ],
)
def test_the_priority_of_punctuation(site, conf, expected):
    assert site.cite("citep{lee-a,lee-b,two85}", bibtex_default_style="agu08", **conf) == [expected]


def test_natbibs_bare_cite(site):
    cited = site.cite("cite{jon90}", "cite[p.~3]{jon90}", natstyle_bare_cite="natbib")
    assert cited == ["Jones et al. (1990)", "(Jones et al., 1990, p. 3)"]


def test_first_cited_follows_the_toctree(site):
    site.write({"a": page("A", ":citet:`jon90`"), "z": page("Z", ":nocite:`rob98` :citet:`jon90`")})
    build = site.build(
        page("Index", LIST, "z", "a"),
        bibtex_default_style="unsrtnat",
        natstyle_options=["numbers", "longnamesfirst"],
    )
    assert build.citations("z") == ["Jones, Baker, and Williams [2]"]
    assert build.citations("a") == ["Jones et al. [2]"]
    assert build.links("a") == ["index.html#cite-jon90"]


def test_nocite_star_lists_everything_and_prints_nothing(site):
    source = "One :nocite:`two85` two.\n\n:nocite:`*`\n" + LIST
    build = site.build(source, bibtex_default_style="unsrtnat")
    assert build.keys() == ["two85", "jon90", "jon91", "jam91", "lee-a", "lee-b", "rob98"]
    assert [p.get_text() for p in build.html().select(".body > p")] == ["One two."]


def test_each_work_links_to_its_entry(site):
    build = site.build(":citet:`jon90` :citep:`lee-a,lee-b`\n" + LIST)
    assert build.texts(".natstyle-citation a") == ["Jones et al. (1990)", "Lee, 1990a", "b"]
    assert build.links() == ["#cite-jon90", "#cite-lee-a", "#cite-lee-b"]


def test_the_list_has_labels_only_in_numeric_mode(site):
    assert site.build(":citep:`two85`\n" + LIST).texts(".natstyle-label") == []
    assert site.build(natstyle_options=["numbers"]).texts(".natstyle-label") == ["[1]"]
    assert site.build(natstyle_citestyle="nature").entries()[0].startswith("1. Abel, N.")


def test_an_unknown_key_is_a_bold_question_mark(site):
    build = site.build("Title\n=====\n\nFirst line,\nthen :citep:`two85,jno90`.\n" + LIST)
    assert build.citations() == ["(Abel and Zorn, 1985; ?)"]
    assert build.texts(".natstyle-citation strong") == ["?"]
    (warning,) = build.warnings
    assert warning.startswith("index.rst:5: ")
    assert 'could not find bibtex key "jno90"; did you mean "jon90"?' in warning


@pytest.mark.parametrize("role", ["citep", "cite:p"])
@pytest.mark.parametrize(
    "text", ["[p. 2{jon90}", "[a][b][c]{jon90}", "{}", "{jon90", "jon90 jon91", "jon90[2]"]
)
def test_a_malformed_role_is_a_warning(site, role, text):
    build = site.build(f"Text.\n\n:{role}:`{text}` :citet:`two85`\n" + LIST)
    assert build.citations() == ["?", "Abel and Zorn (1985)"]
    (warning,) = build.warnings
    assert warning.startswith(f"index.rst:3: WARNING: malformed citation `{text}`")


def test_a_missing_alias_is_a_warning(site):
    build = site.build(":citetalias:`two85`\n" + LIST)
    assert build.citations() == ["(alias?)"]
    assert 'no alias for "two85"' in build.warnings[0]
