"""How much work a CSL list does: on a rebuild, and when its entries cite one another."""

from collections import Counter

import pytest
from csl.making import needs_extra, style_xml
from support import LIST, article

from sphinx_natstyle.csl.adapter.works import Works
from sphinx_natstyle.csl.listing.disambiguation import _Disambiguator
from sphinx_natstyle.csl.listing.entries import EntryWriter
from sphinx_natstyle.csl.listing.sorting import Sorter

pytestmark = needs_extra
BIB = "".join(
    [
        article("vik", "Vik, Nora", title=r"On \emph{Mytilus} and $x^2$"),
        article("ek", "Ek, Bo", title="Dikes"),
        article("ek2", "Ek, Bo", title="Weirs"),
        article("os", "Os, Al"),
    ]
)


@pytest.fixture
def calls(monkeypatch):
    counts = Counter()

    def count(owner, name, step):
        original = getattr(owner, name)

        def counted(*args):
            counts[step] += 1
            return original(*args)

        monkeypatch.setattr(owner, name, counted)

    count(Works, "get", "convert")
    count(Sorter, "ranked", "sort")
    count(_Disambiguator, "run", "disambiguate")
    count(EntryWriter, "_entry", "render")
    return counts


def citing(keys):
    return " and ".join(f":citep:`{key}`" for key in keys.split()) + "\n" + LIST


@pytest.mark.parametrize("style", ["apa", "modern-language-association"])
def test_citing_a_listed_work_does_not_make_the_list_again(site, calls, style):
    first = site.write({"refs.bib": BIB}).build(citing("vik ek ek2"), bibtex_default_style=style)
    entries, (vik, ek, ek2) = first.entries(), first.citations()
    assert len(calls) == 4
    calls.clear()
    again = site.build(citing("ek2 vik ek ek2"))
    assert (again.entries(), again.citations()) == (entries, [ek2, vik, ek, ek2])
    assert calls == {}


def test_citing_a_new_work_converts_only_that(site, calls):
    site.write({"refs.bib": BIB}).build(citing("vik ek"), bibtex_default_style="apa")
    calls.clear()
    build = site.build(citing("vik ek ek2"))
    assert build.citations() == ["(Vik, 1990)", "(Ek, 1990a)", "(Ek, 1990b)"]
    assert build.texts(".natstyle-entry em")[-2:] == ["Mytilus", "Sea"]
    assert calls["convert"] == 1


@pytest.mark.parametrize("style", ["apa", "ieee"])
def test_works_that_tie_follow_a_new_order_of_citation(site, style):
    site.write({"refs.bib": article("a") + article("b")})
    first = site.build(citing("a b"), bibtex_default_style=style)
    citations, keys = first.citations(), first.keys()
    again = site.build(citing("b a"))
    assert (again.citations(), again.keys()) == (citations, keys[::-1])


def test_entries_that_each_cite_the_next_are_rendered_twice_at_most(site, calls):
    count = 40
    bib = "".join(article(f"k{n}", note=rf"See \cite{{k{n + 1}}}") for n in range(count - 1))
    layout = '<bibliography><layout><text variable="title"/><text variable="note"/></layout>'
    style = style_xml('<text variable="citation-number"/>', before=f"{layout}</bibliography>")
    site.write({"refs.bib": bib + article(f"k{count - 1}"), "mine.csl": style})
    build = site.build(citing("k0"), bibtex_default_style="mine.csl")
    assert (len(build.entries()), build.warnings) == (count, [])
    assert calls["render"] <= 2 * count
