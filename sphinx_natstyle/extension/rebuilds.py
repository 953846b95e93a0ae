"""Has Sphinx rewrite exactly the pages whose citations or lists have changed."""

from collections.abc import Iterable
from pathlib import Path
from weakref import WeakKeyDictionary

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..digests import digest
from .cache import CacheFile
from .domain import domain_of
from .headings import heading_texts


class _Fingerprints:
    """What each page in one output folder shows. Builders share an environment, but not these."""

    def __init__(self, app: Sphinx) -> None:
        output = digest([app.builder.name, str(app.outdir)])
        self.file = CacheFile(Path(app.doctreedir), f"pages-{output}")
        self.written: dict[str, str] = self.file.load() or {}
        self.current: dict[str, str] = {}
        self.seen: set[str] = set()


_BUILDS: WeakKeyDictionary[Sphinx, _Fingerprints] = WeakKeyDictionary()


def _pages_to_read(
    app: Sphinx, env: BuildEnvironment, added: set[str], changed: set[str], removed: set[str]
) -> list[str]:
    domain = domain_of(env)
    return [
        name for name, page in domain.pages.items() if page.read_under != domain.read_under(page)
    ]


def _pages_to_write(app: Sphinx, env: BuildEnvironment) -> Iterable[str]:
    domain = domain_of(env)
    domain.resolve(app)
    views = domain.resolution.views
    # Any page may show another's headings, in its sidebar or in a reference.
    headings = [heading_texts(domain.pages[name], view) for name, view in views.items()]
    shared = digest([texts for texts in headings if texts]) if any(headings) else ""
    build = _BUILDS[app] = _Fingerprints(app)
    for docname in env.found_docs:
        build.current[docname] = shared + (digest(views[docname]) if docname in views else "")
    return [name for name, now in build.current.items() if now != build.written.get(name, "")]


def _note_written(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if build := _BUILDS.get(app):
        build.seen.add(docname)
        # A builder of one document writes every page under the root's name.
        if app.builder.name in ("latex", "man", "singlehtml", "texinfo"):
            build.seen.update(build.current)


def _save(app: Sphinx, error: Exception | None) -> None:
    if build := _BUILDS.pop(app, None):
        for docname in build.seen & build.current.keys():
            # After an error, a page that was begun may hold its old text or its new.
            build.written[docname] = "unknown" if error else build.current[docname]
        build.file.save({name: build.written.get(name, "") for name in build.current})


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", _pages_to_read)
    app.connect("env-updated", _pages_to_write)
    app.connect("doctree-resolved", _note_written)
    app.connect("build-finished", _save)
