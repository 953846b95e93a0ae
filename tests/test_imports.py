"""Imports flow one way."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import sphinx_natstyle

PACKAGE = Path(sphinx_natstyle.__file__).parent
LAYERS = [
    "limits",
    "problems",
    "digests",
    "data",
    "tex",
    "reference",
    "docutils_nodes",
    "database",
    "natbib",
    "lists",
    "styles",
    "csl",
    "site",
    "compat",
    "extension",
]
MODULES = {
    ".".join(p.relative_to(PACKAGE.parent).with_suffix("").parts): p for p in PACKAGE.rglob("*.py")
}


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield base
            yield from (f"{base}.{alias.name}" for alias in node.names)


GRAPH = {module: set(imports(module)) for module in MODULES if module != "sphinx_natstyle.__init__"}


def importers_of(package):
    return {
        module for module, names in GRAPH.items() if package in {n.split(".")[0] for n in names}
    }


def test_no_layer_imports_a_later_one():
    def rank(name):
        return LAYERS.index(name.split(".")[1])

    ours = [
        (module, n)
        for module, names in GRAPH.items()
        for n in names
        if n.startswith("sphinx_natstyle.")
    ]
    assert [(module, name) for module, name in ours if rank(name) > rank(module)] == []


def test_there_is_no_circle():
    assert set(MODULES) - set(TopologicalSorter(GRAPH).static_order()) == {
        "sphinx_natstyle.__init__"
    }


def test_only_the_extension_imports_sphinx():
    assert {module.split(".")[1] for module in importers_of("sphinx")} == {"extension"}


def test_two_modules_touch_sphinxcontrib_bibtex():
    names = {module.rpartition(".")[2] for module in importers_of("sphinxcontrib")}
    assert names == {"upstream", "upstream_nodes"}
