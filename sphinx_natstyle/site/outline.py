"""The shape of the site: reading order, chapters, and how far apart two pages are."""

from collections.abc import Collection, Iterable, Mapping, Sequence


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
        """All that it was made from, as plain values."""
        return [list(self._paths), sorted(self._children.items())]

    def chapter(self, page: str) -> Collection[str]:
        """The page and those under it, in reading order."""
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
