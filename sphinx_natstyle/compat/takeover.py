"""Loads sphinxcontrib-bibtex, less its reading of the database and its making of lists."""

from sphinx.application import Sphinx
from sphinxcontrib import bibtex
from sphinxcontrib.bibtex.transforms import BibliographyTransform

from . import footnotes


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinxcontrib.bibtex")
    for listener in app.events.listeners["builder-inited"]:
        if listener.handler is bibtex.builder_inited_cite:
            app.disconnect(listener.id)
            break
    app.registry.post_transforms.remove(BibliographyTransform)
    footnotes.setup(app)
