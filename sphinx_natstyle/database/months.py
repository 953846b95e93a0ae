"""Months, however they are written."""

from collections.abc import Mapping

NAMES = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
MACROS = {name[:3].lower(): name for name in NAMES}
_MACRO_OF = {
    spelling: macro
    for number, (macro, name) in enumerate(MACROS.items(), start=1)
    for spelling in (name.lower(), name[:4].lower(), macro, str(number), f"{number:02}")
}
SEASONS = ("Spring", "Summer", "Autumn", "Winter")
_OTHER_LANGUAGES = (
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_PERIOD_OF = {"fall": 15} | {
    name[:length].lower(): number
    for names in (*map(str.split, _OTHER_LANGUAGES), NAMES + SEASONS)
    for number, name in enumerate(names, start=1)
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}


def period_number(word: str) -> int:
    """Returns the number of a month, 13 to 16 for a season, and zero for any other word."""
    return _PERIOD_OF.get(word.lower().rstrip("."), 0)


def macro_for(text: str) -> str | None:
    """Returns the macro of the month that `June`, `jun.`, `Sept` or `6` stands for."""
    return _MACRO_OF.get(text.lower().strip("{}").removesuffix("."))


def month_in(text: str, macros: Mapping[str, str]) -> str:
    """Returns a month as the style's macro would give it. Other text stays."""
    macro = macro_for(text)
    return macros.get(macro, MACROS[macro]) if macro else text
