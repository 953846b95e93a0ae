"""A page's citations, packed, so that Sphinx loads and saves its environment quickly."""

import pickle
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ...site.records import CitationRecord


class PackedCitations(Sequence[CitationRecord]):
    def __init__(self, records: Sequence[CitationRecord]) -> None:
        self._packed = pickle.dumps(tuple(records), pickle.HIGHEST_PROTOCOL)

    @cached_property
    def _records(self) -> tuple[CitationRecord, ...]:
        records: tuple[CitationRecord, ...] = pickle.loads(self._packed)
        return records

    def __getitem__(self, index: Any) -> Any:
        return self._records[index]

    def __iter__(self) -> Iterator[CitationRecord]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def __getstate__(self) -> dict[str, bytes]:
        return {"_packed": self._packed}
