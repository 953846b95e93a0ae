"""Makes a field safe for real LaTeX, which stops at much that our reader accepts."""

import re
from collections.abc import Callable

from .. import rich
from ..accents import ACCENTS, LETTERS
from ..links import address
from ..maths import formula
from ..reader import TexReader
from ..tokens import command_names, isolated, tokenize
from .definitions import own_macro
from .source import to_latex

_STANDARD_COMMANDS = {"\\ ", *("\\" + name for name in (*ACCENTS, *LETTERS) if name != "h")}
_STANDARD_COMMANDS |= command_names(r"""
    textit textsl emph textbf textmd textsc texttt textrm textsf textup textnormal textsuperscript
    textsubscript itshape slshape scshape upshape bfseries mdseries ttfamily rmfamily sffamily
    normalfont em it sl bf sc tt rm sf mbox hbox text underline uppercase lowercase MakeUppercase
    MakeLowercase textcircled hspace kern relax protect TeX LaTeX
    & % # $ _ { } - / , ; ! @ \
""")
"""They only set text, and need no package that a Sphinx document lacks."""
_PIECE = re.compile(
    r"\\(?P<link>url|href|nolinkurl|doi)\{(?P<address>[^{}]*)\}"
    r"|\\(?P<citation>[Cc]ite[a-z]*\*?(?: ?\[[^\[\]]*\]){0,2} ?\{[^{}]*\})"
    r"|(?P<formula>\$(?:\\.|[^$\\])+\$|\\\([^()]*\\\)|\\ensuremath\{[^{}]*\})"
    r"|(?P<command>\\[A-Za-z]+|\\.|\\$)(?P<space> ?)"
    r"|(?P<special>[#$%&_^])"
)
_WITH_CAPITALS = re.compile(
    r"(?<![{\\])(?P<name>\\(?=[a-z]*[A-Z])[A-Za-z]{2,})(?P<groups>(?:\{[^{}]*\})*) ?"
)
_UNFIT_IN_ADDRESS = re.compile(r"[\\{} ]|\^(?=\^)")


def vetted(tex: str, reader: TexReader, cite: Callable[[str], str]) -> str:
    """Returns the TeX with stray specials escaped, and other commands as the site prints them."""
    tex = _PIECE.sub(lambda piece: _vetted_piece(piece, reader, cite), tex)
    return _WITH_CAPITALS.sub(lambda command: _with_name_kept(command, reader), tex)


def vetted_address(address: str) -> str:
    """Percent-encodes what TeX would take for a command. It reads `^^5c` as a backslash."""
    return _UNFIT_IN_ADDRESS.sub(lambda char: f"%{ord(char[0]):X}", address)


def escaped_address(address: str) -> str:
    """Escapes an address as hyperref does, since some styles put it in an argument."""
    return re.sub("[#%]", r"\\\g<0>", vetted_address(address))


def _vetted_piece(piece: re.Match[str], reader: TexReader, cite: Callable[[str], str]) -> str:
    if piece["citation"]:
        return _with_case_kept(cite(piece["citation"]))
    if piece["link"]:
        return rf"\{piece['link']}{{{escaped_address(address(piece['address']))}}}"
    if piece["special"]:
        return to_latex(rich.text(piece[0]))
    if name := piece["command"]:
        if name in _STANDARD_COMMANDS or own_macro(name, reader):
            return piece[0]
        space = "" if name[-1].isalpha() else piece["space"]
        return (to_latex(reader.read(name, strip=False)) or "{}") + space
    if not re.search(r"[\\#%&]|\^\^", piece[0]) and formula(tokenize(piece[0][1:-1]), 0):
        return piece[0]
    return _with_case_kept(to_latex(reader.read(isolated(piece[0]))))


def _with_name_kept(command: re.Match[str], reader: TexReader) -> str:
    r"""Protects a command's name, since BibTeX would make `\latex` of a title's `\LaTeX`."""
    macro = own_macro(command["name"], reader)
    if not (macro or command["name"] in (r"\TeX", r"\LaTeX")):
        return command[0]
    if macro and len(macro.delimiters) > command["groups"].count("{"):
        return command[0]
    space = " " if command["groups"] and command[0].endswith(" ") else ""
    return _with_case_kept(command[0].rstrip()) + space


def _with_case_kept(tex: str) -> str:
    """Adds two pairs of braces: one before a command would not keep BibTeX from changing case."""
    return "{{" + tex + "}}"
