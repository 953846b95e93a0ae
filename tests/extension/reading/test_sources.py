"""Citations in every place that a source can hold one."""

import sys

import pytest
from support import LIST, page

CITED = "Abel and Zorn (1985)"


def test_myst(site):
    source = "# Title\n\n{citep}`*[see][p. 2]jon90, two85` {Citet}`rob98`\n"
    source += "{cite:t}`two85`\nand {citet}`nokey`\n\n```{bibliography}\n```\n"
    site.write({"index.md": source})
    build = site.build(extensions=["myst_parser", "sphinx_natstyle"])
    assert build.citations() == [
        "(see Jones, Baker and Williams, 1990; Abel and Zorn, 1985, p. 2)",
        "Della Robbia (1998)",
        CITED,
        "?",
    ]
    (warning,) = build.warnings
    assert warning.startswith("index.md:5: ")


MODULE = '''
"""Module, after :citet:`two85`.

.. bibliography::
   :scope: section
"""

class Gauge:
    """After :citet:`lee-a`.

    References
    ----------
    .. bibliography::
       :scope: section
    """

    def read(self, hour):
        """Reads.

        Args:
            hour: As in :citet:`lee-b`.

        References:
            .. bibliography::
               :scope: section
        """
'''


def test_each_docstring_is_a_section(site, monkeypatch):
    site.write({"gauges.py": MODULE})
    monkeypatch.syspath_prepend(site.root)
    monkeypatch.delitem(sys.modules, "gauges", raising=False)
    extensions = ["sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_natstyle"]
    build = site.build(page("API", ".. automodule:: gauges\n   :members:"), extensions=extensions)
    assert build.warnings == []
    assert build.keys() == ["two85", "lee-a", "lee-b"]
    assert build.citations() == [CITED, "Lee (1990)", "Lee (1990)"]


@pytest.mark.parametrize("role", ["citet", "cite:t"])
def test_a_heading_reaches_the_title_the_toctree_and_references(site, role):
    heading = page(
        f"On :{role}:`two85`", f".. contents::\n   :local:\n\nMore :{role}:`two85`\n{'-' * 30}"
    )
    site.write({"a": ".. _label:\n\n" + heading})
    build = site.build(page("Index", ":ref:`label`, :doc:`a`\n" + LIST, "a"))
    assert build.warnings == []
    assert build.texts("title", "a")[0].startswith(f"On {CITED}")
    assert build.texts(".toctree-wrapper a") == [f"On {CITED}", f"More {CITED}"]
    assert build.texts(".std-ref, .doc") == [f"On {CITED}"] * 2
    assert build.texts(".contents a", "a") == [f"More {CITED}"]
    assert build.html("a").select("a a") == []


@pytest.mark.parametrize("role", ["citet", "cite:t"])
@pytest.mark.parametrize(
    "source",
    [
        ".. figure:: https://example.org/a.png\n\n   Caption CITE",
        ".. list-table:: Table\n\n   * - CITE",
        ".. table:: Caption CITE\n\n   = =\n   a b\n   = =",
        "Text [#]_\n\n.. [#] CITE",
        "|x|\n\n.. |x| replace:: CITE\n.. |unused| replace:: :citet:`rob98` :cite:t:`rob98`",
        ".. include:: _part.rst",
        ".. note:: CITE",
        "CITE\n   Definition.",
    ],
)
def test_places(site, source, role):
    cite = f":{role}:`two85`"
    site.write({"_part.rst": cite})
    build = site.build(source.replace("CITE", cite) + "\n" + LIST)
    assert (build.warnings, build.citations(), build.keys()) == ([], [CITED], ["two85"])
    assert build.links() == ["#cite-two85"]


def test_a_warning_names_the_included_file_from_any_folder(site, monkeypatch):
    monkeypatch.chdir(site.root.parent)
    site.write({"_part.rst": "Text.\n\n:citet:`nokey`\n\n.. bibliography::\n\n   nokey\n"})
    warnings = site.build(".. include:: _part.rst").warnings
    assert sorted(each.partition(" ")[0] for each in warnings) == ["_part.rst:3:", "_part.rst:5:"]


def test_a_copy_on_another_page_links_from_there(site):
    site.write({"sub/a": page("A", ".. todo:: Read :citet:`two85`.\n" + LIST)})
    conf = {"extensions": ["sphinx.ext.todo", "sphinx_natstyle"], "todo_include_todos": True}
    assert site.build(page("Index", ".. todolist::", "sub/a"), **conf).links() == [
        "sub/a.html#cite-two85"
    ]


def test_a_translated_page(site):
    po = """
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\n"

msgid "See :citep:`[p.~2]{two85}` and :cite:t:`rob98`."
msgstr "Siehe :cite:t:`rob98` und :citep:`[S.~2]{two85}`."
"""
    site.write({"locales/de/LC_MESSAGES/index.po": po})
    build = site.build(
        "See :citep:`[p.~2]{two85}` and :cite:t:`rob98`.\n" + LIST,
        language="de",
        bibtex_default_style="unsrtnat",
        natstyle_options=["numbers"],
    )
    assert build.warnings == []
    assert build.texts(".body > p") == ["Siehe della Robbia [1] und [2, S. 2]."]
