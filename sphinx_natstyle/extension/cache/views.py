"""The resolved site, cached so that an edit that changes no citation resolves nothing."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...digests import digest
from ...site.views import PageView, SiteWarning
from .folder import CacheFolder


class ResolvedSite(NamedTuple):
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


def with_digests(
    views: Mapping[str, PageView], site_warnings: Sequence[SiteWarning]
) -> ResolvedSite:
    return ResolvedSite(views, {name: digest(view) for name, view in views.items()}, site_warnings)


def load(cache: CacheFolder, inputs: str) -> ResolvedSite | None:
    cached: tuple[str, ResolvedSite] | None = cache.load("views")
    return cached[1] if cached and cached[0] == inputs else None


def save(cache: CacheFolder, inputs: str, resolved: ResolvedSite) -> None:
    try:
        packed = _PackedViews(resolved.views)
    except (pickle.PicklingError, AttributeError, TypeError):  # Rich text of someone's own making.
        return
    cache.save("views", (inputs, resolved._replace(views=packed)))
