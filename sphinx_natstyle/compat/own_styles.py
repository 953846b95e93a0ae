"""Finds pybtex's styles by name, and tells a user's own from those that come with a package."""

import ast
import sys
from collections.abc import Iterator
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

from pybtex import plugin
from pybtex.style.formatting import BaseStyle

_GROUP = "pybtex.style.formatting"
_STOCK = ("pybtex.", "sphinxcontrib.bibtex.", "sphinx_natstyle.")


def is_stock(cls: type) -> bool:
    return cls.__module__.startswith(_STOCK)


def find_style_class(name: str) -> Any:
    """Returns the class, or None if pybtex has no such style."""
    try:
        return plugin.find_plugin(_GROUP, name)
    except (plugin.PluginNotFound, ValueError):
        return None


def style_names() -> list[str]:
    return list(plugin.enumerate_plugin_names(_GROUP))


def users_override(name: str, conf: Path) -> Any:
    """Returns the user's own style of this name, which a plugin of ours has too; or None."""
    registered = plugin._RUNTIME_PLUGINS.get(_GROUP, {}).get(name) or _refused(name, conf)
    if registered:
        return None if is_stock(registered) else registered
    others = (each for each in entry_points(group=_GROUP, name=name))
    return next((each.load() for each in others if not each.value.startswith(_STOCK)), None)


def _refused(name: str, conf: Path) -> Any:
    """Finds a style that pybtex dropped, without a word, for having an installed plugin's name.

    That happens in conf.py, before we are loaded, so the call can only be found in the source.
    """
    for cls in _subclasses(BaseStyle):
        source = getattr(sys.modules.get(cls.__module__), "__file__", None)
        for path in () if is_stock(cls) else filter(None, (conf, source)):
            if (_GROUP, name, cls.__name__) in _registrations(Path(path)):
                return cls
    return None


def _subclasses(cls: type) -> Iterator[type]:
    """Yields the subclasses at every depth, the latest first."""
    direct: list[type] = cls.__subclasses__()
    for each in reversed(direct):
        yield from _subclasses(each)
        yield each


def _registrations(path: Path) -> Iterator[tuple[str, ...]]:
    try:
        tree = ast.parse(path.read_bytes())
    except (OSError, SyntaxError, ValueError):
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("register_plugin"):
            texts = [ast.unparse(argument).strip("'") for argument in node.args[:3]]
            yield (*texts[:2], *(text.rpartition(".")[2] for text in texts[2:]))
