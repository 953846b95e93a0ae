"""The `bibliography` directive's node, options and ids, as sphinxcontrib-bibtex has them."""

import ast

from docutils import nodes
from sphinxcontrib.bibtex.bibfile import _make_ids
from sphinxcontrib.bibtex.directives import BibliographyDirective
from sphinxcontrib.bibtex.nodes import bibliography

from ..site.anchors import AUTOMATIC_ID


class CompatibleDirective(BibliographyDirective):
    def filter_text(self) -> str:
        return ast.unparse(self._get_filter())

    def list_node(self) -> nodes.Element:
        env, document = self.env, self.state.document
        count = (env.temp_data.get("bibtex_bibliography_count") or 0) + 1
        env.temp_data["bibtex_bibliography_count"] = count
        raw_id = env.config.bibtex_bibliography_id.format(bibliography_count=count)
        ids = _make_ids(env.docname, self.lineno, set(document.ids), raw_id) if raw_id else []
        node = bibliography("", docname=env.docname, ids=ids)
        document.note_explicit_target(node, node)
        return node

    def set_ids_aside(self, count: int) -> int:
        """Skips the ids that a node for every entry would take; gives the number before them."""
        document = self.state.document
        before = document.id_counter["id"]
        last = before + count
        for number in sorted(int(id_[2:]) for id_ in document.ids if AUTOMATIC_ID.fullmatch(id_)):
            if before < number <= last:
                last += 1
        document.id_counter["id"] = last
        return before
