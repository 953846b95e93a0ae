"""The steps of a build, in the order in which Sphinx calls for them."""

from collections.abc import Iterable, Iterator
from functools import partial

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError

from ..compat.sphinxcontrib import hooks, takeover
from ..diagnostics import BuildWarning, StyleError
from ..digests import digest
from ..lists import ListRequest
from .cache.fingerprints import Fingerprints
from .domain import CiteDomain, domain_of
from .project import Project, project_of
from .reading.dependencies import dependency_digest
from .reading.directives import BibliographyDirective
from .reading.roles import CITE_ROLES, DomainCiteRole
from .writing import headings, index, placing
from .writing.tree import joins_pages


class Build:
    def __init__(self) -> None:
        self._bypassed: list[BuildWarning] = []
        self._fingerprints: Fingerprints | None = None
        self._is_writing = False

    def install(self, app: Sphinx, config: Config) -> None:
        cite_roles = dict.fromkeys(("", *CITE_ROLES), DomainCiteRole())
        self._bypassed += takeover.install(app, CiteDomain, BibliographyDirective, cite_roles)

    def offer_project(self, app: Sphinx) -> None:
        domain_of(app.env).open_project = partial(Project, app)

    def check_settings(self, app: Sphinx) -> None:
        project = project_of(app.env)
        if project.settings.has_reference_style:
            domain_of(app.env).configured_reference_style  # noqa: B018
        for setting in ("bibtex_default_style", "bibtex_tooltips_style"):
            if name := app.config[setting]:
                inputs = ["style warnings", name, project.style_files(name)]
                project.report(
                    project.lookup_cache.get(inputs, partial(_style_warnings, project, setting))
                )
        project.report(project.database_warnings())

    def pages_to_read(
        self, app: Sphinx, env: BuildEnvironment, *changes: set[str]
    ) -> Iterable[str]:
        project, before = project_of(env), domain_of(env).data["dependency_digests"]
        project.take_edits()
        return [
            name
            for name, page in project.pages.items()
            if before[name] != dependency_digest(project, page)
        ]

    def start_reading(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        project_of(env).take_edits()
        project_of(env).is_reading = True

    def stop_reading(self, app: Sphinx, env: BuildEnvironment) -> None:
        project = project_of(env)
        project.is_reading = self._is_writing = False
        project.take_edits()
        project.forget_site()

    def pages_to_write(self, app: Sphinx, env: BuildEnvironment) -> Iterable[str]:
        project, data = project_of(env), domain_of(env).data
        project.take_edits()
        # Any page may show another's headings, in its sidebar or in a reference.
        shared = headings.update(env, project.pages, project.views)
        index.update(env, data["index_entries"], project.pages, project.views)
        project.report([*self._bypassed, *hooks.patches()])
        project.report([*project.located_warnings(), *_footnote_warnings(project)])
        project.list_cache.save()
        project.lookup_cache.save()
        digests, dependencies = project.resolved.digests, data["dependency_digests"]
        current = {n: shared + digests.get(n, "") + dependencies.get(n, "") for n in env.found_docs}
        output = digest([app.builder.name, str(app.outdir)])
        answer = partial(placing.answer, project)
        self._fingerprints = Fingerprints(
            project.cache, output, current, project.site_inputs, answer
        )
        return self._fingerprints.outdated()

    def start_writing(self, app: Sphinx, builder: Builder) -> None:
        self._is_writing = True

    def finish_page(self, app: Sphinx, doctree: nodes.document, docname: str) -> None:
        questions = domain_of(app.env).placing.finish(doctree, docname, self._is_writing)
        if self._fingerprints and questions is not None:
            if joins_pages(app.builder):
                for name in app.env.found_docs:
                    self._fingerprints.note_written(name, ())
            else:
                self._fingerprints.note_written(docname, questions)

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        if self._fingerprints and not error:
            self._fingerprints.save()
        self._fingerprints = None
        project = project_of(app.env)
        if not error:
            project.report(domain_of(app.env).ignored_changes())
            if project.take_edits():
                project.report([hooks.bypassed("an edit to bibdata after the pages were read")])
        project.report.forget()


def _style_warnings(project: Project, setting: str) -> list[BuildWarning]:
    """A faulty file is no exception, for which Sphinx would print a traceback."""
    from .style_lookup import UnknownStyleError

    try:
        project.styles.find(project.env.config[setting])
    except UnknownStyleError as error:
        raise ConfigError(f"{setting}: {error}") from None
    except StyleError as error:
        return [error.warning]
    return []


def _footnote_warnings(project: Project) -> Iterator[BuildWarning]:
    """Footnotes are made as a page is read, but what is wrong with them is said at every build."""
    name = project.env.config.bibtex_default_style

    def find(cited_as: str) -> list[BuildWarning]:
        key = project.database.find(cited_as)
        return list(project.default_style.make_list(ListRequest([key])).warnings) if key else []

    for page in project.pages.values():
        for cited_as, source, line in page.footnotes:
            inputs = ["footnote warnings", cited_as, project.style_files(name)]
            is_cacheable = project.is_cacheable(name)
            found = (
                project.lookup_cache.get(inputs, partial(find, cited_as))
                if is_cacheable
                else find(cited_as)
            )
            yield from (warning.placed(source, line) for warning in found)


def setup(app: Sphinx) -> None:
    build = Build()
    app.connect("config-inited", build.install, priority=900)
    app.connect("builder-inited", build.offer_project, priority=0)
    app.connect("builder-inited", build.check_settings)
    app.connect("env-get-outdated", build.pages_to_read, priority=900)
    app.connect("env-before-read-docs", build.start_reading, priority=999)
    app.connect("env-updated", build.stop_reading, priority=0)
    app.connect("env-updated", build.pages_to_write)
    app.connect("write-started", build.start_writing)
    app.connect("doctree-resolved", build.finish_page, priority=900)
    app.connect("build-finished", build.finish)
