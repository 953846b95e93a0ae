"""CSL-JSON's names, with the particles and suffixes that stand inside their other parts."""

import re
from collections.abc import Mapping

from ...work import Person

_JOINED_PARTICLE = re.compile(r"([^\W\d_]+['’-])(\w.*)")


def read_person(name: Mapping[str, object]) -> Person | None:
    family, given, particle, dropping, suffix, literal = (
        " ".join(str(name.get(part) or "").split(" ")).strip()
        for part in (
            "family", "given", "non-dropping-particle", "dropping-particle", "suffix", "literal"
        )
    )  # fmt: skip
    if literal or (family and not given and is_true(name.get("isInstitution"))):
        return Person(literal or family, is_literal=True)
    if not family:
        return Person(given) if given else None
    comma = is_true(name.get("comma-suffix"))
    if len(family) > 2 and family[0] == family[-1] == '"':
        family = family[1:-1]
    elif given and not (particle or dropping or suffix) and is_true(name.get("parse-names", True)):
        particle, family = split_particle(family)
        given, _, suffix = (part.strip() for part in given.partition(","))
        if suffix.startswith("!"):
            suffix, comma = suffix[1:].strip(), True
        given, dropping = _split_dropping_particle(given)
    return Person(family, given, particle, dropping, suffix, comma)


def is_true(value: object) -> bool:
    return bool(value) and value != "false"


def split_particle(family: str) -> tuple[str, str]:
    """`van den Hout` and `d'Alembert` start with particles; `Van Dyke` does not."""
    if family[:1].isupper():
        return "", family
    words = family.split(" ")
    count = 0
    while count < len(words) - 1 and _is_particle(words[count]):
        count += 1
    particles, rest = words[:count], " ".join(words[count:])
    if (joined := _JOINED_PARTICLE.fullmatch(rest)) and joined[1].islower():
        particles, rest = [*particles, joined[1]], joined[2]
    elif particles and particles[-1].endswith(("'", "’")):
        # The space in "de' Medici" is kept; "d'Alembert" has none.
        particles[-1] += " "
    return " ".join(particles), rest


def _split_dropping_particle(given: str) -> tuple[str, str]:
    words = given.split(" ")
    count = len(words)
    while count > 1 and _is_particle(words[count - 1]):
        count -= 1
    return " ".join(words[:count]), " ".join(words[count:])


def _is_particle(word: str) -> bool:
    return word.islower()
