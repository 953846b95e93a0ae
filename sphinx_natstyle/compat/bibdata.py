"""The database as footnote citations and other extensions expect to find it."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pybtex.database import BibliographyData
from sphinxcontrib.bibtex.bibfile import BibData, BibFile, get_mtime

from ..database.store import Database
from ..lists import ListStyle
from ..styles.plainnat import plain_style
from .bridge import citable, to_pybtex
from .pybtex_lists import PybtexStyle


class _Entries(Mapping[str, Any]):
    """Each is made when it is asked for."""

    def __init__(self, database: Database, style: ListStyle | None) -> None:
        self._database = database
        self._style = style

    def __getitem__(self, cited_as: str) -> Any:
        key = self._database.find(cited_as)
        if key is None:
            raise KeyError(cited_as)
        if isinstance(self._style, PybtexStyle):
            return to_pybtex(self._style.entries.entry(self._database, key))
        return to_pybtex(citable(self._database.entry(key, plain_style().dialect)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._database.keys_in())

    def __len__(self) -> int:
        return len(self._database.keys_in())


def bibdata(
    database: Database, paths: Sequence[Path], encoding: str, style: ListStyle | None
) -> BibData:
    data = BibliographyData()
    data.entries = _Entries(database, style)
    files = {p: BibFile(get_mtime(p), dict.fromkeys(database.keys_in((str(p),)))) for p in paths}
    return BibData(encoding, files, data)
