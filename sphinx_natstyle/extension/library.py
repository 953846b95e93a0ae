"""All that one build knows before it reads a page: settings, database, styles and TeX macros."""

from pathlib import Path
from typing import Any

from pybtex.plugin import PluginNotFound, enumerate_plugin_names, find_plugin
from sphinx.application import Sphinx
from sphinx.errors import ConfigError, ExtensionError

from ..compat.pybtex_lists import PybtexStyle
from ..database.store import Database
from ..digests import digest, file_digest
from ..natbib.citing import Citer
from ..natbib.punctuation import Punctuation
from ..problems import LimitError, SettingError, suggestion
from ..styles.base import Style, StyleError
from ..styles.bst.style import BstStyle
from ..tex.reader import TexReader, standard_reader
from .bibfiles import open_bibfiles
from .cache import CacheFile
from .config import read_settings

_PLUGIN_GROUP = "pybtex.style.formatting"


class Library:
    def __init__(self, app: Sphinx) -> None:
        config = app.config
        self.folder = Path(app.confdir or app.srcdir)
        self.settings = read_settings(config, self.folder)
        self.default_style: str = config.bibtex_default_style
        self.paths = [(self.folder / name).resolve() for name in _bibfile_names(config)]
        cache = CacheFile(Path(app.doctreedir), "database")
        try:
            files = open_bibfiles(self.paths, self.settings.encoding, cache)
        except SettingError as error:
            raise ExtensionError(str(error)) from None
        self.database = Database(files.blocks)
        self.problems = [*files.problems, *self.database.problems]
        self.reader = self._project_reader()
        self.digest = digest([files.digest, self.settings.natbib, self.settings.macros])
        """Of all but the style that the text of a list depends on."""
        self._styles: dict[str, Style | PybtexStyle] = {}
        self._style_digests: dict[str, str] = {}
        self._readers: dict[Punctuation, TexReader] = {}
        self._citers: dict[Punctuation, Citer] = {}
        self._check_style_setting("bibtex_default_style", self.default_style)
        if config.bibtex_tooltips_style:
            self._check_style_setting("bibtex_tooltips_style", config.bibtex_tooltips_style)

    def style(self, name: str) -> Style | PybtexStyle:
        """Raises StyleError."""
        if name not in self._styles:
            self._styles[name] = self.settings.catalogue.style(name) or self._other_style(name)
        return self._styles[name]

    def is_pybtex_style(self, name: str) -> bool:
        return name not in self.settings.catalogue.styles and not name.endswith(".bst")

    def style_digest(self, name: str) -> str:
        if name not in self._style_digests:
            settings = self.settings.catalogue.styles.get(name)
            is_file = settings is None and name.endswith(".bst")
            content = file_digest(self.folder / name) if is_file else settings
            self._style_digests[name] = digest([name, content])
        return self._style_digests[name]

    def reader_for(self, punctuation: Punctuation) -> TexReader:
        """A reader that knows the macros by which natbib's punctuation reaches the list."""
        if punctuation not in self._readers:
            self._readers[punctuation] = self.reader.with_macros(punctuation.macros(), locked=False)
        return self._readers[punctuation]

    def citer(self, punctuation: Punctuation) -> Citer:
        if punctuation not in self._citers:
            natbib, aliases = self.settings.natbib, self.settings.aliases
            self._citers[punctuation] = Citer(punctuation, natbib, aliases, self.reader)
        return self._citers[punctuation]

    def _other_style(self, name: str) -> Style | PybtexStyle:
        if name.endswith(".bst"):
            return BstStyle(self.folder / name)
        try:
            return PybtexStyle(find_plugin(_PLUGIN_GROUP, name))
        except (PluginNotFound, ValueError):
            names = {*self.settings.catalogue.styles, *enumerate_plugin_names(_PLUGIN_GROUP)}
            raise StyleError(f'unknown style "{name}"{suggestion(name, names)}') from None

    def _check_style_setting(self, setting: str, name: object) -> None:
        if not isinstance(name, str):
            raise ConfigError(f"{setting} must be a string, not {name!r}")
        try:
            self.style(name)
        except StyleError as error:
            if self.is_pybtex_style(name):
                raise ConfigError(f"{setting}: {error}") from None
            # Sphinx would print a traceback for an exception, though the fault is the file's.
            self.problems.append(error.problem)

    def _project_reader(self) -> TexReader:
        reader = standard_reader().with_macros(self.settings.macros)
        for preamble in self.database.preambles:
            try:
                reader = reader.defining(preamble["preamble"])
            except LimitError as error:
                message = f"@preamble is refused: {error}"
                self.problems.append(preamble.problem("natstyle.limit", message))
        return reader


def _bibfile_names(config: Any) -> list[Any]:
    names = config.bibtex_bibfiles
    if names is None:
        raise ExtensionError("You must configure the bibtex_bibfiles setting")
    if isinstance(names, str | Path):
        raise ConfigError(f"bibtex_bibfiles must be a list, such as [{str(names)!r}]")
    return list(names)
