"""The citations of a note style as real footnotes, numbered along with the page's own."""

from collections import defaultdict
from itertools import count
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform

_IS_OURS = "natstyle_note"


def footnote(anchor: str, docname: str, content: list[nodes.Node]) -> list[nodes.Element]:
    """The mark and its note, which stand together until the page's notes are numbered."""
    mark_id, note_id = f"{anchor}-mark", f"{anchor}-note"
    mark = nodes.footnote_reference(ids=[mark_id], refid=note_id, auto=1, docname=docname)
    note = nodes.footnote(ids=[note_id], backrefs=[mark_id], auto=1, docname=docname)
    note[_IS_OURS] = True
    note += [nodes.label(), nodes.paragraph("", "", *content, classes=["natstyle-note"])]
    return [mark, note]


class NoteNumbering(SphinxPostTransform):
    default_priority = 450  # After `only`, and before LaTeX moves footnotes to their marks.

    def run(self, **kwargs: Any) -> None:
        if not self.env.temp_data.get(_IS_OURS):
            return
        notes: dict[str, list[nodes.footnote]] = defaultdict(list)
        marks: dict[str, list[nodes.footnote_reference]] = defaultdict(list)
        for note in self.document.findall(nodes.footnote):
            notes[note.get("docname", "")].append(note)
        for mark in self.document.findall(nodes.footnote_reference):
            marks[mark.get("docname", "")].append(mark)
        for docname, on_page in notes.items():
            if any(_IS_OURS in note for note in on_page):
                _gather(_numbered(on_page, marks[docname]))


def note_wanted(temp_data: Any) -> None:
    """Spares every other page the search for notes."""
    temp_data[_IS_OURS] = True


def _numbered(
    notes: list[nodes.footnote], marks: list[nodes.footnote_reference]
) -> list[nodes.footnote]:
    """Numbers the automatic notes by their first marks, and gives them in that order."""
    automatic = {id_: note for note in notes if note.get("auto") == 1 for id_ in note["ids"]}
    taken = {note[0].astext() for note in notes if note.get("auto") != 1}
    free = (str(number) for number in count(1) if str(number) not in taken)
    cited = [automatic[mark["refid"]] for mark in marks if mark.get("refid") in automatic]
    ordered = list(dict.fromkeys([*cited, *automatic.values()]))
    for note, number in zip(ordered, free, strict=False):
        note[0] = nodes.label("", number)
    for mark in marks:
        if mark.get("refid") in automatic:
            mark[:] = [nodes.Text(automatic[mark["refid"]][0].astext())]
    return ordered


def _gather(ordered: list[nodes.footnote]) -> None:
    """Among the page's own notes if those stand together, and else at the end of the page."""
    own = [note for note in ordered if _IS_OURS not in note]
    ours = [note for note in ordered if note.attributes.pop(_IS_OURS, False)]
    page = _page_of(ours[0])
    for note in ours:
        note.parent.remove(note)
    if own and all(note.parent is own[0].parent for note in own):
        parent = own[0].parent
        places = [at for at, child in enumerate(parent.children) if child in own]
        if places[-1] - places[0] == len(own) - 1:
            parent[places[0] : places[-1] + 1] = ordered
            return
    # Within the page's title, which is what themes set in the column of text.
    sections = [child for child in page.children if isinstance(child, nodes.section)]
    (sections[-1] if sections and page[-1] is sections[-1] else page).extend(ours)


def _page_of(node: nodes.Element) -> nodes.Element:
    while node.parent is not None and not isinstance(node, addnodes.start_of_file):
        node = node.parent
    return node


def setup(app: Sphinx) -> None:
    app.add_post_transform(NoteNumbering)
