"""sphinxcontrib-bibtex's footnote citations, with any of our styles."""

from types import SimpleNamespace
from typing import Any, cast

from docutils import nodes
from pybtex.plugin import Plugin
from pybtex.richtext import Text
from pybtex.style import FormattedEntry
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.foot_domain import BibtexFootDomain
from sphinxcontrib.bibtex.foot_roles import FootCiteRole

from ..lists import ListRequest
from .domain import CompatibleDomain, Host
from .markup import unlink_unsafe_addresses
from .pybtex_lists import pybtex_item


class FootnoteRole(FootCiteRole):
    @property
    def _host(self) -> Host:
        return cast("CompatibleDomain", self.env.get_domain("cite")).project

    @property
    def config(self) -> Any:
        """The role asks pybtex for the default style, and pybtex takes a class as a name."""
        return SimpleNamespace(bibtex_default_style=_style(self._host, *self.get_source_info()))

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        find = self._host.database.find
        self._host.note_footnote(filter(None, (find(key.strip()) for key in self.text.split(","))))
        result = super().run()
        unlink_unsafe_addresses(self.env.temp_data["bibtex_foot_bibliography"])
        return result


def _style(host: Host, source: Any, line: Any) -> type:
    class FootnoteStyle(Plugin):  # type: ignore[misc]
        """Each entry is a list of one, so it has no dash and no letter."""

        def format_entry(self, label: str, entry: Any) -> Any:
            alone = host.default_style.make_list(ListRequest([entry.key]))
            host.report(
                p._replace(source=source, line=line) for p in alone.problems if not p.source
            )
            text = pybtex_item(alone, entry.key, host.database).formatted.text if alone.keys else ""
            return FormattedEntry(entry.key, text or Text(), label)

    return FootnoteStyle


class FootnoteDomain(BibtexFootDomain):
    roles = dict.fromkeys(BibtexFootDomain.roles, FootnoteRole())


def setup(app: Sphinx) -> None:
    app.add_domain(FootnoteDomain, override=True)
    app.add_role("footcite", FootnoteRole(), override=True)
