"""What HTML needs beyond plain nodes: the stylesheet, the dash, and MathJax."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.writers.html5 import HTML5Translator

from ..project import project_of
from . import headings, signs
from .nodes import RepeatedNames


def _visit_repeated_names(translator: HTML5Translator, node: RepeatedNames) -> None:
    names = " ".join(node["authors"].split())
    attributes: dict[str, Any] = {"title": names, "role": "img", "aria-label": names}
    translator.body.append(
        translator.starttag(node, "span", "", CLASS="natstyle-bysame", **attributes)
    )


def _depart_repeated_names(translator: HTML5Translator, node: RepeatedNames) -> None:
    translator.body.append("</span>")


def _add_static_files(app: Sphinx, config: Config) -> None:
    # First, so that a project's own file of the same name replaces it.
    config.html_static_path = [str(Path(__file__).parent / "static"), *config.html_static_path]


def _draw_signs(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format == "html":
        signs.draw(doctree, is_ours=False)


def _has_styled_headings(app: Sphinx) -> bool:
    """Any page's sidebar may show a heading that cites."""
    return project_of(app.env).has_styled_headings or headings.have_signs(app.env)


def _prepare_page(
    app: Sphinx,
    pagename: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    body = context.get("body", "")
    is_index = pagename.startswith("genindex") and app.builder.name not in ("json", "pickle")
    has_signs = is_index and signs.draw_in_index(context)
    if has_signs or "natstyle-" in body or _has_styled_headings(app):
        app.add_css_file("natstyle.css")
    # Before Sphinx 8.2, a page got MathJax only for the formulas that it had when it was read.
    has_equations = app.env.domaindata["math"].get("has_equations", {})
    if has_equations.get(pagename) is False and 'class="math' in body:
        has_equations[pagename] = context["natstyle_has_math"] = True


def _restore_equations(
    app: Sphinx,
    pagename: str,
    template: str,
    context: dict[str, Any],
    doctree: nodes.document | None,
) -> None:
    if context.pop("natstyle_has_math", False):
        app.env.domaindata["math"]["has_equations"][pagename] = False


def setup(app: Sphinx) -> None:
    app.add_node(RepeatedNames, html=(_visit_repeated_names, _depart_repeated_names))
    app.connect("config-inited", _add_static_files)
    app.connect("doctree-resolved", _draw_signs, priority=950)  # After the last placing.
    app.connect("html-page-context", _prepare_page, priority=400)
    app.connect("html-page-context", _restore_equations, priority=600)
