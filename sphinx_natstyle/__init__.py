"""natbib's citations and BibTeX's reference lists for Sphinx."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

__all__ = ["setup"]


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported late, so that the pybtex plugins load without Sphinx.
    from .extension import register

    return register(app)
