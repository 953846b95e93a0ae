import pytest
from sphinx.errors import ConfigError
from support import LIST, Site, article


def style(**settings):
    return {"natstyle_styles": {"mine": settings}}


@pytest.mark.parametrize(
    ("conf", "message"),
    [
        ({"natstyle_option": []}, '"natstyle_option"; did you mean "natstyle_options"'),
        ({"natstyle_options": ["sqare"]}, 'natstyle_options.*"sqare"; did you mean "square"'),
        ({"natstyle_options": "round"}, "natstyle_options must be a list"),
        ({"natstyle_citestyle": "natur"}, 'natstyle_citestyle.*did you mean "nature"'),
        ({"natstyle_bibpunct": {"opne": "["}}, 'natstyle_bibpunct.*did you mean "open"'),
        ({"natstyle_bibpunct": {"mode": "number"}}, 'did you mean "numbers"'),
        ({"natstyle_citestyles": {"j": {"open": 1}}}, r'\["j"\]\["open"\] must be a string'),
        ({"natstyle_bare_cite": "natbi"}, 'did you mean "natbib"'),
        ({"natstyle_index": "yes"}, "natstyle_index must be True or False"),
        ({"natstyle_aliases": ["a"]}, "natstyle_aliases must be a dict"),
        ({"bibtex_default_style": "agu8"}, 'bibtex_default_style.*did you mean "agu08"'),
        ({"bibtex_bibfiles": "refs.bib"}, "bibtex_bibfiles must be a list"),
        (style(use_bysam=1), '"use_bysam"; did you mean "use_bysame"'),
        (style(use_bysame=3), '"use_bysame" must be 0'),
        (style(year_position="ende"), 'did you mean "end"'),
        (style(title_pre=1), '"title_pre" must be a string'),
        (style(max_author_num="8"), '"max_author_num" must be a whole number'),
        (style(hide_month="maybe"), '"hide_month" must be 0, 1'),
        (style(base="agu08", use_bysame=1), 'unknown setting "use_bysame"'),
        (style(base="econ-ae"), '"base" "econ-ae"; did you mean "econ-aea"'),
        (style(journal_abbreviations="none.txt"), "journal_abbreviations.*none.txt"),
        ({"natstyle_styles": {"a": {"base": "b"}, "b": {"base": "a"}}}, "circle: a -> b -> a"),
    ],
)
def test_a_wrong_setting_stops_the_build_at_its_start(site, conf, message):
    with pytest.raises(ConfigError, match=message):
        site.build(LIST, **conf)
    assert not list(site.root.rglob("*.doctree"))


def test_an_unknown_style_in_a_directive_fails_the_build_but_loses_no_page(site):
    build = site.build(":citet:`two85`\n" + LIST + "   :style: agu8\n")
    assert build.app.statuscode == 1
    assert 'index.rst:3: ERROR: unknown style "agu8"; did you mean "agu08"?' in build.warnings[0]
    assert len(build.entries()) == 1


def test_wildcards_name_databases(tmp_path):
    site = Site(tmp_path / "site [1]")
    site.write({"bib/b.bib": article("b"), "bib/deep/a.bib": article("a", "Moe, Al")})
    source = ":citet:`a,b`\n\n.. bibliography:: bib/*.bib\n\n.. bibliography:: bib/*/*.bib"
    build = site.build(source, bibtex_bibfiles=["bib/**/*.bib", "bib/b.bib", "none/*.bib"])
    assert build.keys() == ["b", "a"]
    (warning,) = build.warnings
    assert "could not open bibtex file none/*.bib" in warning


@pytest.mark.parametrize("role", [":citet:`van Vik21`", ":cite:`van Vik21`"])
def test_a_key_that_cannot_be_cited_is_reported_in_the_database(site, role):
    warnings = site.build(role + "\n" + LIST, "\n" + article("van Vik21")).warnings
    assert warnings[-1].startswith('refs.bib:2: WARNING: the key "van Vik21" has a space')
