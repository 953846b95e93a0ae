import pickle
import random
import shutil
from pathlib import Path

import pytest
from support import BIB, LIST, article, page

from sphinx_natstyle.database import store
from sphinx_natstyle.extension.kept import bibfiles, cache


@pytest.fixture
def built(site):
    site.write(
        {
            "a": page("A", ":citet:`lee-a`"),
            "b": page("B", ":citet:`two85`"),
            "refs": page("Refs", LIST),
        }
    )
    site.build(page("Index", "", "a", "b", "refs"))
    return site


def spy(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *args: calls.append(args) or original(*args))
    return calls


def test_with_nothing_changed_nothing_is_parsed_or_written(built, monkeypatch):
    splits, parses = (
        spy(monkeypatch, bibfiles, "split_blocks"),
        spy(monkeypatch, store, "parse_block"),
    )
    build = built.build()
    assert (splits, parses, build.read, build.written) == ([], [], set(), set())


def test_an_edit_to_prose_rewrites_that_page(built):
    build = built.write({"a": page("A", "New words.\n\n:citet:`lee-a`")}).build()
    # Sphinx itself rewrites the page whose toctree holds a changed one.
    assert (build.read, build.written) == ({"a"}, {"a", "index"})


@pytest.mark.parametrize("style", ["econ", "plain"])
def test_an_edit_to_an_entry_rewrites_the_pages_that_show_it(built, style):
    built.build(bibtex_default_style=style)
    build = built.build(bib=BIB.replace("Currents I}", "Eddies}"))
    assert (build.read, build.written) == (set(), {"a", "refs", "index"})
    assert "Eddies" in build.file("a.html")


def test_a_new_citation_changes_a_letter_on_another_page(built):
    assert built.write({"b": page("B", ":citet:`lee-b`")}).build().citations("a") == ["Lee (1990a)"]


def test_a_deleted_pages_works_leave_the_list(built):
    (built.root / "b.rst").unlink()
    assert built.build(page("Index", "", "a", "refs")).keys("refs") == ["lee-a"]


def test_builders_that_share_an_environment_each_catch_up(built):
    built.build(bib=BIB.replace("1985", "1986"), builder="text")
    assert built.build().citations("b") == ["Abel and Zorn (1986)"]


def test_a_cache_from_another_version_is_rebuilt(built, monkeypatch):
    monkeypatch.setattr(cache, "_code_version", lambda: b"other")
    build = built.build()
    assert "out of date" in build.status
    assert build.citations("a") == ["Lee (1990)"]


def test_an_entry_that_is_never_listed_is_never_parsed(site, monkeypatch):
    parses = spy(monkeypatch, store, "parse_block")
    site.build(":citet:`two85`\n" + LIST)
    assert [block.key for block, _ in parses] == ["two85"]


def test_the_environment_does_not_hold_the_database(site):
    site.write({f"p{n}": page("P", f":citet:`two85`\n{LIST}   :scope: page\n") for n in range(5)})
    site.write({"index": page("Index", "", *(f"p{n}" for n in range(5)))})
    large = BIB + "".join(article(f"uncited{n}") for n in range(500))
    sizes = [
        len(pickle.dumps(site.build(bib=bib, out=out).app.env))
        for bib, out in ((BIB, "_a"), (large, "_b"))
    ]
    assert abs(sizes[1] - sizes[0]) < 500


class Editor:
    """Makes random edits to a site."""

    keys = tuple(f"k{n}" for n in range(8))

    def __init__(self, site, seed):
        self.site, self.rng = site, random.Random(seed)
        self.entries = {key: self.entry(key) for key in self.keys}
        self.pages = []
        # Sphinx does not rewrite sidebars and "next" links when a toctree changes.
        site.conf |= {"html_theme": "basic", "templates_path": ["_t"], "natstyle_index": True}
        site.write({"_t/layout.html": "{{ title }}{% block body %}{% endblock %}"})
        for _ in range(7):
            self.add_page()
        self.edit_entry()

    def entry(self, key):
        author, year = (
            self.rng.choice(["Lee, Ann", "Moe, Al and Ng, Bo"]),
            self.rng.choice([2004, 2005]),
        )
        return article(key, author, year, f"Title {self.rng.randrange(99)}")

    def write_page(self, name):
        rng = self.rng
        roles = ["citet", "citep", "nocite", "cite:p"]
        cites = " ".join(f":{rng.choice(roles)}:`{rng.choice(self.keys)}`" for _ in range(3))
        title = rng.choice([name, name, f"On :citet:`{rng.choice(self.keys)}`"])
        extra = rng.choice(
            ["", "", f"\n{LIST}   :scope: page\n", "\n\n:footcite:`k1`\n\n.. footbibliography::"]
        )
        self.site.write({name: page(title, f"Text {cites}{extra}")})

    def write_index(self):
        self.site.write({"index": page("Index", LIST, *self.pages)})

    def add_page(self):
        self.pages.append(f"p{self.rng.randrange(10**6)}")
        self.write_page(self.pages[-1])
        self.write_index()

    def edit_page(self):
        self.write_page(self.rng.choice(self.pages))

    def move_pages(self):
        self.rng.shuffle(self.pages)
        self.write_index()

    def delete_page(self):
        (self.site.root / f"{self.pages.pop(self.rng.randrange(len(self.pages)))}.rst").unlink()
        self.write_index()

    def edit_entry(self):
        key = self.rng.choice([*self.keys, "extra"])
        self.entries[key] = self.entry(key)
        self.site.write({"refs.bib": "".join(self.entries.values())})

    def change_setting(self):
        name, values = self.rng.choice(
            [
                ("bibtex_default_style", ["econ", "unsrtnat", "agu08", "unsrt"]),
                ("natstyle_options", [[], ["numbers"], ["super", "longnamesfirst"]]),
                ("natstyle_backrefs", [True, False]),
                ("bibtex_tooltips", [True, False]),
            ]
        )
        self.site.conf[name] = self.rng.choice(values)

    def edit(self):
        edits = [self.add_page, self.move_pages, self.delete_page, self.change_setting]
        self.rng.choice([*edits, *[self.edit_page, self.edit_entry] * 2])()


@pytest.mark.parametrize("seed", range(6))
def test_after_any_edits_a_rebuild_equals_a_clean_build(site, seed):
    editor = Editor(site, seed)
    site.conf["bibtex_default_style"] = ["econ", "unsrtnat", "unsrt"][seed % 3]
    site.build()
    for _ in range(6):
        editor.edit()
        shutil.rmtree(site.root / "_clean", ignore_errors=True)
        rebuilt, clean = site.build().files(), site.build(out="_clean").files()
        assert {name: rebuilt[name] for name in clean} == clean


@pytest.mark.parametrize("style", ["unsrtnat", "unsrt"])
def test_a_parallel_build_gives_the_same_bytes(site, style):
    Editor(site, seed=0)
    serial = site.build(bibtex_default_style=style, natstyle_backrefs=True)
    parallel = site.build(out="_parallel", jobs=2)
    assert parallel.files() == serial.files()
    assert (
        Path(parallel.out, "searchindex.js").read_bytes()
        == Path(serial.out, "searchindex.js").read_bytes()
    )
