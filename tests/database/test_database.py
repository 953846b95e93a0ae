"""Databases as people have them."""

import unicodedata

import pytest
from support import ALL, LIST, article

CLEAN = """@article{key,
  author = {Müller, Jürgen and Lévy, Zoé},
  title = {Tides},
  journal = {Sea},
  volume = {3},
  pages = {10--20},
  month = jun,
  year = {2004},
  doi = {10.5555/a_b<c>}
}
"""
SHOWN = "Jürgen Müller and Zoé Lévy. Tides. Sea, 3:10–20, June 2004. doi: 10.5555/a_b<c>."


def changed(old, new):
    assert old in CLEAN
    return CLEAN.replace(old, new)


SAME = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "windows line ends": changed("\n", "\r\n"),
    "old mac line ends": changed("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "tex accents": changed("Müller, Jürgen", r"M{\"u}ller, J\"{u}rgen"),
    "letter case": changed("@article", "@ARTICLE").replace("title", "TiTlE"),
    "comments": "Ask me@example.org {\n@comment{jabref: {a}}\n%@misc{old,\n" + CLEAN + "The end.",
    "a commented-out entry": "@comment{\n@misc{old, title={Old}}\n}\n" + CLEAN,
    "an entry inside a field": changed("  title", "  source = {\n@misc{inner, a={b}}\n},\n  title"),
    "percent lines": changed("  title = {Tides},", "  % title = {Old {,\n  title = {Tides}, % new"),
    "trailing comma": changed("<c>}", "<c>},"),
    "parentheses": changed("{key", "(key").rstrip("}\n") + "})",
    "empty fields": changed("  title", '  note = {}, number = "", url = { },\n  title'),
    "quotes": changed("{Tides}", '"Ti" # "des"'),
    "an identical copy": CLEAN * 2,
    **{f"month {m}": changed("jun", m) for m in ("June", "{June}", "6", "{06}", "{jun}", '"Jun."')},
    **{f"pages {p}": changed("10--20", p) for p in ("10-20", "10–20", "10 - 20", "10 -- 20")},
    "pages with two kinds of dash": changed("10--20", "10–-20"),
    "doi prefix": changed("{10.5", "{doi: 10.5"),
    "doi as a url": changed("10.5555/a_b<c>", "https://dx.doi.org/10.5555/a_b%3Cc%3E"),
    "doi cut from a url": changed("a_b<c>", "a_b%3Cc%3E"),
    "doi with its slash encoded": changed("10.5555/a_b<c>", r"doi:10.5555\%2fa_b<c>"),
    "doi in tex": changed("a_b<c>", r"a{\_}b\textless c{\textgreater}"),
    "biblatex": changed("  month = jun,\n  year = {2004}", "date = {2004-06-21}").replace(
        "journal", "journaltitle"
    ),
}


@pytest.mark.parametrize("bib", SAME.values(), ids=SAME)
def test_the_same_as_a_clean_file(site, bib):
    build = site.build(ALL, bib, bibtex_default_style="plainnat")
    assert (build.warnings, build.entries()) == ([], [SHOWN])
    assert build.links(within=".natstyle-entry") == ["https://doi.org/10.5555/a_b%3Cc%3E"]


def test_a_guessed_encoding_is_reported_and_an_explicit_one_wins(site):
    build = site.build(ALL, CLEAN.encode("cp1252"), bibtex_default_style="plainnat")
    assert build.entries() == [SHOWN]
    assert build.warnings[0].startswith("refs.bib:2: WARNING: not UTF-8, so read as Windows-1252")
    assert site.listed(CLEAN.encode("mac-roman"), "plainnat", bibtex_encoding="mac-roman") == [
        SHOWN
    ]


def test_two_spellings_are_one_person(site):
    bib = article("a", "Müller, Émile", title="A") + article(
        "b", r"M{\"u}ller, \'{E}mile", title="B"
    )
    assert site.listed(bib, "econ-econometrica") == [
        "Müller, É. (1990a): “A,” Sea.",
        "——— (1990b): “B,” Sea.",
    ]


def test_names_sort_sensibly_and_survive_whole(site):
    names = [
        "Åberg",
        "Adler",
        "Łukasz",
        "Lund",
        "Øst",
        "Ozawa",
        "Zhou",
        "Ωμέγα",
        "Ёлкин",
        "Жуков",
        "王",
    ]
    bib = "".join(article(f"k{n}", name) for n, name in enumerate(reversed(names)))
    assert [entry.split()[0] for entry in site.listed(bib)] == names


def test_keys_with_marks_in_any_case(site):
    assert site.cite("citeyear{D'ARCY:10.1/a+b&c}", bib=article("d'Arcy:10.1/A+B&C")) == ["1990"]


WORK = "author={Lee, Ann}, title={Tides}, "
TYPES = {
    "online": (
        "url={https://example.org}, urldate={2020-01-02}",
        "“Tides,” https://example.org, accessed on 2020-01-02.",
    ),
    "software": ("version={1.2}, publisher={Zenodo}", "“Tides,” Version 1.2, Zenodo."),
    "dataset": ("doi={10.1/x}", "“Tides,” 10.1/x."),
    "report": (
        "type={techreport}, number=3, institution={Port}",
        "“Tides,” Technical Report 3, Port.",
    ),
    "thesis": (
        "type={mathesis}, institution={Uni}, location={Oslo}",
        "“Tides,” Master’s thesis, Uni, Oslo.",
    ),
    "collection": (
        "subtitle={Essays}, publisher={Pub}, location={Oslo}",
        "Tides: Essays, Oslo: Pub.",
    ),
    "artwork": ("howpublished={Oil}", "“Tides,” Oil."),
}


@pytest.mark.parametrize("kind", TYPES)
def test_biblatex_types(site, kind):
    fields, shown = TYPES[kind]
    assert site.listed(f"@{kind}{{a, {WORK} date={{2001/2003}}, {fields}}}") == [
        f"Lee, Ann (2001–2003) {shown}"
    ]


@pytest.mark.parametrize("style", ["econ", "agu08", "plainnat"])
def test_an_eprint_is_shown_if_nothing_else_locates_the_work(site, style):
    bib = article("a", eprint="2101.00001", archiveprefix="arXiv") + article(
        "b", eprint="2101.00002", doi="10.1/x"
    )
    build = site.build(ALL, bib, bibtex_default_style=style)
    assert build.links(within=".natstyle-entry") == [
        "https://arxiv.org/abs/2101.00001",
        "https://doi.org/10.1/x",
    ]
    assert build.entries()[0].endswith("arXiv:2101.00001.")


def test_what_a_work_without_an_author_is_cited_by(site):
    rest = [
        "editor={Lee, Ann}",
        "organization={Port Board}",
        "key={Gauge}",
        "title={A Long Title on Tides}",
    ]
    bib = "".join(f"@misc{{k{n}, {', '.join(rest[n:])}, year=1990}}\n" for n in range(4))
    assert site.cite("citeauthor{k0,k1,k2,k3}", bib=bib) == [
        "Lee; Port Board; Gauge; A Long Title on"
    ]


@pytest.mark.parametrize("style", ["econ", "agu08", "plainnat"])
def test_years_in_words_sort_last(site, style):
    years = {"a": "in press", "b": "forthcoming", "c": "2020"}
    bib = "".join(article(key, year=year) for key, year in years.items()) + article(
        "d", "Moe, Al", ""
    )
    build = site.build(
        ":citep:`a,d`\n" + ALL, bib, bibtex_default_style=style, natstyle_options=["round"]
    )
    assert (build.keys(), build.citations()) == (
        ["c", "b", "a", "d"],
        ["(Lee, in press; Moe, n.d.)"],
    )


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("econ", ["Lee, Ann (n.d.).", "Tides (n.d.)."]),
        ("agu08", ["Lee, A. (n.d.).", "Tides (n.d.)."]),
        ("plainnat", ["Ann Lee. n.d.", "Tides. n.d."]),
    ],
)
def test_missing_fields_leave_no_marks(site, style, expected):
    assert (
        site.listed("@incollection{a, author={Ann Lee}}\n@book{b, title={Tides}}", style)
        == expected
    )


@pytest.mark.parametrize(
    ("author", "expected"),
    [
        ("Ada King Jr. and Lee, Bo, III", "Ada King, Jr. and Bo Lee, III"),
        ("Kai-yuen Wong and others", "Kai-yuen Wong et al"),
        ("Lee, Ann et al.", "Ann Lee et al"),
        ("{Smith, Jones and Co.} and Lee, Ann and", "Smith, Jones and Co. and Ann Lee"),
    ],
)
def test_names_that_bibtex_would_garble(site, author, expected):
    assert site.listed(article("a", author), "plainnat") == [f"{expected}. Tides. Sea, 1990."]


DAMAGED = {
    "missing brace": (
        "@misc{bad,\n author = {Al Bad},\n title = {Open,\n year = 2000\n}",
        9,
        "closing brace is missing",
    ),
    "missing end": (
        "@misc{bad,\n author = {Al Bad},\n year = 2000\n",
        7,
        "closing brace is missing",
    ),
    "extra brace": (
        "@misc{bad,\n author = {Al Bad}},\n year = 2000\n}",
        8,
        "closing brace too many",
    ),
    "missing comma": ("@misc{bad,\n author = {Al Bad}\n year = 2000\n}", 9, "',' or '}' expected"),
    "repeated key": (
        "@misc{bad, author={Al Bad}, year=2000}\n@misc{BAD, year=1}",
        8,
        "repeated bibliography entry",
    ),
    "repeated field": (
        "@misc{bad, author={Al Bad}, year=2000,\n year=1}",
        8,
        'second "year" field',
    ),
    "undefined macro": (
        "@misc{bad, author={Al Bad}, year=2000,\n note=nope}",
        8,
        'undefined macro "nope"',
    ),
    "commas": (
        "@misc{bad, year=2000,\n author={A. Bad, B. Cole, C. Dale, D. Eze}}",
        8,
        "separated by commas",
    ),
    "pairs": ("@misc{bad, year=2000,\n author={Bad, A., Cole, B.}}", 8, "separated by commas"),
    "no split": ("@misc{bad, year=2000,\n author={Bad, Inc, of, Oslo}}", 8, "cannot split"),
    "missing crossref": (
        "@misc{bad, author={Al Bad}, year=2000,\n crossref={x}}",
        8,
        "not in the database",
    ),
    "circular crossref": (
        "@misc{bad, author={Al Bad}, year=2000,\n crossref={bad}}",
        8,
        "in a circle",
    ),
}


@pytest.mark.parametrize(("damaged", "line", "cause"), DAMAGED.values(), ids=DAMAGED)
def test_a_damaged_entry_warns_when_listed_and_costs_nothing_else(site, damaged, line, cause):
    bib = f"{article('a', 'Abe, Al')}{damaged}\n{article('z', 'Zed, Al')}"
    assert site.build(":citet:`a,z`\n" + LIST, bib).warnings == []
    build = site.build(ALL)
    (warning,) = build.warnings
    assert warning.startswith(f"refs.bib:{line}: ")
    assert cause in warning
    first, bad, last = build.entries()
    assert (first, last) == ("Abe, Al (1990) “Tides,” Sea.", "Zed, Al (1990) “Tides,” Sea.")
    assert bad.startswith("Bad")
    assert "(2000)" in bad


def test_a_missing_file_and_an_entry_with_no_key(site):
    build = site.build(
        ALL, "@misc{, title={T}}\n" + CLEAN, bibtex_bibfiles=["gone.bib", "refs.bib"]
    )
    assert "could not open bibtex file gone.bib" in build.warnings[0]
    assert build.warnings[1].startswith("refs.bib:1: WARNING: syntax error: @misc has no key")
    assert len(build.entries()) == 1


def test_warnings_can_be_suppressed_by_subtype(site):
    bib = "\n".join(text.replace("bad", f"k{n}") for n, (text, _, _) in enumerate(DAMAGED.values()))
    subtypes = [
        "natstyle.undefined_macro",
        "natstyle.name",
        "natstyle.crossref",
        "bibtex.bibfile_data_error",
    ]
    assert site.build(ALL, bib, suppress_warnings=subtypes).warnings == []


def test_a_pybtex_style_gets_the_mended_database(site):
    bib = """@thesis{a, author={Zoé Abel}, title={One}, institution={Uni}, date={2001}}
@article{b, author={Al Bad, Bo Cole, Cy Dale, Di Eze}, title={Two},
  % journal = {Old},
  journal={Sea}, year=2002, month=June}
@article{c, author={Cy Cole}, title={Three,
  journal={Sea},
  year=2003}
@article{d, author={Di Dale}, title={Four}, year=2004}
"""
    build = site.build(ALL, bib.encode("cp1252"), bibtex_default_style="unsrt")
    assert build.texts("div.citation p") == [
        "Zoé Abel. One. PhD thesis, Uni, 2001.",
        "Al Bad, Bo Cole, Cy Dale, and Di Eze. Two. Sea, June 2002.",
        "Cy Cole. Three. Sea, 2003.",
        "Di Dale. Four. 2004.",
    ]
    assert "missing journal in d" in build.warnings[-1]
