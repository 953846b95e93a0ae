"""Abbreviations of journals' names."""

from ... import data
from ...tex.sorting import sort_key
from ..settings import Pairs


class Abbreviations:
    def __init__(self, added: Pairs) -> None:
        pairs = (*data.table("journal-abbreviations.txt").items(), *added)
        self._table = {_key(name): short for name, short in pairs}

    def of(self, journal: str) -> str:
        return self._table.get(_key(journal), journal)


def _key(journal: str) -> str:
    return " ".join(sort_key(journal.replace("&", " and ")).split()).removeprefix("the ")
