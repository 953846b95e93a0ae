"""The tables that ship with the package."""

from importlib.resources import files


def text(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def parse_table(content: str) -> dict[str, str]:
    """Reads lines of `name = value`; `#` starts a comment line."""
    table = {}
    for number, line in enumerate(content.splitlines(), start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            name, equals, value = line.partition("=")
            if not equals:
                raise ValueError(f'{number}: expected "name = value", found "{line.strip()}"')
            table[name.strip()] = value.strip()
    return table


def table(name: str) -> dict[str, str]:
    return parse_table(text(name))


def by_word(groups: dict[str, str]) -> dict[str, str]:
    """Turns `{"x": "a b"}` into `{"a": "x", "b": "x"}`."""
    return {word: name for name, words in groups.items() for word in words.split()}
