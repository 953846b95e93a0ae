"""Problems as Sphinx's warnings."""

import os
from collections.abc import Iterable
from weakref import proxy

from sphinx.application import Sphinx
from sphinx.util import logging

from ..problems import Problem

logger = logging.getLogger("sphinx_natstyle")

FATAL = "natstyle.style"
"""The kind of problem that fails the build, though the pages are still written."""
_ONCE_FOR_THE_PROJECT = ("natstyle.unknown_command", FATAL)


def absolute(source: object) -> str:
    """docutils may name an included file from the working folder, which changes between builds."""
    return os.path.abspath(str(source))  # noqa: PTH100


class Reporter:
    """Reports each problem once in a build."""

    def __init__(self, app: Sphinx) -> None:
        self._app = proxy(app)
        self._seen: set[object] = set()

    def __call__(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            identity = problem.message if problem.kind in _ONCE_FOR_THE_PROJECT else problem
            if identity not in self._seen:
                self._seen.add(identity)
                self._emit(problem)

    def forget(self) -> None:
        self._seen.clear()

    def _emit(self, problem: Problem) -> None:
        type_, _, subtype = problem.kind.partition(".")
        location = f"{absolute(problem.source)}:{problem.line or ''}" if problem.source else None
        if problem.kind != FATAL:
            logger.warning("%s", problem.message, location=location, type=type_, subtype=subtype)
            return
        self._app.statuscode = 1
        # Without a type, `suppress_warnings` cannot hide why the build failed.
        logger.error("%s [%s]", problem.message, problem.kind, location=location)
