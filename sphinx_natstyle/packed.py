"""A sequence that stays pickled until it is read, so that caches load and save quickly."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


class Packed(Sequence[T]):
    def __init__(self, items: Iterable[T]) -> None:
        self._items = tuple(items)
        self._length = len(self._items)

    @cached_property
    def _items(self) -> tuple[T, ...]:
        items: tuple[T, ...] = pickle.loads(self._pickled)
        return items

    @cached_property
    def _pickled(self) -> bytes:
        return pickle.dumps(self._items, pickle.HIGHEST_PROTOCOL)

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __iter__(self) -> Iterator[T]:
        return iter(self._items)

    def __len__(self) -> int:
        return self._length

    def __getstate__(self) -> dict[str, object]:
        return {"_pickled": self._pickled, "_length": self._length}
