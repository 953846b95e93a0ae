"""Titles of which only a part is in Title Case, and names from many fields."""

import pytest
from in_process import entry, shown
from support import ALL

from sphinx_natstyle.tex.case import sentence_case_with_names


@pytest.mark.parametrize(
    "case",
    [
        "Deep Networks for Tidal Flow Prediction: a review of methods | "
        "Deep networks for tidal flow prediction: a review of methods",
        "Mud matters: New Evidence from Small Harbour Towns in Norway | "
        "Mud matters: New evidence from small harbour towns in Norway",
        "Mud and public health: Results from the National Registry of Tidal Injuries",
        "The Quorvian Harbour Silt and Tide Model: a guide for new users",
        "The Model for Prediction Across Tidal Scales (MPATS): a guide for new users",
        "Silt from Quorvia to Brindle: a field guide",
        "Activity in Heschl's Gyrus and the Sylvian Fissure | "
        "Activity in Heschl's gyrus and the Sylvian fissure",
        "Diet of Vulpes vulpes (Carnivora) in the Sundarbans | "
        "Diet of Vulpes vulpes (Carnivora) in the Sundarbans",
        "Outcomes After the Whipple Procedure | Outcomes after the Whipple procedure",
        "Grain Prices in the Habsburg Empire After the Thirty Years' War | "
        "Grain prices in the Habsburg Empire after the Thirty Years' War",
    ],
)
def test_sentence_case(case):
    typed, _, expected = case.partition(" | ")
    assert sentence_case_with_names(typed) == (expected or typed)


@pytest.mark.parametrize(
    ("note", "expected"), [("Python package", "Python package"), ("Second run", "second run")]
)
def test_a_name_at_the_start_of_a_note_keeps_its_capital(note, expected):
    assert shown(entry("misc", note=note), "agu08").endswith(f", {expected}.")


def test_the_fallback_style_knows_the_users_names(site):
    bib = entry(title="Peaks Of The Humidex", journal="Sea")
    built = site.build(ALL, bib, bibtex_default_style="gone.bst", natstyle_proper_nouns=["Humidex"])
    assert "Peaks of the Humidex" in built.entries()[0]
