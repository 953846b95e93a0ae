"""Runs the CSL test suite, and compares the text and the fonts of every fixture.

A fixture that edits a document step by step is judged by the document's final state. The suite
is the files of `humans/`; its subfolders hold proposals that are no part of CSL. The run fails
if any fixture does that is not in tests/csl/suite-failures.txt.
"""

import argparse
import json
import re
import sys
import tarfile
from collections.abc import Iterable, Iterator
from fnmatch import fnmatch
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

from csl_processor import Citation, process

from sphinx_natstyle.csl.citing import positions
from sphinx_natstyle.csl.citing.cites import Cite
from sphinx_natstyle.csl.style.definition import StyleDefinition
from sphinx_natstyle.csl.style.elements import parse_xml
from sphinx_natstyle.csl.style.loading import load_locale
from sphinx_natstyle.csl.style.locale import term_name
from sphinx_natstyle.csl_text.markup import parse_markup
from sphinx_natstyle.database.formats.csl_json.to_work import work_from_item
from sphinx_natstyle.tex.rich import BOLD, ITALIC, SMALLCAPS, SUB, SUPER, Rich, Span, merged

SECTION = re.compile(r">>=+ *([A-Z-]+) *=+>>[ \t]*\n(.*?)\n?<<=+", re.DOTALL)
STEP_MARK = re.compile(r"^(?:\.\.|>>)\[\d+\] ?", re.MULTILINE)
FONTS = {"i": ITALIC, "b": BOLD, "sup": SUPER, "sub": SUB, "font-variant:small-caps": SMALLCAPS}
RESETS = {
    "font-style:normal": ITALIC,
    "font-weight:normal": BOLD,
    "font-variant:normal": SMALLCAPS,
    "baseline": SUPER | SUB,
}
TAGS = {
    BOLD: ("<b>", "</b>"),
    ITALIC: ("<i>", "</i>"),
    SMALLCAPS: ('<span style="font-variant:small-caps;">', "</span>"),
    SUPER: ("<sup>", "</sup>"),
    SUB: ("<sub>", "</sub>"),
}
ESCAPES = str.maketrans({"&": "&#38;", "<": "&#60;", ">": "&#62;"})
KNOWN_FAILURES = Path(__file__).parents[1] / "tests" / "csl" / "suite-failures.txt"
POSITIONS = (positions.FIRST, positions.SUBSEQUENT, positions.IBID, positions.IBID_WITH_LOCATOR)


class Expected(HTMLParser):
    """A fixture's result, as spans, with a line for each citation or entry."""

    def __init__(self, html: str, is_list: bool) -> None:
        super().__init__()
        self.is_list = is_list
        self.spans: list[Span] = []
        self.fonts = [0]
        self.feed(STEP_MARK.sub("", html))
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = (dict(attrs).get("style") or tag).rstrip(";")
        self.fonts.append((self.fonts[-1] | FONTS.get(name, 0)) & ~RESETS.get(name, 0))
        if dict(attrs).get("class") == "csl-entry":
            self.spans.append(Span("\n"))
        elif tag == "div":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self.fonts = self.fonts[:-1] or [0]
        if tag == "div":
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        self.spans.append(Span(data.replace("\n", " ") if self.is_list else data, self.fonts[-1]))


def comparable(spans: Iterable[Span]) -> list[Rich]:
    """The lines as a browser shows them: a run of spaces is one space, which has no font."""
    lines: list[list[Span]] = [[]]
    for char, font in ((char, span.font) for span in spans for char in span.text):
        if char == "\n":
            lines.append([])
        elif char != " ":
            lines[-1].append(Span(char, font))
        elif lines[-1] and lines[-1][-1].text != " ":
            lines[-1].append(Span(" "))
    return [merged(line[:-1] if line[-1].text == " " else line) for line in lines if line]


def read_cite(item: dict[str, Any]) -> Cite:
    given = POSITIONS[item["position"]] if "position" in item else None
    return Cite(
        str(item["id"]),
        str(item.get("locator", "")).strip(),
        term_name(item.get("label", "page")),
        tuple(parse_markup(item.get("prefix", ""))),
        tuple(parse_markup(item.get("suffix", ""))),
        given | {"near-note"} if given and item.get("near-note") else given,
    )


def final_citations(steps: list[Any]) -> list[Citation]:
    """Each step adds or replaces a citation, and names those before and after it."""
    cites, order = {}, []
    for citation, before, after in steps:
        name = citation.get("citationID")
        cites[name] = tuple(map(read_cite, citation["citationItems"]))
        order = [*before, (name, citation.get("properties", {}).get("noteIndex", 0)), *after]
    return [Citation(cites[name], note) for name, note in order]


def is_list(fixture: dict[str, str]) -> bool:
    return fixture["MODE"].strip() == "bibliography"


def printed(name: str, fixture: dict[str, str]) -> list[tuple[Rich, Rich]]:
    """Returns the label and the text of each entry or citation."""
    style = StyleDefinition(parse_xml(fixture["CSL"].strip().encode(), name), name)
    locale = load_locale(style)
    items = {str(item.get("id", at)): item for at, item in enumerate(json.loads(fixture["INPUT"]))}
    keys = list(items)
    if "CITATIONS" in fixture:
        citations = final_citations(json.loads(fixture["CITATIONS"]))
        keys = list(dict.fromkeys(cite.key for each in citations for cite in each.cites))
    else:
        clusters = enumerate(json.loads(fixture.get("CITATION-ITEMS", "[]")), 1)
        citations = [Citation(tuple(map(read_cite, each)), note) for note, each in clusters]
    works = [work_from_item(key, items[key]) for key in keys]
    result = process(style, locale, works, citations)
    if is_list(fixture):
        return [(entry.label, entry.body) for entry in result.entries]
    if not citations:
        # Such a fixture cites all its works at once, in the order of the list.
        listed = dict.fromkeys([*(entry.key for entry in result.entries), *keys])
        result = process(style, locale, works, [Citation(tuple(map(Cite, listed)))])
    return [((), tuple(s for piece in each for s in piece.text)) for each in result.citations]


def as_html(text: Rich) -> str:
    html, opened = "", list[int]()
    for span in [*text, Span("")]:
        while not all(span.font & font for font in opened):
            html += TAGS[opened.pop()][1]
        new = [font for font in TAGS if span.font & font and font not in opened]
        html += "".join(TAGS[font][0] for font in new) + span.text.translate(ESCAPES)
        opened += new
    return html


def entry_html(label: Rich, body: Rich) -> str:
    html = as_html(body)
    if label:
        margin = f'<div class="csl-left-margin">{as_html(label)}</div>'
        html = f'\n    {margin}<div class="csl-right-inline">{html}</div>\n  '
    return f'  <div class="csl-entry">{html}</div>'


def html_difference(name: str, fixture: dict[str, str]) -> str:
    """Writes our text in the suite's HTML, and compares the two character by character."""
    if is_list(fixture):
        entries = [entry_html(*each) for each in printed(name, fixture)]
        got = "\n".join(['<div class="csl-bib-body">', *entries, "</div>"])
    else:
        got = "\n".join(as_html(text) for _, text in printed(name, fixture))
    want = STEP_MARK.sub("", fixture["RESULT"]).strip()
    return "" if want == got.strip() else f"\n  want {want}\n  got  {got}"


def text_difference(name: str, fixture: dict[str, str]) -> str:
    """Compares text and fonts, and returns the lines that differ."""
    want = comparable(Expected(fixture["RESULT"], is_list(fixture)).spans)
    spans: list[Span] = []
    for label, text in printed(name, fixture):
        line = [*label, Span(" "), *text]
        if is_list(fixture):
            line = [span._replace(text=span.text.replace("\n", " ")) for span in line]
        spans += [*line, Span("\n")]
    got = comparable(spans)
    lines = [("want", line) for line in want if line not in got]
    lines += [("got ", line) for line in got if line not in want]
    if want != got and not lines:
        lines = [*(("want", line) for line in want), *(("got ", line) for line in got)]
    return "".join(f"\n  {side} {''.join(map(shown, line))}" for side, line in lines)


def shown(span: Span) -> str:
    return f"<{span.font}:{span.text}>" if span.font else span.text


def fixtures(archive: Path) -> Iterator[tuple[str, dict[str, str]]]:
    with tarfile.open(archive) as tar:
        for member in tar:
            is_fixture = Path(member.name).match("humans/*.txt")
            if is_fixture and (file := tar.extractfile(member)):
                text = file.read().decode("utf-8-sig").replace("\r\n", "\n")
                yield Path(member.name).stem, dict(SECTION.findall(text))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="fixtures.tar.gz")
    parser.add_argument("names", nargs="?", default="*", help="a pattern for the fixtures to run")
    parser.add_argument("--exact", action="store_true", help="measure by exact HTML instead")
    parser.add_argument("-v", "--verbose", action="store_true", help="show each difference")
    args = parser.parse_args()
    chosen = {name: each for name, each in fixtures(args.archive) if fnmatch(name, args.names)}
    compare = html_difference if args.exact else text_difference
    failed = []
    for name in sorted(chosen):
        try:
            difference = compare(name, chosen[name])
        except Exception as error:
            difference = f"\n  raised {error!r}"
        if difference:
            failed.append(name)
            if args.verbose:
                print(name + difference)
    known = KNOWN_FAILURES.read_text(encoding="utf-8").split()
    regressed = [] if args.exact else [name for name in failed if name not in known]
    for name in regressed:
        print(f"regressed: {name}")
    print(f"csl-suite: {len(chosen) - len(failed)} passed, {len(failed)} failed")
    return 1 if regressed or not chosen else 0


if __name__ == "__main__":
    sys.exit(main())
