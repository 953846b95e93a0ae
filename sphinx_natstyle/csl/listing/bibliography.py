"""The first step: works to a list that is sorted, numbered and free of ambiguity."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...database.work import Work
from ..rendering.compiler import Template
from ..rendering.context import Context, Disambiguation
from ..rendering.scope import Scope
from ..style.definition import StyleDefinition, layout_of
from ..style.locale import Locale
from .disambiguation import disambiguate
from .entries import EntryWriter, ListEntry
from .sorting import Sorter


class CompiledStyle:
    """A style in one locale. It keeps what it compiles, for all the lists that it makes."""

    def __init__(
        self, style: StyleDefinition, locale: Locale, proper_nouns: tuple[str, ...] = ()
    ) -> None:
        self.style = style
        self.locale = locale
        self.citation_scope = Scope(style, locale, style.citation, proper_nouns)
        self.list_scope = Scope(style, locale, style.bibliography or style.citation, proper_nouns)

    @cached_property
    def cite(self) -> Template:
        return Template(layout_of(self.style.citation).children, self.citation_scope)

    @cached_property
    def cite_sorter(self) -> Sorter:
        return Sorter(self.citation_scope)

    @cached_property
    def list_sorter(self) -> Sorter:
        return Sorter(self.list_scope)

    @cached_property
    def entry_writer(self) -> EntryWriter:
        """Returns the writer of entries, which are citations if the style has no bibliography."""
        return EntryWriter(self.list_scope)


@dataclass(frozen=True)
class CslBibliography:
    compiled: CompiledStyle
    works: Mapping[str, Work]
    """By key, in the order of the list."""
    numbers: Mapping[str, int]
    disambiguations: Mapping[str, Disambiguation]
    number_prefix: str = ""

    def context(self, key: str) -> Context:
        number = self.numbers[key]
        label = f"{self.number_prefix}{number}"
        return Context(self.works[key], self.disambiguations[key], number, label)

    def reordered(self, keys: Sequence[str]) -> "CslBibliography":
        """Returns the same works, ordered and numbered anew. They keep their letters."""
        numbers = {key: number for number, key in enumerate(keys, 1)}
        return replace(self, works={key: self.works[key] for key in keys}, numbers=numbers)

    def entries(self, keys: Iterable[str]) -> list[ListEntry]:
        """Writes these entries as one run: no dash stands for the names of the first."""
        contexts = [self.context(key) for key in keys]
        for context in () if self.compiled.style.bibliography else contexts:
            context.positions = frozenset(["first"])
        return self.compiled.entry_writer.write(contexts)


def make_bibliography(
    compiled: CompiledStyle, works: Sequence[Work], number_prefix: str = ""
) -> CslBibliography:
    """Sorts, numbers and disambiguates `works`, which come in order of first citation."""
    cited_order = {work.key: number for number, work in enumerate(works, 1)}
    plain = Disambiguation()
    listed = list(works)
    if compiled.style.bibliography:
        listed = compiled.list_sorter.sorted(
            works, lambda work: Context(work, plain, cited_order[work.key])
        )
    numbers = {work.key: number for number, work in enumerate(listed, 1)}
    keys = compiled.list_sorter.keys
    if keys and compiled.style.prints(keys[0].element, "citation-number"):
        # A list that is sorted by its numbers, perhaps downwards, does not change them.
        numbers = cited_order
    disambiguations = disambiguate(listed, compiled.cite)
    return CslBibliography(
        compiled, {work.key: work for work in listed}, numbers, disambiguations, number_prefix
    )
