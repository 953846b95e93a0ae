"""Whether a work is cited for the first time, again, or straight after itself."""

from collections.abc import Sequence

from .cites import Cite

FIRST = frozenset(["first"])
SUBSEQUENT = frozenset(["subsequent"])
IBID = SUBSEQUENT | {"ibid"}
IBID_WITH_LOCATOR = IBID | {"ibid-with-locator"}


class Positions:
    """Follows the citations in reading order."""

    def __init__(self, near_distance: int) -> None:
        self.near_distance = near_distance
        self._first_notes: dict[str, int] = {}
        self._last_notes: dict[str, int] = {}
        # The running text and the notes are read apart, so each has its own citation before.
        self._before_in_text: Sequence[Cite] = ()
        self._before_in_notes: Sequence[Cite] = ()
        self._note = 0
        self._keys_in_note: set[str] = set()

    def interrupt(self) -> None:
        """Notes that something else was cited, so that the next citation cannot be "ibid."."""
        self._before_in_text = self._before_in_notes = ()

    def forget_outside_notes(self, cites: Sequence[Cite]) -> None:
        """Makes works that only the running text has cited count as not yet cited."""
        for cite in cites:
            if self._first_notes.get(cite.key) == 0:
                del self._first_notes[cite.key]

    def placed(self, cites: Sequence[Cite], note: int) -> list[Cite]:
        """Returns the next citation's cites, given in their printed order, with positions."""
        before = self._citation_before(note)
        previous = before[0] if len(before) == 1 else None
        placed = []
        for cite in cites:
            placed.append(self._placed(cite, previous, note))
            previous = cite
        if note:
            if note != self._note:
                self._note, self._keys_in_note = note, set()
            self._keys_in_note.update(cite.key for cite in cites)
            self._before_in_notes = cites
        else:
            self._before_in_text = cites
        return placed

    def _citation_before(self, note: int) -> Sequence[Cite]:
        if not note:
            return self._before_in_text
        follows_plain_note = note == self._note + 1 and len(self._keys_in_note) == 1
        return self._before_in_notes if note == self._note or follows_plain_note else ()

    def _placed(self, cite: Cite, previous: Cite | None, note: int) -> Cite:
        key, first_note = cite.key, self._first_notes.get(cite.key)
        if first_note is None:
            self._first_notes[key] = note
            positions = SUBSEQUENT if cite.is_on_earlier_page else FIRST
        else:
            positions = _after(previous, cite) if previous and previous.key == key else SUBSEQUENT
            last = self._last_notes.get(key)
            if note and last and note - last <= self.near_distance:
                positions |= {"near-note"}
        if note:
            self._last_notes[key] = note
        return cite._replace(positions=cite.positions or positions, first_note=first_note or 0)


def _after(previous: Cite, cite: Cite) -> frozenset[str]:
    if not cite.locator:
        return SUBSEQUENT if previous.locator else IBID
    is_same_place = (cite.locator, cite.label) == (previous.locator, previous.label)
    return IBID if is_same_place else IBID_WITH_LOCATOR
