"""Real projects in the packaged styles."""

import pytest
from csl.making import needs_extra, style_xml
from sphinx.errors import ConfigError
from support import LIST, article, page

pytestmark = needs_extra


def test_the_style_is_all_that_a_user_changes(site):
    build = site.build(":citet:`two85` :cite:p:`jon90`\n" + LIST, bibtex_default_style="apa")
    assert build.warnings == []
    assert build.citations() == ["Abel and Zorn (1985)", "(Jones et al., 1990)"]
    assert build.entries()[0] == "Abel, N., & Zorn, M. (1985). Tides. Sea."
    assert set(build.links()) == {"#cite-two85", "#cite-jon90"}


def test_one_citation_may_point_to_lists_of_several_kinds(site):
    lists = "".join(
        f'{LIST}   :style: {style}\n   :filter: key == "{key}"\n'
        for style, key in [("ieee", "jon90"), ("apa", "two85"), ("econ", "jam91")]
    )
    build = site.build(":citep:`jon90,two85` :citep:`two85,jam91` :citep:`jam91,two85`\n" + lists)
    assert build.warnings == []
    assert build.citations() == [
        "[1], [Abel and Zorn, 1985]",
        "(Abel & Zorn, 1985; James et al., 1991)",
        "(James et al., 1991; Abel and Zorn, 1985)",
    ]
    assert build.links()[:2] == ["#cite-jon90", "#cite-two85"]


def test_a_changed_style_file_is_noticed_and_a_broken_one_reported(site):
    site.write(
        {"mine.csl": style_xml('<text variable="title"/>'), "one": page("One", ":citep:`jon90`")}
    )
    build = site.build(page("Top", LIST, "one"), bibtex_default_style="mine.csl")
    assert (build.warnings, build.citations("one")) == ([], ["Tides"])
    build = site.write({"mine.csl": style_xml('<text variable="container-title"/>')}).build()
    assert build.citations("one") == ["Sea"]
    build = site.write({"mine.csl": "<style>\n<oops"}).build()
    assert "mine.csl:2: ERROR: the CSL file is not valid XML" in build.warnings[0]


def test_an_unknown_style_stops_the_build(site):
    with pytest.raises(ConfigError, match='unknown style "vancuver"; did you mean "vancouver'):
        site.build(LIST, bibtex_default_style="vancuver")


def test_words_follow_the_language_of_the_site(site):
    site.build(":citet:`[p. 3]two85`\n" + LIST, bibtex_default_style="apa")
    assert site.build(language="de").citations() == ["Abel und Zorn (1985, S. 3)"]


def test_a_note_style_makes_real_footnotes(site):
    source = "Tides rise :citep:`[p. 3]two85`, say :citet:`two85`.\n" + LIST
    build = site.build(source, bibtex_default_style="chicago-notes-bibliography")
    assert build.warnings == []
    first, second = build.texts("aside.footnote p")
    assert (first, second) == (
        "N. Abel and M. Zorn, “Tides,” Sea, 1985, 3.",
        "Abel and Zorn, “Tides.”",
    )
    assert "\\begin{footnote}" in site.build(builder="latex", project="p").file("p.tex")


def test_initials_that_run_together_are_all_kept(site):
    bib = article("a", "Ek, AB and Vik, M.J. and HOLM, LENA")
    assert site.listed(bib, "apa") == ["Ek, A. B., Vik, M. J., & HOLM, L. (1990). Tides. Sea."]
