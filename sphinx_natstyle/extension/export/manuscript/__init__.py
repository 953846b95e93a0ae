"""With `natstyle_latex`, the .tex file has a package's own commands, and BibTeX makes the list."""

from typing import Any

from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform


class ManuscriptTransform(SphinxPostTransform):
    default_priority = 4  # Before our own text takes the citations' places.
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        # Sphinx names the tree of a whole PDF, and none of the fragments that it also resolves.
        if self.config.natstyle_latex and "docname" in self.document:
            from .document import write_manuscript

            write_manuscript(self.document, self.env)


def setup(app: Sphinx) -> None:
    app.add_post_transform(ManuscriptTransform)
