"""What a page carries for its cards. `test_cards_in_browser.py` opens them."""

import json
import zipfile

import pytest
from bs4 import BeautifulSoup
from support import ALL, BIB, DATA, LIST, article, page

from sphinx_natstyle.extension.writing.cards.mathml import mathml
from sphinx_natstyle.tex import rich
from sphinx_natstyle.tex.maths import KNOWN_COMMANDS
from sphinx_natstyle.tex.reader import standard_reader

RANDOM = article("ray", "Ray, D. and Sen, A.", nameorder="random")


def flat(item):
    if isinstance(item, dict):
        return ""
    if isinstance(item, str):
        return item.replace("\u00a0", " ")
    inner = "".join(map(flat, item[1:]))
    return inner if item[0] in ("a", "span") else f"<{item[0]}>{inner}</{item[0]}>"


def data_of(html):
    script = html.select_one("script#natstyle-cards")
    return json.loads(script.string) if script else {"entries": [], "links": {}}


def cards(html):
    data = data_of(html)
    return {to: "".join(map(flat, data["entries"][at])) for to, at in data["links"].items()}


def test_a_page_carries_each_work_that_it_cites_once(site):
    site.write({"refs": page("References", ALL + "\n:nocite:`jon90`")})
    build = site.build(page("Index", ":citet:`lee-b` :citep:`lee-b,two85` :nocite:`rob98`", "refs"))
    assert cards(build.html()) == {
        "refs.html#cite-lee-b": "Lee, Ann (1990b) “Currents II,” <em>Sea</em>.",
        "refs.html#cite-two85": "Abel, N. and M. Zorn (1985) “Tides,” <em>Sea</em>.",
    }
    assert len(data_of(build.html())["entries"]) == 2
    assert "natstyle-cards" not in build.file("refs.html")
    assert build.file("index.html").count("natstyle.css") == 1


@pytest.mark.parametrize(
    ("style", "start"),
    [
        ("econ-econometrica", "Lee, A. (1990b): “Currents II,” <em>Sea</em>"),
        ("alpha", "Ann Lee. Currents ii. <em>Sea</em>, 1990."),
        ("chicago-author-date", "Lee, Ann. 1990b. “Currents II.” <em>Sea</em>."),
        ("gost-r-7-0-5-2008", "Lee A. Currents II"),
        ("ieee", "A. Lee, “Currents II,” <em>Sea</em>, 1990."),
    ],
)
def test_every_kind_of_style_has_cards(site, style, start):
    build = site.build(":cite:p:`lee-b`\n" + ALL, bibtex_default_style=style)
    (link,) = build.links(within=":is(.natstyle-citation, .bibtex-citation)")
    assert cards(build.html())[link].startswith(start)


@pytest.mark.parametrize(
    ("tex", "dash"), [(r"\bysame{}", "———"), ("---", "—"), ("--- and ---", "— and —")]
)
def test_a_bst_files_dash_gives_way_to_the_names_as_it_prints_them(site, tex, dash):
    program = (DATA / "dashes.bst").read_text(encoding="utf-8")
    site.write({"dashes.bst": program.replace(r"\bysame{}", tex)})
    bib = "".join(article(key, "Lee, Ann and Moe, Al", title=key.upper()) for key in "abc")
    build = site.build(":citep:`a,b,c`\n" + LIST, bib, bibtex_default_style="dashes.bst")
    assert build.entries()[1:] == [f"{dash}. 1990b. B", f"{dash}. 1990c. C"]
    assert list(cards(build.html()).values()) == [
        f"<em>Lee, A. & Moe, A</em>. 1990{key}. {key.upper()}" for key in "abc"
    ]


def test_the_tooltips_style_and_a_reference_style_apply(site):
    conf = {"bibtex_tooltips_style": "plain", "bibtex_reference_style": "author_year"}
    build = site.build(":cite:t:`two85`\n" + LIST, **conf)
    assert cards(build.html()) == {"#cite-two85": "N. Abel and M. Zorn. Tides. <em>Sea</em>, 1985."}


@pytest.mark.parametrize(
    ("builder", "file", "address"),
    [
        ("html", "copies.html", "sub/refs.html#cite-two85"),
        ("dirhtml", "copies/index.html", "../sub/refs/#cite-two85"),
        ("singlehtml", "index.html", "#cite-two85"),
    ],
)
def test_copied_and_lone_citations_have_cards(site, builder, file, address):
    pages = {"copies": page("Copies", ".. todolist::\n\n:any:`rob98`")}
    site.write({**pages, "sub/refs": page("References", ".. todo:: :citet:`two85`\n" + ALL)})
    conf = {"extensions": ["sphinx_natstyle", "sphinx.ext.todo"], "todo_include_todos": True}
    build = site.build(page("Index", "", "copies", "sub/refs"), builder=builder, **conf)
    html = BeautifulSoup(build.file(file), "html.parser")
    assert set(cards(html)) == {address, address.replace("two85", "rob98")}
    assert {link["href"] for link in html.select(".natstyle-citation a")} == set(cards(html))


def test_a_citation_within_an_entry_has_a_card_and_a_hidden_one_has_none(site):
    bib = BIB + article("reply", note=r"On \citet{two85}")
    build = site.build(".. only:: latex\n\n   :citet:`rob98`\n" + ALL, bib)
    assert list(cards(build.html())) == ["#cite-two85"]


def test_a_change_of_font_alone_rewrites_the_page_that_cites(site):
    site.write({"a": page("A", ":citet:`x`"), "refs": page("References", LIST)})
    site.build(page("Index", "", "a", "refs"), article("x", title="Cod"))
    build = site.build(bib=article("x", title=r"\textbf{Cod}"))
    assert "<strong>Cod</strong>" in cards(build.html("a"))["refs.html#cite-x"]


@pytest.mark.parametrize(("setting", "titles"), [("natstyle_cards", 1), ("bibtex_tooltips", 0)])
def test_cards_can_be_turned_off(site, setting, titles):
    build = site.build(":citet:`two85`\n" + LIST, **{setting: False})
    assert "natstyle-cards" not in build.file("index.html")
    assert not (build.out / "_static/natstyle-cards.js").exists()
    assert len(build.html().select(".natstyle-citation a[title]")) == titles


def test_epub_keeps_the_tooltip(site):
    build = site.build(page("Index", ":citet:`two85`\n" + LIST), builder="epub", project="p")
    with zipfile.ZipFile(build.out / "p.epub") as book:
        text = book.read("index.xhtml").decode()
        assert "natstyle-cards" not in text + " ".join(book.namelist())
        assert "natstyle-card" not in book.read("_static/natstyle.css").decode()
    assert 'title="Abel, N. and M. Zorn (1985)' in text


def test_the_cards_words_follow_the_language(site, monkeypatch):
    build = site.build(":citet:`two85`\n" + LIST, language="pt_BR")
    assert data_of(build.html())["toList"] == "Ver na lista"


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"x_i^2", "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>"),
        (r"x^2_i", "<msubsup><mi>x</mi><mi>i</mi><mn>2</mn></msubsup>"),
        (r"\frac a{\sqrt b}", "<mfrac><mi>a</mi><mrow><msqrt><mi>b</mi></msqrt></mrow></mfrac>"),
        (r"\mathbb R \not\in \cal L", "<mrow><mi>ℝ</mi></mrow><mo>∉</mo><mi>ℒ</mi>"),
        (r"\boldsymbol\alpha-\log n", "<mrow><mi>𝜶</mi></mrow><mo>−</mo><mo>log</mo><mi>n</mi>"),
        (r"\hat f'", "<msup><mover><mi>f</mi><mo>ˆ</mo></mover><mo>′</mo></msup>"),
        (r"x\text{ if so}", "<mi>x</mi><mtext> if so</mtext>"),
    ],
)
def test_a_formula_becomes_mathml(tex, expected):
    (span,) = standard_reader().read(f"${tex}$")
    assert flat(mathml(span.text)) == f"<math>{expected}</math>"


def test_every_command_that_a_formula_may_have_is_drawn():
    texts = {name: standard_reader().read(f"$x {name} {{y}}{{z}}$") for name in KNOWN_COMMANDS}
    drawn = {n: flat(mathml(t[0].text)) for n, t in texts.items() if t[0].kind == rich.MATH}
    assert len(drawn) > 300
    assert [name for name, text in drawn.items() if "\\" in text] == [r"\backslash"]


def test_the_circled_r_is_marked_for_drawing_wherever_it_stands(site):
    body = ":citet:`ray` :footcite:`ray`\n\n.. footbibliography::\n" + LIST
    site.write({"a": ".. _a:\n\n" + page("On :citet:`ray`", body), "b": page("B", "Text.")})
    build = site.build(page("Index", ":ref:`a`", "a", "b"), RANDOM, natstyle_index=True)
    for name in ("index", "a", "b", "genindex"):
        html = build.html(name)
        signs = [text.parent for text in html.body.find_all(string=lambda text: "ⓡ" in text)]
        assert {(each.string, *each["class"]) for each in signs} == {("ⓡ", "natstyle-circled-r")}
        assert "natstyle.css" in str(html.head)
    assert "natstyle-circled-r" in json.dumps(data_of(build.html("a")))
    assert "natstyle-circled-r" not in site.build(builder="latex", project="p").file("p.tex")
