"""sphinxcontrib-bibtex's footnote citations, with any of our styles."""

from types import SimpleNamespace
from typing import Any

from pybtex.plugin import Plugin
from pybtex.style import FormattedEntry
from sphinx.application import Sphinx

from ..compat.bridge import to_richtext
from ..natbib.inner import as_text
from . import upstream
from .domain import FOOTNOTE_KEYS, library_of
from .formatting import Formatter
from .library import Library
from .log import absolute, report
from .roles import HAS_MARKS, RoleResult
from .upstream_nodes import unlink_unsafe_addresses


class FootnoteRole(upstream.FootCiteRole):
    @property
    def config(self) -> Any:
        """The role asks pybtex for the default style, and pybtex takes a class as a name."""
        place = self.get_source_info()
        return SimpleNamespace(bibtex_default_style=_footnote_style(library_of(self.env), place))

    def run(self) -> RoleResult:
        temp_data, database = self.env.temp_data, library_of(self.env).database
        keys = filter(None, (database.find(key.strip()) for key in self.text.split(",")))
        temp_data[HAS_MARKS] = True
        temp_data[FOOTNOTE_KEYS] = dict.fromkeys([*(temp_data.get(FOOTNOTE_KEYS) or ()), *keys])
        result = super().run()
        unlink_unsafe_addresses(temp_data["bibtex_foot_bibliography"])
        return result


def _footnote_style(library: Library, place: tuple[Any, Any]) -> type:
    class FootnoteStyle(Plugin):  # type: ignore[misc]
        """Each entry is a list of one, so it has no dash and no letter."""

        def format_entry(self, label: str, entry: Any) -> Any:
            formatter = Formatter(library)
            formatted = formatter.format(library.default_style, [entry.key])
            report(
                p._replace(source=absolute(place[0]), line=place[1])
                for p in formatted.problems
                if not p.source
            )
            if formatted.pybtex_items:
                text = formatted.pybtex_items[entry.key].formatted.text
            else:
                body = formatted.references[entry.key].body if formatted.keys else ()
                citer = library.citer(formatted.punctuation)
                text = to_richtext(as_text(body, citer, formatter.unlisted))
            return FormattedEntry(entry.key, text, label)

    return FootnoteStyle


class FootnoteDomain(upstream.BibtexFootDomain):
    roles = dict.fromkeys(upstream.BibtexFootDomain.roles, FootnoteRole())


def setup(app: Sphinx) -> None:
    app.add_domain(FootnoteDomain, override=True)
    app.add_role("footcite", FootnoteRole(), override=True)
