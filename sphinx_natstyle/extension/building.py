"""The steps of a build, in the order in which Sphinx calls for them."""

from collections.abc import Iterable, Iterator
from weakref import WeakKeyDictionary

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..digests import digest
from ..lists import ListRequest
from ..problems import Problem
from . import log
from .domain import domain_of
from .kept.fingerprints import Fingerprints
from .project import Project, project_of
from .writing import headings, index

_FINGERPRINTS: WeakKeyDictionary[Sphinx, Fingerprints] = WeakKeyDictionary()


def _open_project(app: Sphinx) -> None:
    domain = domain_of(app.env)
    domain.project = project = Project(app)
    domain.reference_style = project.family_writer.style
    log.report(project.problems)


def _pages_to_read(
    app: Sphinx, env: BuildEnvironment, added: set[str], changed: set[str], removed: set[str]
) -> list[str]:
    project, read_under = project_of(env), domain_of(env).data["read_under"]
    return [n for n, page in project.pages.items() if read_under[n] != project.read_under(page)]


def _pages_to_write(app: Sphinx, env: BuildEnvironment) -> Iterable[str]:
    project = project_of(env)
    vars(project).pop("site", None)
    views = project.site.views
    # Any page may show another's headings, in its sidebar or in a reference.
    shared = headings.update(env, project.pages, views)
    index.update(env, domain_of(env).data["index_entries"], views)
    problems = list(_problems(project))
    project.kept_lists.save()
    log.report(problem for problem in problems if problem not in project.problems)
    if any(problem.kind == log.FATAL for problem in (*problems, *project.problems)):
        app.statuscode = 1
    current = {n: shared + (digest(views[n]) if n in views else "") for n in env.found_docs}
    _FINGERPRINTS[app] = Fingerprints(app, current)
    return _FINGERPRINTS[app].outdated()


def _problems(project: Project) -> Iterator[Problem]:
    for problem, (docname, number), is_at_list in project.site.findings:
        page = project.pages[docname]
        record = page.lists[number] if is_at_list else page.citations[number]
        is_placed = problem.source or problem in project.problems
        yield problem if is_placed else problem._replace(source=record.source, line=record.line)
    for page in project.pages.values():
        if page.footnote_keys:
            footnotes = project.default_style.make_list(ListRequest(page.footnote_keys))
            yield from (problem for problem in footnotes.problems if problem.source)


def _note_written(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if fingerprints := _FINGERPRINTS.get(app):
        fingerprints.note_written(docname)


def _finish(app: Sphinx, error: Exception | None) -> None:
    if fingerprints := _FINGERPRINTS.pop(app, None):
        fingerprints.save(has_failed=bool(error))


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _open_project)
    app.connect("env-get-outdated", _pages_to_read)
    app.connect("env-updated", _pages_to_write)
    app.connect("doctree-resolved", _note_written)
    app.connect("build-finished", _finish)
