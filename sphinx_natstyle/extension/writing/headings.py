"""Citations in headings, whose copies Sphinx keeps for toctrees, page titles and `:ref:`."""

from collections.abc import Mapping

from docutils import nodes
from sphinx.environment import BuildEnvironment

from ...digests import digest
from ...docutils_nodes import span_nodes
from ...site.records import Page
from ...site.views import PageView, heading_text
from ..reading.marks import MARK, marked
from .writer import close_up


def update(env: BuildEnvironment, pages: Mapping[str, Page], views: Mapping[str, PageView]) -> str:
    """Gives a digest of all the headings that cite, or nothing if there are none."""
    texts: dict[tuple[str, str], str | None] = {}
    for docname, page in pages.items():
        if page.headings:
            for copies in (env.tocs, env.titles, env.longtitles):
                _fill(copies[docname], views[docname])
        for id_, heading in page.headings:
            texts[docname, id_] = heading_text(heading, views[docname].citations)
    labels = env.domaindata["std"]["labels"]
    for name, (docname, id_, _) in list(labels.items()) if texts else ():
        if text := texts.get((docname, id_)):
            labels[name] = (docname, id_, text)
    return digest(sorted(texts.items())) if texts else ""


def _fill(copy: nodes.Element, view: PageView) -> None:
    for node in marked(copy):
        citation = view.citations[node[MARK].number]
        if not citation.markup:
            close_up(node, citation)
            node["classes"] = []
            node[:] = [child for span in citation.text for child in span_nodes(span)]
