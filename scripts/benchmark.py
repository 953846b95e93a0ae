"""Times HTML builds of generated sites: cold, and after each kind of edit to one page.

"Bare" has no extension: its references are written out, and a `:ref:` stands for each citation.
"Unlinked" is the same with no labels and no `:ref:`, so it does less than any citation tool could.
"""

import argparse
import compileall
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

from benchmark_sites import SHAPES, Site, make_work

import sphinx_natstyle

RUNS_ON = {
    "book": ["bare", "unlinked", "econ", "apa", "plain", ".bst", "bibtex plain"],
    "sidebar": ["bare", "unlinked", "econ", "apa"],
    "chapters": ["bare", "econ", "plain"],
    "shared": ["bare", "econ"],
    "tenfold": ["unlinked", "econ"],
    "markdown": ["roles", "[@key]"],
}
"""The first configuration is the one that the others are compared with."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Timing(NamedTuple):
    seconds: float
    to_floor: float
    megabytes: float


def empty_build_folder(site: Site) -> None:
    shutil.rmtree(site.root / "_build", ignore_errors=True)


EDITS: dict[str, Callable[[Site], None]] = {
    "Cold": empty_build_folder,
    "A sentence": Site.add_sentence,
    "A listed work": Site.cite_listed_work,
    "A new work": Site.cite_new_work,
}
QUICK_EDITS = (Site.add_sentence, Site.cite_listed_work)
"""These are timed three times as often, since a short time varies more."""


def build_after(edit: Callable[[Site], None], site: Site) -> Cost:
    edit(site)
    root, start = site.root, time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "sphinx", "-qW", root, root / "_build"])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"the build of {root.name} failed")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(time.perf_counter() - start, usage.ru_maxrss / unit)


def timings(edit: Callable[[Site], None], sites: Collection[Site], repeats: int) -> list[Timing]:
    """Builds the sites in turns, and compares within a turn, since a machine's speed drifts."""
    turns = [[build_after(edit, site) for site in sites] for _ in range(repeats)]
    return [
        Timing(
            statistics.median(turn[at].seconds for turn in turns),
            statistics.median(turn[at].seconds / turn[0].seconds for turn in turns),
            statistics.median(turn[at].megabytes for turn in turns),
        )
        for at in range(len(sites))
    ]


def measure(name: str, folder: Path, bst: Path | None, repeats: int, only: str) -> None:
    shape, (floor, *others) = SHAPES[name], RUNS_ON[name]
    works = [make_work(number) for number in range(shape.entries)]
    chosen = [floor, *(x for x in others if (bst or x != ".bst") and re.search(only, x))]
    roots = (folder / f"{name}-{re.sub('[^a-z]', '', each)}" for each in chosen)
    sites = [Site(root, shape, works, each) for root, each in zip(roots, chosen, strict=True)]
    for site in sites if bst else ():
        shutil.copy(str(bst), site.root / "style.bst")
    edits = list(EDITS.values())[: None if name == "book" else 2]
    columns = [timings(edit, sites, repeats * (3 if edit in QUICK_EDITS else 1)) for edit in edits]
    for at, configuration in enumerate(chosen):
        times = [f"{c[at].seconds:.2f} s ({c[at].to_floor:.2f}x)" for c in columns]
        times += [""] * (len(EDITS) - len(times))
        cells = [name, configuration, *times, f"{columns[0][at].megabytes:.0f} MB"]
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", help=f"of {', '.join(SHAPES)}; all if none is named")
    parser.add_argument("--bst", type=Path, help="a style file to time as well")
    parser.add_argument("--repeats", type=int, default=3, help="the median of these is printed")
    parser.add_argument(
        "--only", default="", help="time the floor and the configurations that match"
    )
    parser.add_argument("--keep", type=Path, help="a new folder in which to leave the sites")
    arguments = parser.parse_args()
    # As pip has done for the other packages; an editable install may have no bytecode.
    compileall.compile_dir(Path(sphinx_natstyle.__file__).parent, quiet=1)
    print(f"| Site | Configuration | {' | '.join(EDITS)} | Peak memory |")
    print("| --- " * (len(EDITS) + 3) + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name in arguments.sites or SHAPES:
            measure(name, folder, arguments.bst, arguments.repeats, arguments.only)


if __name__ == "__main__":
    main()
