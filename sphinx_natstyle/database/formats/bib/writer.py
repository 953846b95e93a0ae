"""Writes works of any format as .bib entries that need nothing else from their database."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ....tex.reader import TexReader
from ....tex.writing.definitions import definitions
from ....tex.writing.source import with_tex_accents
from ... import months
from ...entry import STANDARD_TYPES, WEB_TYPES, Dialect, Entry
from ...mending import mend
from ...rules.addresses import ARXIV_MENTION
from ..csl_json.to_entry import ItemEntry
from ..csl_json.variables import TYPES
from .public_fields import NAME_FIELDS, PUBLIC_FIELDS
from .variables.types import work_type

_FENCE = "\x05"
_SUBTYPES = {
    "article": "preprint", "article-magazine": "magazine", "article-newspaper": "newspaper",
    "post-weblog": "blog post",
}  # fmt: skip
_NOT_IN_A_KEY = re.compile(r"[\s,{}]")


def dialect_for_writing(dialect: Dialect) -> Dialect:
    """Returns the dialect in which to read entries, so that months are written as macros again."""
    fenced_months = {macro: _FENCE + macro + _FENCE for macro in months.MACROS}
    return replace(dialect, macros={**dialect.macros, **fenced_months})


def for_readers(entry: Entry, dialect: Dialect) -> Entry:
    """Returns a .bib entry as it is written, and any other with what plain BibTeX needs."""
    if not isinstance(entry, ItemEntry):
        return entry
    mended, fields = mend(entry, dialect), dict(entry.fields)
    fields |= {name: mended[name] for name in ("year", "month") if mended[name]}
    if fields.get("date") == fields.get("year"):
        fields.pop("date", None)
    fields |= {name: with_tex_accents(fields[name]) for name in fields.keys() & NAME_FIELDS}
    is_known = entry.type in WEB_TYPES or mended.type == "misc" or entry.type in STANDARD_TYPES
    written = replace(entry, type=entry.type if is_known else mended.type, fields=fields)
    return replace(written, fields=fields | _more_fields(written))


def _more_fields(entry: ItemEntry) -> dict[str, str]:
    """Returns biblatex's fields for what BibTeX's do not say, and CSL styles need."""
    kind, fields = entry.item.get("type", "document"), {}
    if kind in TYPES and kind not in ("document", work_type(entry)):
        fields["entrysubtype"] = _SUBTYPES.get(kind) or re.sub("[-_]", " ", kind)
    if "container-title" in entry.item and entry["howpublished"]:
        fields["journaltitle"] = entry["howpublished"]
    if kind == "article" and (arxiv := ARXIV_MENTION.search(f"{entry['doi']} {entry['url']}")):
        fields |= {"eprint": arxiv[1], "archiveprefix": "arXiv"}
    return fields


def bib_text(entries: Sequence[Entry], reader: TexReader, more_fields: Iterable[str] = ()) -> str:
    """Returns a .bib file's text. The entries are read in a `dialect_for_writing`."""
    allowed = PUBLIC_FIELDS.union(more_fields) - {"crossref", "xdata"}
    parents = _parents(entries)
    blocks, values = [], list[str]()
    # BibTeX finds a parent only after its children.
    for entry in sorted(entries, key=lambda entry: entry.key in parents):
        fields = {name: value for name, value in entry.fields.items() if name in allowed}
        values += fields.values()
        if entry["crossref"] in parents:
            fields["crossref"] = _key(entry["crossref"])
        blocks.append(_block(entry, fields))
    if macros := definitions(values, reader):
        preamble = "\n  # ".join(f"{{{_balanced(macro)}}}" for macro in macros)
        blocks.insert(0, f"@preamble{{{preamble}}}\n")
    return "\n".join(blocks)


def _parents(entries: Sequence[Entry]) -> set[str]:
    """Returns the keys that a `crossref` may still name: styles then point to the other entry."""
    roots = {entry.key for entry in entries if not entry["crossref"]}
    return roots & {entry["crossref"] for entry in entries}


def _key(key: str) -> str:
    return _NOT_IN_A_KEY.sub("_", key)


def _block(entry: Entry, fields: Mapping[str, str]) -> str:
    lines = "".join(f"  {name} = {_value(value)},\n" for name, value in fields.items())
    return f"@{entry.type}{{{_key(entry.key)},\n{lines}}}\n"


def _value(tex: str) -> str:
    parts = enumerate(tex.split(_FENCE))
    return " # ".join(part if at % 2 else f"{{{_balanced(part)}}}" for at, part in parts if part)


def _balanced(tex: str) -> str:
    """Returns the text, less its braces if they would end the field early or never."""
    depth = 0
    for brace in re.findall("[{}]", tex):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            break
    return re.sub(r"\\?[{}]", "", tex) if depth else tex
