"""Where TeX prints something that a reader would take for a fault."""

import re

import pytest
from in_process import entry, shown

from sphinx_natstyle.natbib_styles.catalogue import builtin_settings

PRESETS = [name for name in builtin_settings() if name.startswith("econ")]
URL = "https://example.org/t"
SERIES = entry("book", volume=19, series="Notes")
THESIS = entry("phdthesis", school="Uni")
PUBLISHED = entry("book", publisher="Pub")
ECON = [
    (THESIS, "*Tides*, Ph.D. dissertation, Uni."),
    (entry("phdthesis", type="Habilitation"), "*Tides*, Habilitation."),
    (PUBLISHED, "*Tides*, Pub."),
    (
        entry("incollection", booktitle="Sea", pages="1--9", publisher="Pub"),
        "“Tides,” in *Sea*, 1–9, Pub.",
    ),
    (SERIES, "*Tides*, Vol. 19 of Notes."),
    (entry("book", number=7, series="Notes"), "*Tides*, Notes (7)."),
    (entry(title="{Why?}", journal="Sea"), "“Why?” *Sea*."),
    (entry(title="Ebb!", journal="Sea"), "“Ebb!” *Sea*."),
    (entry("misc", title="Why?", month="May"), "“Why?” May."),
    (entry("misc", title="Why?"), "“Why?”"),
    (entry(title="{Tides.}", journal="Sea"), "“Tides,” *Sea*."),
    (entry(title="Tides in the U.S.", journal="Sea"), "“Tides in the U.S.,” *Sea*."),
    (entry("book", title="Tides.", address="Oslo"), "*Tides*, Oslo."),
    (entry(title="On ``King'' Tides", journal="Sea"), "“On ‘King’ Tides,” *Sea*."),
    (entry(title='"King" and “Neap”', journal="Sea"), "“‘King’ and ‘Neap’,” *Sea*."),
    (entry(title=r"On \enquote{Al's {Ebb}}", journal="Sea"), "“On ‘Al’s Ebb’,” *Sea*."),
    (entry(title="``On `Ebb' Now''", journal="Sea"), "“‘On “Ebb” Now’,” *Sea*."),
    (entry(title="On `King' Tides", journal="Sea"), "“On ‘King’ Tides,” *Sea*."),
    (entry("book", title="On ``King'' Tides"), "*On “King” Tides*."),
    (
        entry("misc", url=URL, howpublished=rf"\url{{{URL}/}}", access="2 May"),
        f"“Tides,” {URL}/, accessed on 2 May.",
    ),
    (entry("misc", url=URL, note=f"{URL}/more"), f"“Tides,” {URL}, {URL}/more."),
]


@pytest.mark.parametrize(("bib", "expected"), ECON)
def test_econ(bib, expected):
    assert shown(bib) == f"Lee, Ann (1990) {expected}"


@pytest.mark.parametrize("preset", PRESETS)
def test_no_preset_has_them(preset):
    misprint = re.compile(r"(?<!U\.S)(?<!\b[A-Z])\.\*?[,.:]|[?!][,.]|\*: Pub|\bin[,.]|Tides\*? Ph")
    texts = [shown(bib, preset) for bib, _ in ECON]
    assert [text for text in texts if misprint.search(text)] == []
    assert re.search(r"Vol(\.|ume) \W*19\W* of Notes", shown(SERIES, preset))


@pytest.mark.parametrize(
    ("style", "bib", "expected"),
    [
        ("econ-jpe", entry("book", address="Oslo"), "Lee, Ann 1990. *Tides*. Oslo."),
        ("econ-jet", PUBLISHED, "Lee, A., 1990. Tides. Pub."),
        ("econ-a", entry("book", title="Why?", address="Oslo"), "Lee, A. 1990. Why? Oslo."),
        ("econ-aea", SERIES, "**Lee, Ann.** 1990. *Tides*. Volume 19 of Notes."),
        ("econ-b", entry(title="On `Al's' Tides"), "sc(Lee, Ann), ‘On “Al’s” Tides.’ *1990*."),
        ("agu08", entry(title="Tides.", journal="Sea"), "Lee, A. (1990), Tides, *Sea*."),
        ("agu08", entry("book", pages="1--370"), "Lee, A. (1990), *Tides*, 370 pp."),
        ("agu08", entry(note="L19501"), "Lee, A. (1990), Tides, L19501."),
        ("agu08", entry(note="R package"), "Lee, A. (1990), Tides, R package."),
        ("agu08", entry(volume=3, pages="012023"), "Lee, A. (1990), Tides, *3*, 012023."),
        ("agu08", entry(volume=3, pages="144103"), "Lee, A. (1990), Tides, *3*, 144103."),
    ],
)
def test_other_styles(style, bib, expected):
    assert shown(bib, style) == expected


@pytest.mark.parametrize(
    ("bib", "settings", "expected"),
    [
        (entry(journal="Sea"), {"year_position": 1}, "Lee, Ann “Tides,” *Sea* (1990)."),
        (PUBLISHED, {"publisher_pre": ": "}, "Lee, Ann (1990) *Tides*: Pub."),
        (
            entry("book", publisher="Pub", address="Oslo"),
            {"address_position": "after"},
            "Lee, Ann (1990) *Tides*, Pub, Oslo.",
        ),
        (THESIS, {"phdthesis": " thesis"}, "Lee, Ann (1990) *Tides* thesis, Uni."),
        (SERIES, {"volume_pre": ", Band "}, "Lee, Ann (1990) *Tides*, Band 19 of Notes."),
        (
            entry(url="http://dx.doi.org/10.1/x", doi="10.1/x"),
            {"url_doi": "both"},
            "Lee, Ann (1990) “Tides,” 10.1/x.",
        ),
    ],
)
def test_with_a_users_settings(bib, settings, expected):
    assert shown(bib, **settings) == expected


@pytest.mark.parametrize(
    ("edition", "expected"),
    [("2nd revised edition", "2nd revised edition"), ("Zweite Auflage", "2nd edition")],
)
def test_an_edition_loses_no_word_and_has_one_language(edition, expected):
    assert shown(entry("book", edition=edition)).endswith(f", {expected}.")
