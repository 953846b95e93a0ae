"""The resolved site, kept so that an edit that changes no citation resolves nothing."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...digests import digest
from ...site.views import PageView, SiteWarning
from .cache import CacheFolder


class Outcome(NamedTuple):
    views: Mapping[str, PageView]
    digests: Mapping[str, str]
    """Of each page's view."""
    site_warnings: Sequence[SiteWarning]


class _PackedViews(Mapping[str, PageView]):
    """A view is unpacked only if its page is written."""

    def __init__(self, views: Mapping[str, PageView]) -> None:
        self._packed = {n: pickle.dumps(view, pickle.HIGHEST_PROTOCOL) for n, view in views.items()}
        self._unpacked: dict[str, PageView] = {}

    def __getitem__(self, docname: str) -> PageView:
        if docname not in self._unpacked:
            self._unpacked[docname] = pickle.loads(self._packed[docname])
        return self._unpacked[docname]

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


def outcome_of(views: Mapping[str, PageView], site_warnings: Sequence[SiteWarning]) -> Outcome:
    return Outcome(views, {name: digest(view) for name, view in views.items()}, site_warnings)


def load(cache: CacheFolder, inputs: str) -> Outcome | None:
    kept: tuple[str, Outcome] | None = cache.load("views")
    return kept[1] if kept and kept[0] == inputs else None


def save(cache: CacheFolder, inputs: str, outcome: Outcome) -> None:
    try:
        packed = _PackedViews(outcome.views)
    except (pickle.PicklingError, AttributeError, TypeError):  # Rich text of someone's own making.
        return
    cache.save("views", (inputs, outcome._replace(views=packed)))
