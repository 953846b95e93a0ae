"""The definitions that must go along with some TeX, because LaTeX does not have them."""

import re
from collections.abc import Iterable

from ..reader import TexReader, standard_reader
from ..tokens import source
from ..typesetting.expansion import Macro

_COMMAND = re.compile(r"\\(?:[A-Za-z]+|.)")
_BARE_AMPERSAND = re.compile(r"(?<!\\)&")


def definitions(texts: Iterable[str], reader: TexReader) -> list[str]:
    """Returns a definition of each macro that the texts use, and of those that these use."""
    waiting = [name for text in texts for name in _COMMAND.findall(text)]
    found: dict[str, str] = {}
    while waiting:
        name = waiting.pop()
        if name not in found and (macro := own_macro(name, reader)):
            found[name] = _definition(name, macro)
            waiting += _COMMAND.findall(source((*macro.body, *(macro.default or ()))))
    return [found[name] for name in sorted(found)]


def own_macro(name: str, reader: TexReader) -> Macro | None:
    """Returns the macro if a `@preamble`, `natstyle_macros` or a package defines it."""
    macro = reader.vocabulary.macros.get(name)
    if macro is None and name not in reader.vocabulary.builtin:
        macro = reader.vocabulary.fallbacks.get(name)
    if macro is None or macro is standard_reader().vocabulary.macros.get(name):
        return None
    return None if any(token[0] == "\\" and "@" in token[2:] for token in macro.body) else macro


def _definition(name: str, macro: Macro) -> str:
    body = _BARE_AMPERSAND.sub(r"\\&", source(macro.body))
    if macro.prefix or any(macro.delimiters):
        parameters = (f"#{n}{source(ends)}" for n, ends in enumerate(macro.delimiters, start=1))
        return rf"\def{name}{source(macro.prefix)}{''.join(parameters)}{{{body}}}"
    count = f"[{len(macro.delimiters)}]" if macro.delimiters else ""
    default = "" if macro.default is None else f"[{source(macro.default)}]"
    return rf"\providecommand{{{name}}}{count}{default}{{{body}}}"
