"""The `cite` domain, which keeps each page's records."""

from collections.abc import Set as AbstractSet
from typing import Any, ClassVar, cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment

from ..compat.domain import CompatibleDomain
from .project import Project
from .reading.collecting import collect
from .reading.marks import has_marks
from .reading.roles import FAMILY, FamilyRole, family_record
from .writing.placing import lone_citation


class CiteDomain(CompatibleDomain):
    data_version = 102
    initial_data: ClassVar[dict[str, Any]] = {"pages": {}, "read_under": {}, "index_entries": {}}
    roles = dict.fromkeys(FAMILY, FamilyRole())
    project: Project
    """Sphinx pickles a domain's data, but not the domain, so this stays out of the environment."""

    def process_doc(self, env: BuildEnvironment, docname: str, document: nodes.document) -> None:
        if has_marks(env):
            page = self.data["pages"][docname] = collect(document, env)
            self.data["read_under"][docname] = self.project.read_under(page)

    def clear_doc(self, docname: str) -> None:
        for table in self.initial_data:
            self.data[table].pop(docname, None)

    def merge_domaindata(self, docnames: AbstractSet[str], otherdata: dict[str, Any]) -> None:
        for table in self.initial_data:
            self.data[table].update({n: v for n, v in otherdata[table].items() if n in docnames})

    def resolve_xref(  # type: ignore[override]
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        typ: str,
        target: str,
        node: addnodes.pending_xref,
        contnode: nodes.Element,
    ) -> nodes.Element | None:
        """For a reference that no citation role made, such as `:any:`."""
        record = family_record(typ, target, target, node.source or "", node.line or 0)
        return lone_citation(self.project, record, fromdocname) if record.command else None

    def resolve_any_xref(  # type: ignore[override]
        self,
        env: BuildEnvironment,
        fromdocname: str,
        builder: Builder,
        target: str,
        node: addnodes.pending_xref,
        contnode: nodes.Element,
    ) -> list[tuple[str, nodes.Element]]:
        nearest = self.project.site.nearest
        if not any(nearest.find(key.strip(), fromdocname, ()) for key in target.split(",")):
            return []
        result = self.resolve_xref(env, fromdocname, builder, "p", target, node, contnode)
        return [] if result is None else [("p", result)]


def domain_of(env: BuildEnvironment) -> CiteDomain:
    return cast("CiteDomain", env.get_domain("cite"))


def setup(app: Sphinx) -> None:
    app.add_domain(CiteDomain, override=True)
