"""How a style reuses its work from an earlier build."""

from collections.abc import Callable
from typing import Any

ListCache = Callable[[object, Callable[[], Any]], Any]
"""Returns what was made before for the same inputs, database and settings, or else has it made."""


def uncached(inputs: object, make: Callable[[], Any]) -> Any:
    return make()
