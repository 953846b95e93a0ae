"""What helps a reader: tooltips, links back, the index, and the page's assets."""

from support import ALL, LIST, article, page


def test_a_tooltip_has_the_names_and_never_a_dash(site):
    build = site.build(":citet:`lee-b`\n" + ALL)
    assert (
        build.html().select_one(".natstyle-citation a")["title"]
        == "Lee, Ann (1990b) “Currents II,” Sea."
    )
    dash = build.html().select_one("#cite-lee-b .natstyle-bysame")
    assert (dash.text, dash["title"], dash["aria-label"]) == ("———", "Lee, Ann", "Lee, Ann")


def test_a_tooltip_spells_a_formula_out(site):
    title = r"$\Lambda$CDM at $\frac{\alpha+1}{2} \leq \sqrt{x^{2n}}$, ${\cal O}(\log n)$"
    build = site.build(":citet:`k`\n" + LIST, article("k", title=title))
    tooltip = build.html().select_one(".natstyle-citation a")["title"]
    assert tooltip == "Lee, Ann (1990) “ΛCDM at (α+1)/2≤√(x^(2n)), O(log n),” Sea."


def test_tooltips_can_be_off_or_in_another_style(site):
    other = site.build(":citet:`rob98`\n" + LIST, bibtex_tooltips_style="agu08")
    assert (
        other.html().select_one(".natstyle-citation a")["title"]
        == "della Robbia, L. (1998), Tides, Sea."
    )
    assert site.build(bibtex_tooltips=False).html().select(".natstyle-citation [title]") == []


def test_links_back_cross_pages(site):
    site.write(
        {
            "a": page("Methods", ":citet:`two85` :citep:`two85`"),
            "b": page("Results", ":citet:`two85`"),
        }
    )
    assert site.build(page("Index", LIST, "a", "b")).texts(".natstyle-backrefs") == []
    build = site.build(natstyle_backrefs=True)
    assert build.texts(".natstyle-backrefs") == ["↑ Methods (1, 2), Results"]
    targets = [link.partition(".html#")[::2] for link in build.links(within=".natstyle-backrefs")]
    cited = [build.html(name).find(id=anchor).text for name, anchor in targets]
    assert cited == ["Abel and Zorn (1985)", "(Abel and Zorn, 1985)", "Abel and Zorn (1985)"]


def index_links(build):
    items = build.html("genindex").select(".genindextable li")
    return {item.a.text: [link["href"] for link in item.select("a")] for item in items}


def test_the_index_and_its_switch(site):
    source = ":citet:`two85`\n\n.. citeindex:: off\n\n:citet:`rob98`\n\n.. citeindex:: on\n" + LIST
    build = site.build(source, natstyle_index=True)
    assert index_links(build) == {
        "Abel and Zorn (1985)": ["index.html#cite-two85", "index.html#natstyle-at-index-1"],
        "della Robbia (1998)": ["index.html#cite-rob98"],
    }
    assert build.html().find(id="natstyle-at-index-1")
    assert r"\index{Abel and Zorn (1985)@" in site.build(builder="latex", project="p").file("p.tex")


def test_the_index_is_off_by_default(site):
    assert index_links(site.build(":citet:`two85`\n" + LIST)) == {}


def test_a_page_has_mathjax_only_for_a_real_formula(site):
    assert "mathjax" not in site.build(ALL, article("a", title="CO$_2$")).file("index.html").lower()
    assert "mathjax" in site.build(ALL, article("a", title="$O(n)$")).file("index.html").lower()


def test_the_stylesheet_is_on_the_pages_that_need_it(site):
    build = site.write({"a": page("A")}).build(page("Index", ":citet:`two85`\n" + LIST, "a"))
    assert ["natstyle.css" in build.file(f"{name}.html") for name in ("index", "a")] == [
        True,
        False,
    ]
    assert "--natstyle-bibhang" in build.file("_static/natstyle.css")
