"""After any sequence of edits, builders and interruptions, a rebuild equals a clean build.

`NATSTYLE_SEEDS=200 NATSTYLE_STEPS=12 pytest` makes it a long run.
"""

import json
import os
import random
import shutil
import socket
from contextlib import suppress
from pathlib import Path

import pytest
from support import DATA, LIST, article, page

KEYS = tuple(f"k{n}" for n in range(8))
DOIS = ("10.5555/one", "10.5555/two")
STYLES = ["econ", "unsrtnat", "agu08", "unsrt", "alpha", "mine", "own-python", "own.bst"]
STYLES += ["apa", "ieee", "chicago-notes-bibliography"]
BUILDERS = ["html", "html", "html", "text", "latex", "singlehtml"]
SETTINGS = {
    "bibtex_default_style": STYLES,
    "natstyle_options": [[], ["numbers"], ["super", "longnamesfirst"]],
    "natstyle_backrefs": [True, False],
    "natstyle_index": [True, False],
    "natstyle_cards": [True, False],
    "natstyle_shortcites": [[], ["k1", "k2", "k3"]],
    "natstyle_markdown": [[], ["pandoc"], ["pandoc", "latex"]],
    "natstyle_page_lists": [True, False],
    "natstyle_entry_links": [[], ["bibtex", "doi"]],
    "natstyle_styles": [{"mine": {}}, {"mine": {"base": "econ-b"}}],
    "bibtex_tooltips": [True, False],
    "bibtex_cite_id": ["", "w{bibliography_count}-{key}"],
    "bibtex_reference_style": ["label", "author_year"],
}
OPTIONS = [
    ["", "", ":order: newest", ":order: oldest"],
    ["", "", ":group-by: year", ":group-by: type"],
    ["", ":highlight: Lee, A.", ":highlight: Ng, Bo and Ek"],
]
PYTHON = """
from pybtex.plugin import register_plugin
from pybtex.style.formatting.unsrt import Style
from pybtex.style.template import field, tag

class Own(Style):
    def get_article_template(self, entry):
        return tag({tag!r})[field({field!r})]

register_plugin("pybtex.style.formatting", "own-python", Own, force=True)
"""
# Sphinx does not itself follow an edit to a todo or to a heading that another page shows, so these
# pages stay as they are.
FIXED = {
    "sub/todo": ".. _cited:\n\n"
    + page("Of :citep:`k1`", ".. todo:: :citet:`k2` :cite:`k3` :nocite:`k6`."),
    "copies": page("Copies", ".. todolist::\n\n:ref:`cited`"),
    "any": page("Any", ":any:`k4` and :any:`k5`"),
}


class Editor:
    def __init__(self, site, seed, resolver):
        self.site, self.rng = site, random.Random(seed)
        self.entries = {key: self.entry(key) for key in KEYS}
        self.pages = list(FIXED)
        site.conf |= {
            "project": "p",
            "today": "Today",
            "html_theme": "basic",
            "templates_path": ["_t"],
            "extensions": ["sphinx_natstyle", "sphinx.ext.todo", "myst_parser"],
            "natstyle_markdown": ["pandoc", "latex"],
            "natstyle_doi_file": "dois.json",
            "natstyle_doi_resolver": resolver,
            "todo_include_todos": True,
            "todo_link_only": True,
            "natstyle_index": True,
            "natstyle_styles": {"mine": {}},
            "bibtex_default_style": STYLES[seed % len(STYLES)],
        }
        # Nor does it rewrite sidebars and "next" links when a toctree changes.
        layout = "{{ css_files|length }} {{ title }}{% block body %}{% endblock %}"
        layout += "{% for script in script_files %}{{ script.attributes.body }}{% endfor %}"
        site.write({"_t/layout.html": layout, **FIXED})
        for edit in (*[self.add_page] * 4, self.edit_entry, self.edit_python, self.edit_bst):
            edit()
        self.edit_markdown()
        self.edit_doi_file()

    def entry(self, key):
        author = self.rng.choice(["Lee, Ann", "Moe, Al and Ng, Bo and Ek, Di"])
        return article(key, author, self.rng.choice([2004, 2005]), f"T{self.rng.randrange(99)}")

    def citation(self):
        role = self.rng.choice(["citet", "citep", "citep", "nocite", "cite:p", "cite:t"])
        role = self.rng.choice([role, role, role, "fullcite", "citetitle"])
        return f":{role}:`{','.join(self.rng.sample(KEYS + DOIS, self.rng.choice([1, 1, 2])))}`"

    def list_options(self):
        return "".join(f"   {each}\n" for each in map(self.rng.choice, OPTIONS) if each)

    def write_page(self, name):
        rng = self.rng
        scope = f"{LIST}   :scope: {rng.choice(['page', 'section'])}\n{self.list_options()}"
        extras = [
            "",
            scope,
            f"{scope}   :style: {rng.choice(STYLES)}\n",
            f"\n:footcite:t:`{rng.choice(KEYS)}`\n\n.. footbibliography::",
            f"\n.. only:: {rng.choice(['html', 'latex'])}\n\n   {self.citation()}",
            f"\nSee [#]_.\n\n.. [#] {self.citation()}",
        ]
        title = rng.choice([name, name, f"On {self.citation()} too"])
        body = f"Text {self.citation()}, {self.citation()}.\n{rng.choice(extras)}"
        self.site.write({name: page(title, body)})

    def write_index(self):
        self.site.write({"index": page("Index", LIST + self.list_options(), *self.pages, "paper")})

    def own_page(self):
        return self.rng.choice([name for name in self.pages if name not in FIXED])

    def add_page(self):
        self.pages.append(f"p{self.rng.randrange(10**6)}")
        self.write_page(self.pages[-1])
        self.write_index()

    def edit_page(self):
        self.write_page(self.own_page())

    def edit_prose(self):
        name = self.own_page()
        text = (self.site.root / f"{name}.rst").read_text(encoding="utf-8")
        self.site.write({name: text.replace("Text", "Words.\n\nText")})

    def add_citation(self):
        name = self.own_page()
        text = (self.site.root / f"{name}.rst").read_text(encoding="utf-8")
        self.site.write({name: text.replace("Text", f"{self.citation()} Text", 1)})

    def edit_markdown(self):
        forms = ["[@{}]", "@{}", "[see -@{}, p. 3]", "\\citep[p.~2]{{{}}}"]
        keys = self.rng.sample(KEYS + DOIS, 3)
        citations = [self.rng.choice(forms).format(key) for key in keys]
        # `extra` is a key only while the database has it.
        self.site.write({"paper.md": f"# Paper\n\nAsk @extra or {' or '.join(citations)} now.\n"})

    def edit_doi_file(self):
        items = [
            {
                "id": doi,
                "DOI": doi,
                "type": "book",
                "title": f"D{self.rng.randrange(99)}",
                "author": [{"family": "Lee", "given": "Ann"}],
                "issued": {"date-parts": [[self.rng.choice([2004, 2005])]]},
            }
            for doi in DOIS
        ]
        self.site.write({"dois.json": json.dumps(items)})

    def move_pages(self):
        self.rng.shuffle(self.pages)
        self.write_index()

    def delete_page(self):
        if len(self.pages) > len(FIXED) + 1:
            self.pages.remove(name := self.own_page())
            (self.site.root / f"{name}.rst").unlink()
            self.write_index()

    def edit_entry(self):
        key = self.rng.choice([*KEYS, "extra"])
        self.entries[key] = self.rng.choice([self.entry(key), self.entry(key), ""])
        self.site.write({"refs.bib": "".join(self.entries.values())})

    def edit_python(self):
        tag, field = self.rng.choice(["em", "strong"]), self.rng.choice(["title", "year"])
        self.site.code = PYTHON.format(tag=tag, field=field)

    def edit_bst(self):
        program = (DATA / "tiny.bst").read_text(encoding="utf-8")
        self.site.write(
            {"own.bst": program.replace("title", self.rng.choice(["title", "journal"]))}
        )

    def change_setting(self):
        name = self.rng.choice([*SETTINGS, "bibtex_default_style"])
        self.site.conf[name] = self.rng.choice(SETTINGS[name])

    def damage_cache(self):
        for path in self.site.root.glob("_build/doctrees/natstyle-*"):
            if self.rng.random() < 0.3:
                path.write_bytes(path.read_bytes()[:-9])

    def interrupt(self):
        """An edit to an entry is built in part, and then undone."""
        entries, event = dict(self.entries), self.rng.choice(["source-read", "doctree-resolved"])
        calls = iter(range(self.rng.randrange(4), -1, -1))

        def stop(*arguments):
            if not next(calls):
                raise KeyboardInterrupt

        self.edit_entry()
        with suppress(KeyboardInterrupt):
            self.site.build(
                builder=self.rng.choice(BUILDERS), prepare=lambda app: app.connect(event, stop)
            )
        self.entries = entries
        self.site.write({"refs.bib": "".join(entries.values())})

    def edit(self):
        rare = [self.add_page, self.move_pages, self.delete_page, self.edit_python, self.edit_bst]
        rare += [self.damage_cache, self.edit_prose, self.edit_markdown, self.edit_doi_file]
        common = [
            self.edit_page,
            self.edit_entry,
            self.change_setting,
            self.interrupt,
            self.add_citation,
        ]
        edit = self.rng.choice([*rare, *common, *common])
        edit()
        return edit.__name__


@pytest.fixture
def resolver():
    """An address at which nothing answers. The DOI file has every DOI, so none is asked for."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{unused.getsockname()[1]}/"


def output(build):
    paths = (path for path in build.out.rglob("*") if path.suffix in (".html", ".txt", ".tex"))
    return {str(path.relative_to(build.out)): path.read_text("utf-8") for path in paths}


def own_warnings(build):
    """Those of the footnote roles come only when their page is read, as with any role."""
    ours = (line for line in build.warnings if "[natstyle." in line or "[bibtex." in line)
    return sorted(line for line in ours if "key_not_found" not in line or "did you mean" in line)


@pytest.mark.parametrize("seed", range(int(os.environ.get("NATSTYLE_SEEDS", len(STYLES)))))
def test_a_rebuild_equals_a_clean_build(site, seed, resolver):
    editor, story = Editor(site, seed, resolver), []
    site.build()
    for _ in range(int(os.environ.get("NATSTYLE_STEPS", 3))):
        builder = editor.rng.choice(BUILDERS)
        story.append((editor.edit(), builder))
        shutil.rmtree(site.root / "_clean", ignore_errors=True)
        rebuilt, clean = site.build(builder=builder), site.build(builder=builder, out="_clean")
        pages = output(rebuilt)
        for name, text in output(clean).items():
            assert pages[name] == text, (name, story)
        assert set(own_warnings(rebuilt)) == set(own_warnings(clean)), story


@pytest.mark.parametrize("style", ["unsrtnat", "unsrt"])
def test_a_parallel_build_gives_the_same_bytes(site, style, resolver):
    Editor(site, 0, resolver)
    serial = site.build(bibtex_default_style=style, natstyle_backrefs=True)
    parallel = site.build(out="_parallel", jobs=2)
    assert output(parallel) == output(serial)
    index = "searchindex.js"
    assert Path(parallel.out, index).read_bytes() == Path(serial.out, index).read_bytes()
