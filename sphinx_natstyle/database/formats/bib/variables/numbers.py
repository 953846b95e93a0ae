"""Pages, and the numbers of issues, articles, editions and versions."""

import re

from ....rules.editions import edition_number
from .builder import WorkBuilder
from .types import is_in_periodical

_IN_SERIES = ("book", "chapter", "paper-conference", "entry-encyclopedia")
_PAGE_COUNT = re.compile(r"(?:1-)?(\d+)(?: ?(?:pp?\.?|pages))?")
_EDITION_ADJECTIVE = re.compile(
    r"\b(?:rev(?:ised|\.)|expanded|enlarged|updated|corrected|new|international)$", re.IGNORECASE
)
_VERSION_WORD = re.compile(r"^(?:version|ver\.?|v\.?):? ?(?=\d)", re.IGNORECASE)


def add_numbers(builder: WorkBuilder) -> None:
    entry, plain, kind = builder.entry, builder.reader.plain, builder.work.type
    pages = plain(entry["pages"].replace("--", "-"))
    is_whole = kind in ("book", "thesis", "report") and entry.type != "inbook"
    if is_whole and (count := _PAGE_COUNT.fullmatch(pages)):
        builder.set_plain("number-of-pages", count[1])
    else:
        builder.set_plain("page", pages)
    if entry.type == "inbook" and kind == "book" and entry["chapter"]:
        label = builder.style.term("chapter", "short")
        builder.require("chapter-number", [f"{label} {plain(entry['chapter'])}"])
    number = plain(entry["number"])
    if kind in _IN_SERIES and (entry["series"] or entry.type != "manual"):
        builder.set_plain("collection-number", number)
    elif is_in_periodical(kind):
        builder.set_plain("issue", number or plain(entry["issue"]))
    else:
        builder.set_plain("number", number or plain(entry["isrn"]))
    _add_edition(builder, plain(entry["edition"]))
    add_version(builder, plain(entry["version"]))


def add_article_number(builder: WorkBuilder) -> None:
    """Adds `eid` as the style words it, or else as the page. The work must be complete."""
    eid = builder.reader.plain(builder.entry["eid"])
    if not eid or builder.has("page") or builder.work.type == "article":
        return
    if builder.work.type == "article-journal":
        builder.set_plain("number", eid)
        if builder.style.lists(builder.work, "number"):
            return
        builder.remove("number")
    builder.set_plain("page", eid)


def add_version(builder: WorkBuilder, text: str) -> None:
    version = _VERSION_WORD.sub("", text)
    if version and not builder.has("version"):
        builder.set_plain("version", version)
        if version not in builder.work.texts.get("title", ""):
            builder.require("version", [f"{builder.style.term('version', 'long')} {version}"])


def _add_edition(builder: WorkBuilder, edition: str) -> None:
    if number := edition_number(edition):
        edition = str(number)
    elif _EDITION_ADJECTIVE.search(edition):
        # Styles add the word only to a number.
        edition += f" {builder.style.term('edition', 'short')}"
    builder.set_plain("edition", edition)
