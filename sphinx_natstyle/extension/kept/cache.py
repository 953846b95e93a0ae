"""Work that is kept from build to build, in files beside Sphinx's environment.

It is not in the environment itself, which every `-j` worker sends back whole.
"""

import pickle
from functools import cache
from pathlib import Path
from typing import Any

from ...digests import digest, file_digest


@cache
def _code_version() -> bytes:
    """Changes with any file of the package, so that no other version's cache is ever read."""
    package = Path(__file__).parents[2]
    files = sorted(path for path in package.rglob("*.*") if path.suffix != ".pyc")
    return digest([file_digest(path) for path in files]).encode()


class CacheFile:
    def __init__(self, folder: Path, name: str) -> None:
        self._path = folder / f"natstyle-{name}.pickle"

    def load(self) -> Any:
        """None if there is nothing usable."""
        try:
            with self._path.open("rb") as file:
                return pickle.load(file) if file.readline().strip() == _code_version() else None
        except (OSError, EOFError, pickle.UnpicklingError):
            return None

    def save(self, value: object) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        with self._path.open("wb") as file:
            file.write(_code_version() + b"\n")
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
