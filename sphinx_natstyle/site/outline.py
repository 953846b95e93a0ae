"""Reading order: of the site's pages and chapters, and of a page's citations and footnotes."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from .inputs import SiteOptions
from .records import CitationRecord, FootnoteMark, Page

_Item = TypeVar("_Item", bound=Hashable)


class Outline:
    def __init__(
        self, root: str, children: Mapping[str, Sequence[str]], pages: Iterable[str]
    ) -> None:
        self._children = children
        self._chapters: dict[str, Collection[str]] = {}
        self._paths: dict[str, tuple[str, ...]] = self._walk(root)
        for page in sorted(pages):
            self._paths.setdefault(page, (page,))
        self.rank = {page: index for index, page in enumerate(self._paths)}
        """In reading order: a page, then those in its toctrees; pages in none come last."""

    @property
    def shape(self) -> object:
        """Returns all that it was made from, as plain values."""
        return [list(self._paths), sorted(self._children.items())]

    def chapter(self, page: str) -> Collection[str]:
        """Returns the page and those under it, in reading order."""
        if page not in self._chapters:
            self._chapters[page] = self._walk(page).keys()
        return self._chapters[page]

    def distance(self, page: str, other: str) -> int:
        first, second = self._paths.get(page, ()), self._paths.get(other, ())
        shared = sum(a == b for a, b in zip(first, second, strict=False))
        return len(first) + len(second) - 2 * shared

    def _walk(self, start: str) -> dict[str, tuple[str, ...]]:
        paths: dict[str, tuple[str, ...]] = {}
        pending: list[tuple[str, ...]] = [(start,)]
        while pending:
            path = pending.pop()
            if path[-1] not in paths:
                paths[path[-1]] = path
                pending += [(*path, child) for child in reversed(self._children.get(path[-1], ()))]
        return paths


def in_reading_order(items: Iterable[tuple[_Item | None, _Item]]) -> list[_Item]:
    """Returns each item once, with the contents of a footnote straight after its first mark.

    An item comes with the footnote that holds it, if any, and a footnote stands for its marks.
    Footnotes that have no mark come last.
    """
    contents: dict[_Item | None, list[_Item]] = defaultdict(list)
    for footnote, item in items:
        contents[footnote].append(item)
    ordered: dict[_Item, None] = {}
    pending = [*contents[None], *(each for each in contents if each is not None)][::-1]
    while pending:
        if (item := pending.pop()) not in ordered:
            ordered[item] = None
            pending += contents.get(item, [])[::-1]
    return list(ordered)


def citations_read(page: Page, options: SiteOptions) -> list[CitationRecord]:
    order = citations_and_footnotes(page, options)
    return [page.citations[item] for item in order if isinstance(item, int)]


def citations_and_footnotes(page: Page, options: SiteOptions) -> list[int | str]:
    """Returns the numbers of a page's citations and the ids of its footnotes, in reading order."""
    marks: dict[int, list[FootnoteMark]] = defaultdict(list)
    for mark in page.footnote_marks:
        if options.shows(mark.conditions):
            marks[mark.citations_before].append(mark)
    items: list[tuple[int | str | None, int | str]] = []
    for number, record in enumerate(page.citations):
        items += [(mark.in_footnote, mark.footnote) for mark in marks.pop(number, ())]
        items.append((record.in_footnote, number))
    items += [(mark.in_footnote, mark.footnote) for last in marks.values() for mark in last]
    return in_reading_order(items)
