"""Recognises files that are no database of ours, to say what each is and what to use instead."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from .csl_json.splitting import FileWarning, JsonItem, key_of
from .csl_json.variables import VARIABLES

_EXPORT = "export the references as BibTeX or CSL-JSON"
_PANDOC = _EXPORT + ', as "pandoc -f {} -t csljson" does'
_DOWNLOAD = "if it is a failed download, fetch the raw .bib file again"
_SIGNS = (
    ("a Git LFS pointer", r"\Aversion https://git-lfs", 'run "git lfs pull" before the build'),
    ("a PDF file", r"\A%PDF-", _EXPORT),
    ("a ZIP archive or an office document", r"\APK.{0,200}\.(?:xml|rels|bib)", _EXPORT),
    ("a reference manager's SQLite database", r"\ASQLite format", _EXPORT),
    ("an RTF document", r"\A\{\\rtf", _EXPORT),
    ("an HTML page", r"(?i:\A\s*(?:<[!?][^>]*>\s*){0,5}<(?:!doctype html|html|head|body|div)\b)",
     _DOWNLOAD),
    ("a CSL style", r"<style[^<>]{0,300}/xbiblio/csl", "name it in bibtex_default_style instead"),
    ("EndNote XML", r"<xml>\s*<records>", _PANDOC.format("endnotexml")),
    ("XML", r"\A\s*<[?!A-Za-z]", _EXPORT),
    ("RIS", r"^TY {1,2}- ", _PANDOC.format("ris")),
    ("PubMed's MEDLINE format", r"^PMID- ", _EXPORT),
    ("EndNote's tagged format", r"^%0 [A-Z].*\n%[A-Z\d] ", _EXPORT),
    ("Web of Science's plain text", r"^PT [A-Z]\n[A-Z]{2} ", _EXPORT),
    ("RefWorks' tagged format", r"^RT [A-Z].*\n[A-Z][A-Z\d] ", _EXPORT),
    ("a .bbl file, which is BibTeX's output",
     r"^[ \t]*\\(?:begin\{thebibliography\}|bibitem|entry\{)", "name its .bib file instead"),
    ("a BibTeX style", r"^(?:ENTRY|FUNCTION)\s*\{", "name it in bibtex_default_style instead"),
    ("CSL YAML", r"^references:[ \t]*\n|^- +id: ", _PANDOC.format("markdown")),
    ("YAML", r"\A(?:#.*\n|---\n|\n)*(?:- )?[\w-]+:.*\n +(?:- )?[\w-]+: ", _EXPORT),
    ("a CSV table", r"(?i:\A(?=.*[,;\t].*[,;\t])(?=.*\bauthors?\b).*\btitle\b)", _EXPORT),
)  # fmt: skip
"""What a file is, a pattern for its start, and advice. The first that matches counts."""
_BY_SUFFIX = {
    "yaml": "YAML", "yml": "YAML", "toml": "TOML", "csv": "a CSV table", "tsv": "a CSV table",
    "ris": "RIS", "xlsx": "a spreadsheet", "docx": "a Word document", "enl": "an EndNote library",
    "zip": "a ZIP archive", "gz": "a compressed file", "tex": "a LaTeX document",
}  # fmt: skip
_JSON_SIGNS = {
    "itemType": "Zotero's own JSON", "ENTRYTYPE": "BibTeX's fields as JSON",
    "@context": "JSON-LD, such as CodeMeta", "nbformat": "a Jupyter notebook",
    "upload_type": "Zenodo's metadata",
}  # fmt: skip
_BIB_BLOCK = re.compile(
    r"@[ \t]*(?:\w{1,40}\s*[{(][^,\n]{0,200},\s*[\w-]{1,40}\s*=|(?i:string|preamble)\s*[{(])"
)
_ANY_BLOCK = re.compile(r"^[ \t]*@", re.MULTILINE)
_YEAR_OUTSIDE_COMMENT = re.compile(r"^[^%#\n]*\b(?:19|20)\d\d\b", re.MULTILINE)
_API_MEMBERS = ("message", "attributes")
_START = 4_000


def text_warning(text: str, source: str) -> str:
    """Says what a file is if it is not BibTeX's. One without entries may still be that."""
    if _BIB_BLOCK.search(text):
        return ""
    for kind, sign, advice in _SIGNS:
        if re.search(sign, text[:_START], re.MULTILINE):
            return _warning(kind, advice)
    suffix = PurePath(source).suffix[1:].lower()
    if not text.strip() or _ANY_BLOCK.search(text):
        return ""
    if suffix in _BY_SUFFIX:
        return _warning(_BY_SUFFIX[suffix], _EXPORT)
    if suffix == "json" or _YEAR_OUTSIDE_COMMENT.search(text):
        return _warning("plain text", _EXPORT)
    return ""


def json_warning(items: Sequence[JsonItem | FileWarning]) -> str:
    """Says what a JSON file is if nothing in it is a CSL item."""
    objects = [item.fields for item in items if isinstance(item, JsonItem)]
    for name, kind in _JSON_SIGNS.items():
        if objects and name in objects[0] and "issued" not in objects[0]:
            return _warning(kind, _EXPORT)
    if not items or (len(items) == 1 and objects == [{}]) or any(map(_may_be_item, objects)):
        return ""
    return _warning("JSON, but not CSL-JSON's list of items", _EXPORT)


def _may_be_item(fields: dict[str, object]) -> bool:
    others = fields.keys() - {"id"}
    if key_of(fields):
        return not others or any(name in VARIABLES or name in _API_MEMBERS for name in others)
    return "title" in fields and not others.isdisjoint(("author", "issued", "type"))


def _warning(kind: str, advice: str) -> str:
    return f"no references are read, since the file seems to be {kind}; {advice}"
