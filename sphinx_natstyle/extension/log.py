"""Problems as Sphinx's warnings."""

import os
from collections.abc import Iterable

from sphinx.util import logging

from ..problems import Problem

logger = logging.getLogger("sphinx_natstyle")

FATAL = "natstyle.style"
"""The kind of problem that fails the build, though the pages are still written."""
_ONCE_FOR_THE_PROJECT = "natstyle.unknown_command"


def absolute(source: object) -> str:
    """docutils may name an included file from the working folder, which changes between builds."""
    return os.path.abspath(str(source))  # noqa: PTH100


def report(problems: Iterable[Problem]) -> None:
    """Reports each problem once."""
    seen: set[object] = set()
    for problem in problems:
        identity = problem.message if problem.kind == _ONCE_FOR_THE_PROJECT else problem
        if identity not in seen:
            seen.add(identity)
            type_, _, subtype = problem.kind.partition(".")
            location = (
                f"{absolute(problem.source)}:{problem.line or ''}" if problem.source else None
            )
            emit = logger.error if problem.kind == FATAL else logger.warning
            emit("%s", problem.message, location=location, type=type_, subtype=subtype)
