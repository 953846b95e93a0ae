"""Formatted lists, each kept until its inputs change."""

from collections.abc import Callable

from ...digests import digest
from ...reference import ReferenceList
from .cache import CacheFile


class KeptLists:
    def __init__(self, file: CacheFile, common_inputs: str) -> None:
        self._file = file
        self._common_inputs = common_inputs
        self._kept: dict[str, ReferenceList] = file.load() or {}
        self._used: dict[str, ReferenceList] = {}

    def get(self, inputs: object, make: Callable[[], ReferenceList]) -> ReferenceList:
        identity = digest([self._common_inputs, inputs])
        if identity not in self._used:
            self._used[identity] = self._kept.get(identity) or make()
        return self._used[identity]

    def save(self) -> None:
        if self._used.keys() != self._kept.keys():
            self._file.save(self._used)
