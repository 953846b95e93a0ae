"""sphinxcontrib-bibtex's view of the `cite` domain, for its footnotes and for other extensions."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from sphinx.environment import BuildEnvironment
from sphinxcontrib.bibtex.bibfile import BibData
from sphinxcontrib.bibtex.domain import BibtexDomain
from sphinxcontrib.bibtex.plugin import find_plugin
from sphinxcontrib.bibtex.style.referencing import BaseReferenceStyle

from ...diagnostics import BuildWarning
from .hooks import bypassed, has_patched_parser, run_patched_parser
from .host import Host

if TYPE_CHECKING:
    from .bibdata import Edits, LazyEntries

_VIEWS = ("bibdata", "bibliographies", "citations", "citation_refs")


def find_reference_style(name: str) -> BaseReferenceStyle:
    style: BaseReferenceStyle = find_plugin("sphinxcontrib.bibtex.style.referencing", name)()
    return style


class Loan(NamedTuple):
    name: str
    state: Callable[[], object]
    first_state: object


class _DomainData(dict[str, Any]):
    """Also answers to the names under which sphinxcontrib-bibtex stores its data."""

    domain: "CompatibleDomain"

    def __missing__(self, name: str) -> Any:
        if name not in _VIEWS:
            raise KeyError(name)
        return getattr(self.domain, name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self or name in _VIEWS else default

    def __setitem__(self, name: str, value: Any) -> None:
        if name == "bibdata":
            self.domain.replace_bibdata(value)
        elif name in _VIEWS:
            self.domain.project.report([bypassed(f"a write to the cite domain's {name}")])
        else:
            super().__setitem__(name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class CompatibleDomain(BibtexDomain):
    """Its views are imported when they are asked for, which most builds never do."""

    open_project: Callable[[], Any]
    _entries: "LazyEntries | None" = None

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(env)
        data = self.data = env.domaindata[self.name] = _DomainData(self.data)
        data.domain = self
        self.lent: list[Loan] = []
        """What other code was given that it could change in place."""

    @cached_property
    def project(self) -> Host:
        """Opened when it is first needed, since any listener may come before ours."""
        project: Host = self.open_project()
        return project

    @cached_property
    def configured_reference_style(self) -> BaseReferenceStyle:
        return find_reference_style(self.env.config.bibtex_reference_style)

    @cached_property
    def reference_style(self) -> BaseReferenceStyle:  # type: ignore[override]
        return self.configured_reference_style

    @property
    def has_other_reference_style(self) -> bool:
        """Another extension has put its own in place of the configured one."""
        configured = vars(self).get("configured_reference_style")
        return vars(self).get("reference_style", configured) is not configured

    def env_updated(self) -> Iterable[str]:
        """The site is resolved elsewhere."""
        return []

    @cached_property
    def bibdata(self) -> BibData:
        from ..pybtex_lists import entries_for
        from .bibdata import LazyEntries, bibdata

        host, config = self.project, self.env.config
        self._entries = LazyEntries(host.unedited_database, entries_for(host.default_style))
        made = bibdata(self._entries, host.paths, config.bibtex_encoding)
        if has_patched_parser() and (parsed := run_patched_parser(host, config.bibtex_encoding)):
            self._entries.take(parsed.data.entries)
            made.bibfiles.update(parsed.bibfiles)
        return made

    def replace_bibdata(self, other: BibData) -> None:
        self.bibdata.bibfiles.update(other.bibfiles)
        if self._entries is not None and other.data.entries is not self._entries:
            self._entries.take(other.data.entries)

    def entry_edits(self) -> "Edits":
        """What other code has done to `bibdata`."""
        if self._entries is None and not has_patched_parser():
            return {}
        self.replace_bibdata(self.bibdata)
        return {} if self._entries is None else self._entries.edits(self.bibdata.bibfiles)

    def lend(self, name: str, state: Callable[[], object]) -> None:
        self.lent.append(Loan(name, state, state()))

    def ignored_changes(self) -> Iterator[BuildWarning]:
        """At the end of a build: what was changed too late, or where no page could follow."""
        for name in sorted({each.name for each in self.lent if each.state() != each.first_state}):
            yield bypassed(f"a change inside the cite domain's {name}")
        self.lent.clear()

    @property
    def bibliographies(self) -> Any:
        from .domain_views import Bibliographies

        return Bibliographies(self.env)

    @property
    def citation_refs(self) -> Any:
        from .domain_views import CitationRefs

        return CitationRefs(self.env)

    @property
    def citations(self) -> Any:
        from .domain_views import Citations

        return Citations(self.env)
