"""What can be wrong with a user's input, as values that any layer may return or raise."""

import os
import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

_LIBRARIES = (os.path.dirname(__file__) + os.sep, os.path.dirname(os.__file__) + os.sep, "<")  # noqa: PTH120


class BuildWarning(NamedTuple):
    """A warning. `kind` is its name in `suppress_warnings`, such as `bibtex.key_not_found`."""

    kind: str
    message: str
    source: str = ""
    line: int = 0

    def placed(self, source: str, line: int) -> "BuildWarning":
        """Returns the warning at this place, unless it has one."""
        return self if self.source else self._replace(source=source, line=line)


class SettingError(Exception):
    """A setting that no build can go on with."""


class StyleError(Exception):
    """The style cannot make the list."""

    def __init__(self, message: str, source: str = "", line: int = 0) -> None:
        super().__init__(message)
        self.warning = BuildWarning("natstyle.style", message, source, line)


class LimitError(Exception):
    """Input past one of the documented limits."""


def is_library(filename: str) -> bool:
    """Tells whether the file is Python's, ours or an installed package's, and not the project's."""
    return filename.startswith(_LIBRARIES) or f"-packages{os.sep}" in filename


def exception_warning(kind: str, what: str, error: Exception) -> BuildWarning:
    """Returns a warning for an exception, at its last line that is not a library's."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_library(frame.filename)]
    source, line = (own[-1].filename, own[-1].lineno or 0) if own else ("", 0)
    return BuildWarning(kind, f"{what}: {type(error).__name__}: {error}", source, line)


def suggestion(name: object, valid: Iterable[str], cutoff: float = 0.0) -> str:
    """Returns the end of a message that offers the valid name nearest to `name`."""
    nearest = get_close_matches(str(name), sorted(valid), n=1, cutoff=cutoff)
    return f'; did you mean "{nearest[0]}"?' if nearest else ""
