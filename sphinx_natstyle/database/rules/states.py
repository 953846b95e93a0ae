"""How far a work is on its way to publication."""

_STATES = {
    state.replace(" ", ""): state
    for state in (
        "in preparation", "submitted", "under review", "accepted", "forthcoming", "in press",
    )
} | {"toappear": "forthcoming", "inprep": "in preparation", "inreview": "under review"}  # fmt: skip
_PUBLISHED = ("published", "prepublished", "ppublish", "epublish", "aheadofprint")


def state_of(text: str) -> str:
    """Returns "in press" for `inpress` or `(In Press)`; nothing for text that is no such state."""
    return _STATES.get(text.lower().replace(" ", "").replace("~", "").strip("{}()[]."), "")


def unpublished_state(pubstate: str) -> str:
    """Returns the words for biblatex's `pubstate`; nothing if it says that the work is out."""
    is_out = pubstate.lower() in _PUBLISHED
    return "" if is_out else state_of(pubstate) or pubstate
