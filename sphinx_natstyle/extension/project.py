"""All that one build works with: settings, database, styles, pages' records and the site."""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, cast

from docutils.nodes import make_id
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError, ExtensionError

from ..compat.filters import passes_filter
from ..compat.reference_styles import ReferenceStyleWriter, reference_style
from ..database.store import Database
from ..digests import digest
from ..lists import ListStyle
from ..problems import Problem, SettingError
from ..site.inputs import Inputs, Options
from ..site.outline import Outline
from ..site.records import Page
from ..site.resolving import Site
from ..styles.base import StyleError
from ..styles.sources import Sources
from . import log
from .kept.bibfiles import open_bibfiles
from .kept.cache import CacheFile
from .kept.lists import KeptLists
from .reading.marks import marks_of
from .settings import read_settings
from .style_lookup import StyleLookup, UnknownStyleError


class Project:
    def __init__(self, app: Sphinx) -> None:
        self._env, self._tags, self.builder = app.env, app.tags, app.builder
        config, folder, doctrees = app.config, Path(app.confdir or app.srcdir), Path(app.doctreedir)
        self.pages: dict[str, Page] = app.env.domaindata["cite"]["pages"]
        self.settings = settings = read_settings(config, folder)
        self.paths: Sequence[Path] = settings.bibfiles
        try:
            files = open_bibfiles(self.paths, settings.encoding, CacheFile(doctrees, "database"))
        except SettingError as error:
            raise ExtensionError(str(error)) from None
        self.database = Database(files.blocks)
        sources = Sources(self.database, settings.natbib, settings.aliases, settings.macros)
        self.problems = [*files.problems, *sources.problems]
        self.digest = digest([files.digest, settings.natbib, settings.macros])
        """Of all but the style that the text of a list depends on."""
        self.kept_lists = KeptLists(CacheFile(doctrees, "lists"), self.digest)
        style = reference_style(config.bibtex_reference_style)
        self.family_writer = ReferenceStyleWriter(style, self.database)
        self._styles = StyleLookup(
            settings.catalogue, folder, sources, self.kept_lists.get, self.family_writer
        )
        self.style = cache(self._styles.forgiving)
        self.found_default_style = self._checked("bibtex_default_style")
        if config.bibtex_tooltips_style:
            self._checked("bibtex_tooltips_style")
        self.default_style = self.style(config.bibtex_default_style)

    def _checked(self, setting: str) -> ListStyle | None:
        name = self._env.config[setting]
        if not isinstance(name, str):
            raise ConfigError(f"{setting} must be a string, not {name!r}")
        try:
            return self._styles.find(name)
        except UnknownStyleError as error:
            raise ConfigError(f"{setting}: {error}") from None
        except StyleError as error:
            # Sphinx would print a traceback for an exception, though the fault is the file's.
            self.problems.append(error.problem)
            return None

    @cached_property
    def site(self) -> Site:
        env, config = self._env, self._env.config
        conditions = {condition for page in self.pages.values() for condition in page.conditions}
        options = Options(
            config.bibtex_default_style,
            bool(config.bibtex_tooltips),
            config.bibtex_tooltips_style,
            bool(config.natstyle_backrefs),
            config.bibtex_cite_id,
            is_one_page=self.builder.name == "singlehtml",
            false_conditions=tuple(sorted(filter(self._is_false, conditions))),
        )
        family_writer = self.family_writer if self.settings.has_reference_style else None
        filter_ = partial(passes_filter, self.database)
        inputs = Inputs(options, self.database, self.style, filter_, make_id, family_writer)
        return Site(
            self.pages, Outline(config.root_doc, env.toctree_includes, env.found_docs), inputs
        )

    def _is_false(self, condition: str) -> bool:
        try:
            return not self._tags.eval_condition(condition)
        except Exception:  # Sphinx reports the faulty expression, and keeps its content.
            return False

    def read_under(self, page: Page) -> str:
        """A digest of what reading the page took from outside its source."""
        automatic = (each for each in page.lists if each.first_automatic_id is not None)
        counts = [len(self.database.keys_in(each.bibfiles)) for each in automatic]
        footnotes = page.footnote_keys and (self.digest, self.default_style.digest)
        return digest([self._bibtex_settings, counts, footnotes])

    @cached_property
    def _bibtex_settings(self) -> str:
        """These shape a page as it is read, but Sphinx does not read it again when they change."""
        return digest([each[:2] for each in self._env.config if each.name.startswith("bibtex_")])

    def note_footnote(self, keys: Iterable[str]) -> None:
        marks_of(self._env).footnote_keys.update(dict.fromkeys(keys))

    def report(self, problems: Iterable[Problem]) -> None:
        log.report(problems)


def project_of(env: BuildEnvironment) -> Project:
    return cast("Project", cast("Any", env.get_domain("cite")).project)
