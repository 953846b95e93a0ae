"""What each page in one output folder shows. Builders share an environment, but not these."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from .folder import CacheFolder


class _Written(NamedTuple):
    own: str
    borrowed: Mapping[Hashable, object]
    """What else the page asked of the site as it was written, and the answers."""


class Fingerprints:
    """`answer` is given a page and one of its questions. `site` changes with any answer."""

    def __init__(
        self,
        cache: CacheFolder,
        output: str,
        current: Mapping[str, str],
        site: str | None,
        answer: Callable[[str, Any], object],
    ) -> None:
        self._cache, self._name = cache, f"pages-{output}"
        self._current, self._site, self._answer = current, site, answer
        last_site, written = cache.load(self._name) or (None, {})
        # Until the build ends well, nothing is known of any page, however it is cut short.
        if not cache.discard(self._name):
            written = {}
        has_same_answers = site is not None and site == last_site
        self._written: dict[str, _Written] = {
            docname: page
            for docname, page in written.items()
            if page.own == current.get(docname)
            and (has_same_answers or page.borrowed == self._answers(docname, page.borrowed))
        }
        self._asked: dict[str, set[Hashable]] = {}

    def outdated(self) -> list[str]:
        return [docname for docname in self._current if docname not in self._written]

    def note_written(self, docname: str, questions: Iterable[Hashable]) -> None:
        self._asked.setdefault(docname, set()).update(questions)

    def save(self) -> None:
        for docname, questions in self._asked.items():
            if docname in self._current:
                answers = self._answers(docname, questions)
                self._written[docname] = _Written(self._current[docname], answers)
        self._cache.save(self._name, (self._site, self._written))

    def _answers(self, docname: str, questions: Iterable[Hashable]) -> dict[Hashable, object]:
        return {question: self._answer(docname, question) for question in questions}
