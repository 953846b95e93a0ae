"""How far a work is on its way to publication."""

_STATES = {
    state.replace(" ", ""): state
    for state in (
        "in preparation", "submitted", "under review", "accepted", "forthcoming", "in press",
    )
} | {"toappear": "forthcoming", "inprep": "in preparation", "inreview": "under review"}  # fmt: skip


def state_of(text: str) -> str:
    """Returns "in press" for `inpress` or `(In Press)`; nothing for text that is no such state."""
    return _STATES.get(text.lower().replace(" ", "").replace("~", "").strip("{}()[]."), "")
