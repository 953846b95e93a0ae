import json
import subprocess
import zipfile

import pytest
from support import BIB, LIST, article, needs, page, text_of


@pytest.fixture
def book(site):
    own = f":citet:`lee-a,lee-b,linked`\n{LIST}   :scope: page\n"
    site.write({"a": page("A", own), "b": page("B", ":citet:`lee-b`")})
    site.write(
        {
            "index": page("Index", LIST, "a", "b"),
            "refs.bib": BIB + article("linked", "Moe, Al", doi="10.5555/x"),
        }
    )
    site.conf |= {"project": "book", "version": "1", "copyright": "Nobody"}
    return site


@pytest.mark.parametrize(
    ("builder", "name"), [("text", "a.txt"), ("man", "book.1"), ("texinfo", "book.texi")]
)
def test_plain_builders(book, builder, name):
    build = book.build(builder=builder)
    assert build.warnings == []
    text = " ".join(build.file(name).split())
    assert "Moe (1990)" in text
    assert "(1990b) “Currents II,”" in text


@needs("makeinfo")
def test_texinfo_links_resolve(book):
    build = book.build(builder="texinfo")
    assert "@ref{" in build.file("book.texi")
    result = subprocess.run(
        ["makeinfo", "book.texi"], cwd=build.out, capture_output=True, text=True
    )
    assert (result.returncode, result.stderr) == (0, "")


def test_dirhtml(book):
    assert book.build(builder="dirhtml").links("b/index") == ["../#cite-lee-b"]


def test_singlehtml_keeps_the_lists_apart(book):
    html = book.build(builder="singlehtml").html()
    ids = [each["id"] for each in html.select(".natstyle-entry")]
    assert len(ids) == len(set(ids)) == 6
    links = [link["href"] for link in html.select(".natstyle-citation a")]
    assert links == ["#cite-lee-a-2", "#cite-lee-b-2", "#cite-linked-2", "#cite-lee-b"]
    assert text_of(html.find(id="cite-lee-b-2")).startswith("——— (1990b)")


def test_epub(book):
    build = book.build(builder="epub")
    assert build.warnings == []
    with zipfile.ZipFile(build.out / "book.epub") as epub:
        assert 'href="index.xhtml#cite-lee-b"' in epub.read("b.xhtml").decode()
        assert "_static/natstyle.css" in epub.namelist()


def test_gettext_keeps_the_role_and_leaves_out_the_list(book):
    build = book.build(builder="gettext")
    assert 'msgid ":citet:`lee-a,lee-b,linked`"' in build.file("a.pot")
    assert "Currents" not in build.file("a.pot")


def test_linkcheck_finds_the_dois(book):
    build = book.build(builder="linkcheck", linkcheck_ignore=[".*"])
    found = {json.loads(line)["uri"] for line in build.file("output.json").splitlines()}
    assert "https://doi.org/10.5555/x" in found


def test_latex_leaves_each_list_in_its_place(book):
    tex = book.build(builder="latex").file("book.tex")
    assert tex.count(r"\begin{natstylelist}") == 2
    assert tex.rindex(r"\end{natstylelist}") < tex.index(r"\chapter{B}")
    assert r"\natstylelink{cite.index:cite-lee-b}{Lee (1990b)}" in tex
    assert "thebibliography" not in tex
