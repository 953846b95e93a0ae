"""Examples that are built as the docs are, each as a project with its own conf.py."""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from sphinx_natstyle.extension.writing import entry_links

BIB = Path(__file__).parent.parent / "examples.bib"
_LINKS_FOLDER = Path(entry_links.__file__).parent
_COPY_WORDS: dict[str, Any] = {"data-copy": "Copy", "data-copied": "Copied"}
_START = """extensions = ["myst_parser", "sphinx_natstyle"] if {myst} else ["sphinx_natstyle"]
bibtex_bibfiles = ["refs.bib"]
"""


def _is_cff(database: str) -> bool:
    return database.startswith("cff-version")


def build(
    builder: str, output: str, conf: str, source: str, bib: str = "", myst: bool = False
) -> str:
    """Builds a one-page project, and returns one of its files. Any warning in it fails the docs."""
    files = {
        "conf.py": _START.format(myst=myst) + conf,
        "index.md" if myst else "index.rst": source,
        "CITATION.cff" if _is_cff(bib) else "refs.bib": bib or BIB.read_text(encoding="utf-8"),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        out = Path(folder, "_build")
        subprocess.run([sys.executable, "-m", "sphinx", "-qWb", builder, folder, out], check=True)
        return next(out.glob(output)).read_text(encoding="utf-8")


def build_example(conf: str, source: str, bib: str = "", myst: bool = False) -> str:
    """Returns the HTML of a one-page project."""
    return str(json.loads(build("json", "index.fjson", conf, source, bib, myst))["body"])


def code(text: str, language: str) -> nodes.literal_block:
    return nodes.literal_block(text, text, language=language)


def side_by_side(sources: list[nodes.literal_block], result: list[nodes.Node]) -> nodes.container:
    shown = nodes.container("", *result, classes=["live-result"])
    return nodes.container("", nodes.container("", *sources), shown, classes=["live"])


def example(
    directive: SphinxDirective, conf: str, source: str, bib: str = "", myst: bool = False
) -> nodes.container:
    directive.env.note_dependency(BIB)
    html = build_example(conf, source, bib, myst)
    # Each example has its own anchors, and its headings are not the page's.
    html = re.sub(r"<h\d>(.*?)<a class=.headerlink.*?</h\d>", r'<p class="rubric">\1</p>', html)
    html = re.sub(r'( id="| href="#)', rf"\g<1>live{directive.env.new_serialno('live')}-", html)
    bib_language = "yaml" if _is_cff(bib) else "bibtex"
    parts = ((conf, "python"), (bib, bib_language), (source, "text" if myst else "rst"))
    sources = [code(text, language) for text, language in parts if text]
    return side_by_side(sources, [nodes.raw("", html, format="html")])


class Live(SphinxDirective):
    """A page's source. Lines of conf.py and then a database may precede it, ended by `---`."""

    has_content = True
    option_spec: ClassVar[dict[str, Callable[[str], Any]]] = {"myst": directives.flag}

    def run(self) -> list[nodes.Node]:
        return [example(self, *_parts(self), myst="myst" in self.options)]


class Exported(SphinxDirective):
    """Like `live`, but shows the .bib file or the body of the .tex file that a builder writes."""

    has_content = True
    option_spec: ClassVar[dict[str, Callable[[str], Any]]] = {"builder": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(BIB)
        conf, source, bib = _parts(self)
        if self.options["builder"] == "bib":
            result = code(build("bib", "references.bib", conf, source, bib), "bibtex")
        else:
            tex = build("latex", "*.tex", conf, source, bib)
            body = tex.partition("\\sphinxAtStartPar\n")[2].partition("\\renewcommand{\\index")[0]
            result = code(body.strip(), "latex")
        sources = [code(*part) for part in ((conf, "python"), (source, "rst")) if part[0]]
        return [side_by_side(sources, [result])]


def _parts(directive: SphinxDirective) -> tuple[str, str, str]:
    """Returns the lines of conf.py, the page's source and the database."""
    *before, source = map(str.strip, re.split(r"(?m)^---$", "\n".join(directive.content)))
    conf, bib = [*before, "", ""][:2]
    return conf, source, bib


def _add_static_files(app: Sphinx) -> None:
    """The extension cannot tell that a page with ready-made HTML needs them."""
    app.add_css_file("natstyle.css")
    app.add_css_file("natstyle-links.css")
    app.add_js_file("natstyle-links.js", defer="defer", **_COPY_WORDS)
    app.config.html_static_path += map(str, _LINKS_FOLDER.glob("natstyle-links.*"))


def setup(app: Sphinx) -> ExtensionMetadata:
    app.add_directive("live", Live)
    app.add_directive("exported", Exported)
    app.connect("builder-inited", _add_static_files)
    return {"parallel_read_safe": True}
