"""All that one build works with: settings, database, styles, pages' records and the site.

Each part is made, and its code imported, when it is first asked for, and a rebuild that changes no
citation asks for almost none.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from docutils.nodes import make_id
from sphinx.application import Sphinx
from sphinx.builders.singlehtml import SingleFileHTMLBuilder
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

from ..compat.domain import CompatibleDomain
from ..compat.own_styles import is_stock
from ..digests import digest, file_digest
from ..lists import ListStyle, Rules
from ..problems import Problem, SettingError
from ..site.inputs import Inputs, Options
from ..site.outline import Outline
from ..site.records import NEVER, Page
from ..site.views import PageView
from ..tex import rich
from .kept import views as kept_views
from .kept.bibfiles import Bibfiles
from .kept.cache import CacheFolder, Memo
from .kept.code import code_digest
from .log import Reporter
from .settings import read_settings

if TYPE_CHECKING:
    from ..database.store import Database
    from ..site.resolving import Site
    from ..styles.sources import Sources
    from .style_lookup import StyleLookup

_MAY_BE_THE_KEYS_FAULT = ("natstyle.malformed_role", "bibtex.key_not_found")


class Project:
    def __init__(self, app: Sphinx) -> None:
        self.env, self.builder, self._tags = app.env, app.builder, app.tags
        self._domain = cast("CompatibleDomain", app.env.get_domain("cite"))
        self._folder = Path(app.confdir or app.srcdir)
        self.pages: dict[str, Page] = self._domain.data["pages"]
        self.is_reading = False
        self.report = Reporter(app)
        self.settings = read_settings(app.config, self._folder)
        self.paths: Sequence[Path] = self.settings.bibfiles
        self.cache = CacheFolder(Path(app.doctreedir), self._domain.data["owner"])
        try:
            self._files = Bibfiles(self.paths, self.settings.encoding, self.cache)
        except SettingError as error:
            raise ExtensionError(str(error)) from None
        self.code = code_digest(self._folder)
        self._edits: Mapping[str, Any] = {}
        self.facts = Memo(self.cache, "facts", lambda: self._common_inputs)
        """Small answers that would take the database or a style to work out."""
        self.lists = Memo(self.cache, "lists", lambda: self._common_inputs)

    @cached_property
    def _common_inputs(self) -> str:
        return digest([self.code, self.settings.digest, self._files.digest, self._edits])

    def _forget(self, *parts: str) -> None:
        for part in parts:
            vars(self).pop(part, None)

    # The database.

    @cached_property
    def unedited_database(self) -> "Database":
        from ..database.store import Database

        return Database(self._files.contents.blocks)

    @cached_property
    def database(self) -> "Database":
        if not self._edits:
            return self.unedited_database
        from ..compat.bibdata import EditedDatabase

        return EditedDatabase(self._files.contents.blocks, self._edits)

    def take_edits(self) -> bool:
        """Those that other extensions have made to the entries. Tells whether any is new."""
        edits = self._domain.entry_edits()
        if edits == self._edits:
            return False
        self._edits = edits
        self._forget("database", "_common_inputs")
        self.forget_site()
        return True

    def entry_count(self, bibfiles: tuple[str, ...] | None) -> int:
        return self.facts.get(["count", bibfiles], lambda: len(self.database.keys_in(bibfiles)))

    def database_problems(self) -> list[Problem]:
        """Those that belong to no entry."""
        return self.facts.get(
            "problems", lambda: [*self._files.contents.problems, *self._sources.problems]
        )

    # The styles.

    @cached_property
    def _sources(self) -> "Sources":
        from ..styles.sources import Sources

        settings = self.settings
        return Sources(lambda: self.database, settings.natbib, settings.aliases, settings.macros)

    @cached_property
    def _family_writer(self) -> Any:
        from ..compat.reference_styles import ReferenceStyleWriter

        return ReferenceStyleWriter(lambda: self._domain.reference_style, self._sources)

    @cached_property
    def styles(self) -> "StyleLookup":
        from .style_lookup import StyleLookup

        catalogue, sources = self.settings.catalogue, self._sources
        kept, language = self.lists.get, self.env.config.language
        return StyleLookup(catalogue, self._folder, sources, kept, self._family_writer, language)

    @property
    def default_style(self) -> ListStyle:
        return self.styles.forgiving(self.env.config.bibtex_default_style)

    def style_files(self, name: str) -> list[str | None]:
        """Digests of the project's files that may define the style, or the one that it names."""
        path = self._folder / name
        near = sorted(path.parent.glob("*.csl")) if path.suffix in ("", ".csl") else []
        return [file_digest(each) for each in (path, *near)]

    def rules_of(self, name: str) -> Rules:
        return self._style_facts(name)[0]

    def is_fixed(self, name: str) -> bool:
        """What the style prints follows from inputs that we can see, so it may be kept."""
        return self._style_facts(name)[1]

    def _style_facts(self, name: str) -> tuple[Rules, bool]:
        def find() -> tuple[Rules, bool]:
            style = self.styles.forgiving(name)
            return style.rules, style.digest is not None

        return self.facts.get(["style", name, self.style_files(name)], find)

    # The site.

    def forget_site(self) -> None:
        self._forget(
            "site",
            "site_inputs",
            "outcome",
            "_options",
            "_outline",
            "_has_key_prefixes",
            "has_styled_headings",
        )

    @cached_property
    def _outline(self) -> Outline:
        return Outline(self.env.config.root_doc, self.env.toctree_includes, self.env.found_docs)

    @cached_property
    def _options(self) -> Options:
        config = self.env.config
        conditions = {condition for page in self.pages.values() for condition in page.conditions}
        return Options(
            config.bibtex_default_style,
            bool(config.bibtex_tooltips),
            config.bibtex_tooltips_style,
            bool(config.natstyle_backrefs),
            config.bibtex_cite_id,
            is_one_page=isinstance(self.builder, SingleFileHTMLBuilder),
            false_conditions=(NEVER, *sorted(filter(self._is_false, conditions))),
            cards=bool(config.natstyle_cards),
            shortcites=tuple(sorted(config.natstyle_shortcites)),
            language=config.language or "en",
        )

    def _is_false(self, condition: str) -> bool:
        try:
            return not self._tags.eval_condition(condition)
        except Exception:  # Sphinx reports the faulty expression, and keeps its content.
            return False

    @cached_property
    def site(self) -> "Site":
        from ..compat.filters import passes_filter
        from ..site.resolving import Site

        is_chosen = self.settings.has_reference_style or self._domain.has_other_reference_style
        inputs = Inputs(
            self._options,
            self.database,
            self.styles.forgiving,
            partial(passes_filter, self.database),
            make_id,
            self._family_writer if is_chosen else None,
        )
        return Site(self.pages, self._outline, inputs)

    @cached_property
    def site_inputs(self) -> str | None:
        """A digest of all that the site depends on; None if someone's own Python has a part."""
        options, domain = self._options, self._domain
        names = {each.style for page in self.pages.values() for each in page.lists}
        names |= {options.default_style, options.tooltip_style or options.default_style}
        is_stock_look = not self.settings.has_reference_style or is_stock(
            type(domain.reference_style)
        )
        if domain.has_other_reference_style or not (
            is_stock_look and all(map(self.is_fixed, names))
        ):
            return None
        styles = [(name, self.style_files(name)) for name in sorted(names)]
        pages = sorted(domain.data["digests"].items())
        return digest([self._common_inputs, options, styles, pages, self._outline.shape])

    @cached_property
    def outcome(self) -> kept_views.Outcome:
        inputs = self.site_inputs
        if kept := inputs and kept_views.load(self.cache, inputs):
            return kept
        made = kept_views.outcome_of(self.site.views, self.site.findings)
        if inputs:
            kept_views.save(self.cache, inputs, made)
        return made

    @property
    def views(self) -> Mapping[str, PageView]:
        return self.outcome.views

    def is_listed(self, cited_as: str, docname: str) -> bool:
        # Most of what `:any:` asks about is no key at all, and needs no resolving of the site.
        is_known = self._has_key_prefixes or self.database.find(cited_as)
        return bool(is_known and self.site.nearest.find(cited_as, docname, ()))

    @cached_property
    def _has_key_prefixes(self) -> bool:
        return any(each.keyprefix for page in self.pages.values() for each in page.lists)

    @cached_property
    def has_styled_headings(self) -> bool:
        """A citation in a heading, which any sidebar may show, needs the stylesheet."""
        return any(
            span.font & rich.SMALLCAPS
            for docname, page in self.pages.items()
            for _, heading in page.headings
            for part in heading
            if isinstance(part, int)
            for span in self.views[docname].citations[part].text
        )

    def located_findings(self) -> Iterable[Problem]:
        for problem, (docname, number), is_at_list in self.outcome.findings:
            page = self.pages[docname]
            record = page.lists[number] if is_at_list else page.citations[number]
            yield problem.placed(record.source, record.line)
            if not is_at_list and problem.kind in _MAY_BE_THE_KEYS_FAULT:
                text = page.citations[number].text
                yield from self.facts.get(["key", text], partial(self._key_faults, text))

    def _key_faults(self, cited_as: str) -> list[Problem]:
        fault = self.database.why_uncitable(cited_as)
        return [fault] if fault else []


def project_of(env: BuildEnvironment) -> Project:
    return cast("Project", cast("Any", env.get_domain("cite")).project)
