from dataclasses import fields

import pytest
from recorded import comparable, expected, load, printed
from support import ALL, SAMPLE, Site, article

from sphinx_natstyle.natbib_styles.econ.settings import EconSettings
from sphinx_natstyle.natbib_styles.settings import public_name

TEX = load("tex-econ-settings")
TESTED_BELOW = {"doi_pre", "sort_entry_type_order", "journal_name_abb"}
NO_EFFECT = [public_name(f) for f in fields(EconSettings) if "no effect" in f.metadata["doc"]]


def mine(**settings):
    return {
        "bibtex_default_style": "mine",
        "natstyle_styles": {"mine": {"base": "econ", **settings}},
    }


@pytest.fixture(scope="module")
def default(tmp_path_factory):
    return printed(Site(tmp_path_factory.mktemp("default")))


def name_of(tex):
    return "{}={}".format(*[*tex["settings"].items()][-1])


@pytest.mark.parametrize("tex", TEX, ids=name_of)
def test_a_setting_changes_the_output_as_in_tex(site, default, tex):
    cites, entries = printed(site, **mine(**tex["settings"]))
    if base := tex["settings"].get("base"):
        default = printed(site, bibtex_default_style=base)
    assert (cites, list(entries.items())) != (default[0], list(default[1].items()))
    assert cites == ([comparable(each) for each in tex["cites"]] if "cites" in tex else default[0])
    assert list(entries) == tex.get("order", " ".join(default[1])).split()
    assert {key: entries[key] for key in tex["entries"]} == expected(name_of(tex), tex["entries"])


def test_every_setting_of_econ_bst_is_tested():
    own = {
        public_name(f) for f in fields(EconSettings) if "Not in econ.bst" not in f.metadata["doc"]
    }
    recorded = {name for tex in TEX for name in tex["settings"]} - {"base"}
    assert own == recorded | TESTED_BELOW | {*NO_EFFECT}


def test_settings_that_measure_boxes_have_no_effect(site, default):
    assert printed(site, **mine(**dict.fromkeys(NO_EFFECT, "3"))) == default


def test_doi_pre(site):
    build = site.build(ALL, article("a", doi="10.1/a_b"), **mine(doi_pre=", doi:"))
    assert build.entries() == ["Lee, Ann (1990) “Tides,” Sea, doi:10.1/a_b."]
    assert build.links(within=".natstyle-entry") == ["https://doi.org/10.1/a_b"]


def test_the_users_own_order_of_types(site):
    settings = mine(sort_entry_type=1, sort_entry_type_order=["phdthesis", "booklet"])
    assert site.build(ALL, SAMPLE, **settings).keys()[:3] == ["doctoral", "leaflet", "crowd"]


def test_words_bools_and_the_manuals_spelling(site):
    spelt = mine(
        use_bysame="each", year_position="end", hide_month=True, max_author_num_displayed=2
    )
    numbers = mine(use_bysame=2, year_position=1, hide_month=1, max_author_num_display=2)
    assert printed(site, **spelt) == printed(site, **numbers)


def test_a_style_may_rest_on_a_preset_and_on_another_of_the_users(site):
    styles = {"mine": {"base": "ours", "year_post": ": "}, "ours": {"base": "econ-jet"}}
    assert site.listed(article("a"), "mine", natstyle_styles=styles) == [
        "Lee, A., 1990: Tides. Sea."
    ]


@pytest.mark.parametrize("table", [{"Sea": "S.", "Energy Policy": "En. Pol."}, "short.txt"])
def test_abbreviations_can_be_added_and_overridden(site, table):
    site.write({"short.txt": "# mine\nSea = S.\nEnergy Policy = En. Pol.\n"})
    names = ["Sea", "Energy Policy", r"The Review of Economics \& Statistics", "Other"]
    bib = "".join(article(f"k{n}", year=2000 + n, journal=name) for n, name in enumerate(names))
    build = site.build(ALL, bib, **mine(journal_name_abb=1, journal_abbreviations=table))
    assert build.texts(".natstyle-entry em") == ["S.", "En. Pol.", "Rev. Econ. Stat.", "Other"]
