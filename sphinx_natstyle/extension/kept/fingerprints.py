"""What each page in one output folder shows. Builders share an environment, but not these."""

from pathlib import Path

from sphinx.application import Sphinx

from ...digests import digest
from .cache import CacheFile


class Fingerprints:
    def __init__(self, app: Sphinx, current: dict[str, str]) -> None:
        output = digest([app.builder.name, str(app.outdir)])
        self._file = CacheFile(Path(app.doctreedir), f"pages-{output}")
        self._is_one_document = app.builder.name in ("latex", "man", "singlehtml", "texinfo")
        self._written: dict[str, str] = self._file.load() or {}
        self._current = current
        self._seen: set[str] = set()

    def outdated(self) -> list[str]:
        return [name for name, now in self._current.items() if now != self._written.get(name, "")]

    def note_written(self, docname: str) -> None:
        # A builder of one document writes every page under the root's name.
        self._seen.update(self._current if self._is_one_document else [docname])

    def save(self, has_failed: bool) -> None:
        for docname in self._seen & self._current.keys():
            # After an error, a page that was begun may hold its old text or its new.
            self._written[docname] = "unknown" if has_failed else self._current[docname]
        self._file.save({name: self._written.get(name, "") for name in self._current})
