import re
import subprocess
import sys

import pybtex
import pytest
from pybtex.database import parse_string
from pybtex.plugin import find_plugin
from support import BIB, DATA, LIST, SAMPLE

from sphinx_natstyle.natbib_styles.catalogue import builtin_settings


@pytest.mark.parametrize("name", builtin_settings())
def test_a_plugin_prints_what_the_extension_prints(site, name):
    build = site.build(LIST + "   :all:\n", SAMPLE, bibtex_default_style=name)
    expected = build.texts(".natstyle-body") or build.entries()
    style = find_plugin("pybtex.style.formatting", name)()
    entries = style.format_bibliography(parse_string(SAMPLE, "bibtex"))
    assert [" ".join(entry.text.render_as("text").split()) for entry in entries] == expected


def test_sorting_and_labels_stand_alone():
    entries = parse_string(BIB, "bibtex").entries.values()
    ordered = find_plugin("pybtex.style.sorting", "econ")().sort(entries)
    labels = find_plugin("pybtex.style.labels", "econ")().format_labels(ordered)
    assert labels[-3:] == ["Lee, 1990a", "Lee, 1990b", "della Robbia, 1998"]


def test_formatting_twice_gives_the_same_text():
    style = find_plugin("pybtex.style.formatting", "econ")()
    ordered = style.sort(parse_string(BIB, "bibtex").entries.values())
    label = list(style.format_labels(ordered))[5]
    texts = [str(style.format_entry(label, ordered[5]).text) for _ in range(2)]
    assert texts == ["——— (1990b) “Currents II,” Sea."] * 2


@pytest.mark.parametrize("backend", ["html", "latex", "markdown", "plaintext"])
def test_every_backend_takes_small_capitals_and_formulas(backend):
    bib = "@misc{a, author={Lee, Ann}, title={On $x+y$}, year=1990}"
    text = pybtex.format_from_string(bib, style="econ-b", output_backend=backend)
    assert "Lee, Ann" in text
    assert "x+y" in text.replace("\\+", "+")


def test_the_command_line_needs_no_sphinx(tmp_path):
    code = (
        "import sys; sys.modules['sphinx'] = None;"
        "from pybtex.database.format.__main__ import main;"
        "sys.argv[0] = 'pybtex-format'; main()"
    )
    out = tmp_path / "out.txt"
    subprocess.run(
        [sys.executable, "-c", code, "--style", "agu08", DATA / "sample.bib", out], check=True
    )
    assert out.read_text(encoding="utf-8").startswith("[Adler et al., 2011] Adler, A., et")


def test_a_site_with_sphinxcontrib_bibtex_alone(site):
    conf = {"extensions": ["sphinxcontrib.bibtex"], "bibtex_default_style": "econ"}
    build = site.build(":cite:`lee-b,lee-a`\n" + LIST, **conf)
    assert build.warnings == []
    assert build.texts("div.citation p") == [
        "Lee, Ann (1990a) “Currents I,” Sea.",
        "——— (1990b) “Currents II,” Sea.",
    ]


HOSTILE = r"""
@book{a, author={{AT\&T}}, title={\$5, 50\%, a\_b, \textbackslash input\{x\}}, year=2000}
@book{b, author={{<script>x</script> [*1]}}, title={T}, year=2001}
"""


@pytest.mark.parametrize(
    ("backend", "wanted", "unwanted"),
    [
        (
            "latex",
            [r"\bibitem[AT\&T, 2000]", r"\$5", r"\textbackslash{}input\{x\}"],
            r"(?<!\\)[&$<]",
        ),
        ("html", ["<dt>AT&amp;T, 2000</dt>", "<dt>&lt;script&gt;x"], "<script|AT&T"),
        ("markdown", [r"[AT&amp;T, 2000] ", r"\[\*1\], 2001] "], "<script"),
        ("plaintext", ["[AT&T, 2000] AT&T (2000) $5, 50%, a_b, \\input{x}"], "&amp;"),
    ],
)
def test_text_stays_text_in_every_backend(backend, wanted, unwanted):
    text = pybtex.format_from_string(HOSTILE, style="econ", output_backend=backend)
    assert [each for each in wanted if each not in text] == []
    assert not re.search(unwanted, text)


def test_an_entry_takes_its_parent_and_macros_from_the_database():
    data = parse_string(
        r"""@preamble{"\def\sea{Baltic}"}
        @incollection{b, author={Lee, Ann}, title={\sea}, crossref={old}}
        @incollection{a, author={Lee, Ann}, title={Ice}, crossref={new}}
        @book{old, title={Seas}, year=1990} @book{new, title={Lakes}, year=2000}""",
        "bibtex",
    )
    style = find_plugin("pybtex.style.formatting", "econ")()
    first, second = style.format_entries([data.entries["a"], data.entries["b"]], bib_data=data)
    assert (str(first.text), second.label) == ("Lee, Ann (1990) “Baltic,” in Seas.", "Lee, 2000")
    assert style.format_entry("", data.entries["b"], data).text == first.text


@pytest.mark.parametrize(
    ("name", "options", "names"),
    [
        ("plainnat", {"abbreviate_names": True}, "A. M. Lee and J. van Dam"),
        ("plainnat", {"name_style": "lastfirst"}, "Lee, Ann Mia and van Dam, Jo"),
        ("econ", {"abbreviate_names": True}, "Lee, A. M. and J. van Dam"),
        ("econ", {"name_style": "plain"}, "Ann Mia Lee and Jo van Dam"),
        (
            "agu08",
            {"name_style": "lastfirst", "abbreviate_names": True},
            "Lee, A. M., and van Dam, J.",
        ),
    ],
)
def test_pybtexs_name_options_are_honoured(name, options, names):
    bib = "@misc{a, author={Ann Mia Lee and Jo van Dam}, title={T}, year=1990}"
    style = find_plugin("pybtex.style.formatting", name)(**options)
    (entry,) = style.format_bibliography(parse_string(bib, "bibtex"))
    assert " ".join(str(entry.text).split()).startswith(names)
    assert entry.label == "Lee and van Dam, 1990"
