"""Only vetted formulas reach MathJax. A real one reads the pages, from a package."""

import json
import os
from importlib.util import find_spec
from pathlib import Path

import pytest
from support import ALL, LIST, article, needs, page

TRAPS = [
    r"\(\href{javascript:void(0)}{x}\)",
    r"\[\href{javascript:void(0)}{x}\]",
    r"$$5 or $$6",
    r"$\href{javascript:void(0)}{x}$",
    r"\begin{matrix}x\end{matrix}",
    r"\ref{x} \eqref{x}",
]
TEXT = " ".join(TRAPS)
ITEMS = [
    {"id": "a", "title": TEXT, "author": [{"literal": f"Moe {TEXT}"}]},
    {"id": "b", "title": "Open \\( $$ \\", "container-title": "(x\\) $$", "volume": "\\[ $"},
    {"id": "c", "title": "Shut x\\] $ \\)", "author": [{"literal": "Vik \\"}]},
]
ISSUED = {"type": "article-journal", "container-title": "Sea", "issued": {"date-parts": [[2001]]}}
FILES = {
    "works.json": json.dumps([ISSUED | item for item in ITEMS]),
    "refs.bib": article("vetted", title=r"Floes in $\frac 1 n$")
    + article("raw", "{Ek \\(\\href{javascript:void(0)}{x}\\)}", title=f"{{{TEXT}}}"),
}
CITES = ":citep:`a` :citet:`b,c` :cite:t:`a,raw` :fullcite:`a` :citeauthor:`c`\\ (x\\\\)"
FOOTNOTES = ":footcite:t:`a,b,c,raw`\n\n.. footbibliography::\n"
PAGES = {
    "one": ".. _one:\n\n" + page("On :citet:`a`", f":math:`z` {CITES}\n\n{FOOTNOTES}"),
    "two": ".. _two:\n\n" + page("On :footcite:t:`a`", ":math:`z`\n\n.. footbibliography::\n"),
    "three.md": "# On {citetitle}`a`\n\n$z$ {citep}`a` {footcite:t}`a`\n\n"
    "```{footbibliography}\n```",
    "refs": page("References", ":math:`z` :ref:`one` :ref:`two` :doc:`one`\n" + ALL),
    # As several themes do.
    "_t/layout.html": """{% extends "!layout.html" %}
        {% block footer %}<p>{{ title|striptags|replace("$", "")|e }}</p>{% endblock %}""",
}
DOLLARS = [["$", "$"], ["\\(", "\\)"]]
TYPESET = {
    2: """new Promise(done => MathJax.Hub.Queue(["Typeset", MathJax.Hub],
        () => done(MathJax.Hub.getAllJax().map(each => each.originalText))))""",
    3: """MathJax.startup.promise.then(() => MathJax.typesetPromise())
        .then(() => [...MathJax.startup.document.math].map(each => each.math))""",
}


@pytest.fixture(params=[3, 2], ids=["MathJax 3", "MathJax 2"])
def mathjax(request):
    """The settings for a MathJax that also reads `$`, and the script that lists what it read."""
    if request.param == 2:
        path = Path("/usr/share/javascript/mathjax/MathJax.js")
        if not path.exists():
            pytest.skip("needs Debian's libjs-mathjax")
        conf = {"mathjax2_config": {"tex2jax": {"inlineMath": DOLLARS, "processClass": "math"}}}
        return conf | {"mathjax_path": f"{path.as_uri()}?config=TeX-AMS_SVG"}, TYPESET[2]
    if not (spec := find_spec("mathjax")) and not os.environ.get("NATSTYLE_REQUIRE_PROGRAMS"):
        pytest.skip("needs the `browser` extra")
    path = Path(spec.origin).parent / "static/mathjax/es5/tex-svg-full.js"
    conf = {"mathjax3_config": {"tex": {"inlineMath": DOLLARS}}, "mathjax_path": path.as_uri()}
    return conf, TYPESET[3]


@needs("chromium")
@pytest.mark.parametrize("style", ["econ", "ieee", "chicago-notes-bibliography", "unsrt"])
def test_only_vetted_formulas_are_typeset(site, browser, mathjax, style):
    conf, typeset = mathjax
    site.write(FILES | PAGES)
    site.code = "def setup(app): app.set_html_assets_policy('always')"
    build = site.build(
        page("Index", ":math:`z`", "one", "two", "three", "refs"),
        extensions=["sphinx_natstyle", "myst_parser"],
        myst_enable_extensions=["dollarmath"],
        bibtex_bibfiles=["refs.bib", "works.json"],
        bibtex_default_style=style,
        bibtex_reference_style="author_year" if style == "unsrt" else "label",
        natstyle_index=True,
        natstyle_backrefs=True,
        html_theme="classic",
        templates_path=["_t"],
        **conf,
    )
    tab, read = browser.new_page(), {}
    tab.route("http*://**", lambda route: route.abort())
    for name in ("index", "two", "three", "genindex", "refs", "one"):
        tab.goto((build.out / f"{name}.html").as_uri())
        read[name] = set(tab.evaluate(typeset))
        assert "\\(\\href" in tab.inner_text("body").replace("\ufeff", "")
    tab.locator(".body p :is(.natstyle-citation, .bibtex-citation) a").first.focus()
    assert "javascript" in tab.inner_text(".natstyle-card")
    assert set(tab.evaluate(typeset)) == {"z"}
    tab.close()
    (vetted,) = read["refs"] - {"z"}
    assert vetted.startswith(r"\frac")
    assert read == {name: {"z"} for name in read} | {"genindex": set(), "refs": {"z", vetted}}


@pytest.mark.parametrize(
    ("title", "is_same"),
    [
        (r"At US\$ 5 \odd and more", True),
        (r"On {$x^{2}$} and \(y_i\)", True),
        (r"On \(\href{a}{b}\)", False),
        (r"At \$5 or \$6", True),
        (r"At $5 or $6", False),
        (r"\$\href{a}{b} $x$", False),
    ],
)
def test_pybtexs_text_changes_only_where_mathjax_would_misread_it(site, title, is_same):
    source = ":cite:`a` :footcite:t:`a`\n\n.. footbibliography::\n" + LIST
    conf = {"bibtex_default_style": "unsrt"}
    ours = site.build(source, article("a", title=title), natstyle_cards=False, **conf)
    del site.conf["natstyle_cards"]
    theirs = site.build(extensions=["sphinxcontrib.bibtex"], out="_theirs")
    assert (ours.file("index.html") == theirs.file("index.html")) == is_same
    assert ours.texts(".body p") == theirs.texts(".body p")


def test_other_builders_get_a_headings_text_as_it_is(site):
    site.write(FILES | {"one": ".. _one:\n\n" + page("On :citet:`a`")})
    site.build(page("Index", ":ref:`one`\n" + LIST, "one"), bibtex_bibfiles=["works.json"])
    assert site.build(builder="text").file("index.txt").count("\\(\\href") == 4
