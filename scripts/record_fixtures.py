"""Records what real TeX prints for tests/data/sample.bib, into the tests' fixtures.

RECORDER is the conformance suite's `record` program; BST_DIR holds agu08.bst, agufull08.bst
and the econ-te.bst of econ.bst 3.3. The other styles are TeX Live's.
"""

import argparse
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields
from pathlib import Path
from typing import Any

from sphinx_natstyle.natbib_styles.catalogue import builtin_settings
from sphinx_natstyle.natbib_styles.econ.settings import EconSettings
from sphinx_natstyle.natbib_styles.settings import public_name

DATA = Path(__file__).parent.parent / "tests" / "data"
CITES = [r"\citet{tides,tides-reply}", r"\citet*{tides}", r"\citet{random,random-three,part}"]
ENTRIES_KEPT = 3
NUMBERS = {"and_others_num": [4], "max_author_num": [2], "max_author_num_display": [1]}
NEEDS: dict[str, dict[str, Any]] = {
    "number_index_pre": {"use_number_index": 1},
    "number_index_post": {"use_number_index": 1},
    "bvolume_pre": {"base": "econ-te"},
    "bvolume_post": {"base": "econ-te"},
}
# The recorder cannot set the first two, and econ.bst has abbreviations only in its presets.
NOT_RECORDED = ("doi_pre", "sort_entry_type_order", "journal_name_abb")


def setting_changes() -> list[tuple[str, Any]]:
    """Returns each of econ.bst's settings that has an effect, with each value worth trying."""
    changes: list[tuple[str, Any]] = []
    for field in fields(EconSettings):
        name, default, doc = public_name(field), field.default, field.metadata["doc"]
        if name in NOT_RECORDED or "Not in econ.bst" in doc or "no effect" in doc:
            continue
        values: list[Any]
        if name in ("bysame_definition", "doi_post"):
            values = ["idem" if name == "bysame_definition" else "}} (X)"]
        elif name.startswith("bvolume"):
            values = [", Book " if name == "bvolume_pre" else "X"]
        elif isinstance(default, str):
            values = [f"X{default}" if name == "url_pre" else f"{default}X "]
        else:
            choices = range(len(field.metadata["words"]) or 2)
            values = NUMBERS.get(name) or [number for number in choices if number != default]
        changes += [(name, value) for value in values]
    return changes


def record(command: list[str], style: str, settings: dict[str, Any]) -> dict[str, Any]:
    settings = {name: value for name, value in settings.items() if name != "base"}
    case = {"bib": str(DATA / "sample.bib"), "style": style, "all": True, "cites": CITES}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        path.write_text(json.dumps({**case, "settings": settings}))
        subprocess.run([*command, path], check=True)
        expected = json.loads(path.read_text(encoding="utf-8"))["expected"]
    return {"cites": expected["cites"], "entries": dict(expected["entries"])}


def difference(default: dict[str, Any], changed: dict[str, Any]) -> dict[str, Any]:
    entries = [
        each for each in changed["entries"].items() if each[1] != default["entries"][each[0]]
    ]
    result: dict[str, Any] = {"entries": dict(entries[:ENTRIES_KEPT])}
    if changed["cites"] != default["cites"]:
        result["cites"] = changed["cites"]
    if list(changed["entries"]) != list(default["entries"]):
        result["order"] = " ".join(changed["entries"])
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recorder")
    parser.add_argument("bst_dir")
    arguments = parser.parse_args()
    command = [arguments.recorder, "--bst-dir", arguments.bst_dir]
    changes = [{**NEEDS.get(name, {}), name: value} for name, value in setting_changes()]
    with ThreadPoolExecutor(2) as pool:
        lists = pool.map(lambda style: record(command, style, {}), builtin_settings())
        styles = dict(zip(builtin_settings(), lists, strict=True))
        changed = pool.map(lambda each: record(command, each.get("base", "econ"), each), changes)
        settings = [
            {"settings": change, **difference(styles[change.get("base", "econ")], result)}
            for change, result in zip(changes, changed, strict=True)
        ]
    for name, value in (("tex-styles", styles), ("tex-econ-settings", settings)):
        text = json.dumps(value, indent=1, ensure_ascii=False)
        (DATA / f"{name}.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
