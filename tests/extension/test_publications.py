"""Publication lists: their order, headings and bold names, and the roles that print an entry."""

import re
from inspect import signature

import pytest
from myst_parser.mdit_to_docutils.base import DocutilsRenderer
from sphinx.errors import ConfigError
from support import ALL, BIB, DATA, LIST, ROOT, article, page, text_of

VIK = "Vik, Nora"
WORKS = "".join(
    [
        article("old", VIK, 2018, "Old"),
        article("may", VIK, 2020, "Alpha", month="May"),
        article("oct", VIK, 2020, "Beta", month="10"),
        article("ek", "Ek, Bo and Vik, N.", 2019, "Joint"),
        article("soon", "Aas, Ida", "in press", "Soon"),
        "@misc{never, author = {Berg, Jo}, title = {Never}}\n",
        f"@book{{book, author = {{{VIK}}}, title = {{Tome}}, publisher = {{P}}, year = 2021}}\n",
    ]
)
NEWEST = ["Soon", "Tome", "Beta", "Alpha", "Joint", "Old", "Never"]
TITLE = re.compile("|".join(NEWEST))
STYLES = ["econ", "unsrtnat", "dashes.bst", "chicago-author-date", "ieee", "plain", "alpha"]
ENTRY = ".natstyle-entry, div.citation"


@pytest.fixture(autouse=True)
def bst(site):
    program = (DATA / "dashes.bst").read_text(encoding="utf-8")
    others = "FUNCTION {book} { article } FUNCTION {misc} { article }\nREAD"
    site.write({"dashes.bst": program.replace("READ", others)})


def listing(**options):
    return ALL + "".join(f"   :{name.replace('_', '-')}: {it}\n" for name, it in options.items())


def outline(build):
    """Headings, and the titles of the entries."""
    texts = build.texts(f".natstyle-heading, {ENTRY}")
    return [title[0] if (title := TITLE.search(text)) else text for text in texts]


@pytest.mark.parametrize("style", STYLES)
def test_years_head_a_list_that_starts_with_the_newest(site, style):
    source = listing(order="newest", group_by="year", highlight=VIK)
    build = site.build(source, WORKS, bibtex_default_style=style)
    assert outline(build) == [
        "In press", "Soon", "2021", "Tome", "2020", "Beta", "Alpha", "2019", "Joint", "2018", "Old",
        "Undated", "Never",
    ]  # fmt: skip
    for heading in build.html().select(".natstyle-heading")[1:-1]:
        first = heading.find_next_sibling().select_one(ENTRY)
        assert "—" not in first.get_text()
        assert re.fullmatch(
            r"Vik, N(ora|\.)|N(ora|\.)\sVik", "".join(x.get_text() for x in first.select("strong"))
        )


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"order": "newest"}, " ".join(NEWEST)),
        ({"order": "oldest"}, "Old Joint Alpha Beta Tome Soon Never"),
        (
            {"group_by": "type", "order": "Oldest"},
            "Books Tome Journal articles Old Joint Alpha Beta Soon Other works Never",
        ),
        (
            {"group_by": "year", "style": "unsrtnat"},
            "In press Soon 2021 Tome 2020 Alpha Beta 2019 Joint 2018 Old Undated Never",
        ),
    ],
)
def test_orders_and_groups(site, options, expected):
    assert " ".join(outline(site.build(listing(**options), WORKS))) == expected


def test_headings_follow_the_language(site, monkeypatch):
    build = site.build(listing(group_by="type"), WORKS, language="de")
    assert build.texts(".natstyle-heading") == ["Bücher", "Zeitschriftenartikel", "Sonstiges"]


@pytest.mark.parametrize("style", ["econ", "unsrtnat", "dashes.bst", "ieee", "plain"])
def test_numbers_follow_the_printed_order(site, style):
    source = ":citep:`old` :cite:p:`book`\n" + listing(order="newest", group_by="year")
    conf = {"bibtex_default_style": style, "natstyle_options": ["numbers"]}
    build = site.build(source + "   :labelprefix: P\n", WORKS, **conf)
    assert [each[:4] for each in build.texts(ENTRY)] == [f"[P{n}]" for n in range(1, 8)]
    assert build.texts(".natstyle-citation, .bibtex-citation") == ["[P6]", "[P2]"]


@pytest.mark.parametrize("style", ["econ", "mla.csl", "dashes.bst"])
def test_a_dash_stands_only_for_the_people_above(site, style):
    style = style.replace("mla.csl", "modern-language-association")
    build = site.build(listing(order="newest"), WORKS, bibtex_default_style=style)
    dashed = [TITLE.search(each)[0] for each in build.entries() if each.startswith(("—", "-"))]
    assert dashed == ([] if style == "dashes.bst" else ["Beta", "Alpha"])


@pytest.mark.parametrize("style", ["econ", "agu08", "dashes.bst", "apa"])
def test_a_work_keeps_its_letter(site, style):
    cite = ":citeyear:`may` :citeyear:`oct`\n"
    before = site.build(cite + ALL, WORKS, bibtex_default_style=style).citations()
    build = site.build(cite + listing(order="newest", group_by="year"))
    assert build.citations() == before
    assert sorted(before) == ["2020a", "2020b"]
    for key, year in zip(("may", "oct"), before, strict=True):
        assert year in build.texts(f"#cite-{key}")[0]


@pytest.mark.parametrize("style", ["econ", "alpha", "apa"])
@pytest.mark.parametrize(
    ("builder", "file", "bold"),
    [
        ("latex", "p.tex", r"\sphinxstylestrong{"),
        ("text", "index.txt", "**"),
        ("man", "p.1", r"\fB"),
        ("texinfo", "p.texi", "`"),
        ("epub", "index.xhtml", "<strong>"),
    ],
)
def test_every_builder_keeps_entries_under_their_headings(site, style, builder, file, bold):
    source = page("CV", listing(order="newest", group_by="type", highlight="Ek, Bo"))
    conf = {"project": "p", "bibtex_default_style": style}
    text = site.build(source, WORKS, builder=builder, **conf).file(file)
    found = re.findall(f"{TITLE.pattern}|Books|Journal articles|Other works", text)
    assert (
        " ".join(found) == "Books Tome Journal articles Soon Beta Alpha Joint Old Other works Never"
    )
    assert re.search(re.escape(bold) + r"(Bo\W{1,2})?Ek", text.replace("@strong{", "`"))


def test_an_enumeration_counts_on_under_the_next_heading(site):
    html = site.build(listing(group_by="type", list="enumerated"), WORKS).html()
    assert [each.get("start", "1") for each in html.select("ol")] == ["1", "2", "7"]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        (":order: latest", ':order: must be newest or oldest, not "latest"'),
        (":group-by:", ":group-by: needs a value"),
        (":groupby: year", 'unknown option: "groupby"; did you mean "group-by"?'),
        (":scope: book", ":scope: must be project, chapter, page or section"),
        (":highlight: Vik, Nora, Ek, Bo", ':highlight: takes names as in "Vik, Nora and Ek, Bo"'),
        (":highlight: Vik; Ek", ":highlight: takes names"),
        (":highlight: {Vik", ":highlight: has braces that do not pair up"),
        (":start: -1", ":start: negative or zero value"),
        (":enumtype: greek", ":enumtype: must be arabic, "),
        (":cited: no", ":cited: takes no value"),
    ],
)
def test_a_wrong_option_is_a_warning_at_its_line(site, option, message):
    build = site.build(f"Text.\n{ALL}   {option}\n", WORKS)
    assert len(build.warnings) == 1, build.warnings
    assert build.warnings[0].startswith(f"index.rst:5: WARNING: {message}")
    assert len(build.entries()) == 7


def test_the_options_in_myst(site):
    source = "# CV\n\n```{bibliography}\n:all: true\n:order: newest\n:group-by: decade\n```\n"
    site.write({"index.md": source, "refs.bib": WORKS})
    build = site.build(extensions=["sphinx_natstyle", "myst_parser"])
    # An older MyST does not pass the options' text on, so only the directive's line is known.
    is_recent = "block_text" in signature(DocutilsRenderer.run_directive).parameters
    assert re.fullmatch(
        rf"index.md:{6 if is_recent else 3}: WARNING: .*group-by.*year or type.*",
        " ".join(build.warnings),
    )
    assert outline(build) == NEWEST


@pytest.mark.parametrize("style", STYLES)
def test_fullcite_prints_the_entry_and_citetitle_the_title(site, style):
    source = ":fullcite:`oct`\n\n:citetitle:`oct,book`\n" + ALL
    build = site.build(source, WORKS, bibtex_default_style=style)
    whole, titles = build.html().select(".natstyle-citation")
    assert re.fullmatch(r"(Nora |N\. )?Vik.*Beta.*", text_of(whole))
    assert (text_of(titles), build.texts(".natstyle-citation em")[-1]) == ("Beta; Tome", "Tome")
    (link,) = whole.select("a")
    assert titles.a["href"] == link["href"]
    assert "Beta" in build.html().select_one(link["href"]).get_text()


def test_fullcite_in_a_sentence(site):
    bib = BIB + article("doi", "Moe, Al", doi="10.1000/x")
    source = "Read :fullcite:`doi`. Or :fullcite:`[see][p.~2]{lee-b,two85}`\n\n:fullcite:`nokey`\n"
    build = site.build(source + LIST, bib)
    assert build.texts("div.body > p") == [
        "Read Moe, Al (1990) “Tides,” Sea, 10.1000/x. Or see Lee, Ann (1990) “Currents II,” Sea; "
        "Abel, N. and M. Zorn (1985) “Tides,” Sea, p. 2",
        "?",
    ]
    assert build.links() == ["#cite-doi", "https://doi.org/10.1000/x", "#cite-lee-b", "#cite-two85"]
    assert (build.html().select("a a"), len(build.warnings)) == ([], 1)


def test_fullcite_needs_no_list_and_citetitle_needs_a_title(site):
    build = site.build(":fullcite:`two85`")
    assert (build.warnings, build.links()) == ([], [])
    assert build.citations() == ["Abel, N. and M. Zorn (1985) “Tides,” Sea."]
    build = site.build(":citetitle:`a`\n" + LIST, article("a", title=""))
    assert build.citations() == ["Lee"]
    assert "missing title in a" in build.warnings[0]


def test_shortcites_are_short_from_the_first(site):
    conf = {"natstyle_options": ["longnamesfirst"], "natstyle_shortcites": ["JON90"]}
    assert site.cite("citet{jon90}", "citet{jam91}", **conf) == [
        "Jones et al. (1990)",
        "James, Kim and Ng (1991)",
    ]


def test_the_example_has_a_publication_list(site):
    source = (ROOT / "example_project/publications.rst").read_bytes()
    build = site.build(source, (ROOT / "example_project/refs.bib").read_bytes())
    assert (build.warnings, build.texts(".natstyle-heading")) == ([], ["Books", "Journal articles"])
    assert set(build.texts(".natstyle-entry strong")) == {"Nordhaus, William D.", "———"}


def test_a_wrong_shortcites_stops_the_build(site):
    with pytest.raises(ConfigError, match="natstyle_shortcites must be a list of keys"):
        site.build(LIST, natstyle_shortcites="jon90")
