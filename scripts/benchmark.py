"""Times HTML builds of generated sites, cold and after an edit to one page's prose.

"Bare" has no extension: its references are written out, and a `:ref:` stands for each citation.
"Unlinked" is the same with no labels and no `:ref:`, so it does less than any citation tool could.
"""

import argparse
import compileall
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import sphinx_natstyle

CITATIONS_PER_PAGE = 20
REBUILDS_PER_REPEAT = 3
WORDS = """tide price harbour credit growth trade ice risk salt market ocean labour model evidence
policy climate river wage survey theory""".split()  # noqa: SIM905
SYLLABLES = ["an", "ber", "cor", "del", "fen", "gar", "hol", "kin", "lor", "mun", "nor", "ras"]


class Site(NamedTuple):
    pages: int
    cited: int
    entries: int
    has_page_lists: bool = False


SITES = {
    "book": Site(100, 2_000, 2_000),
    "chapters": Site(50, 1_000, 1_000, has_page_lists=True),
    "tenfold": Site(1_000, 20_000, 20_000),
    "shared": Site(5, 50, 20_000),
}
CONFIGURATIONS = {
    "bare": "",
    "unlinked": "",
    "bibtex plain": 'extensions = ["sphinxcontrib.bibtex"]\nbibtex_default_style = "plain"',
    "natstyle econ": 'extensions = ["sphinx_natstyle"]',
    "natstyle plain": 'extensions = ["sphinx_natstyle"]\nbibtex_default_style = "plain"',
    "natstyle .bst": 'extensions = ["sphinx_natstyle"]\nbibtex_default_style = "style.bst"',
    "natstyle apa": 'extensions = ["sphinx_natstyle"]\nbibtex_default_style = "apa"',
    "natstyle ieee": 'extensions = ["sphinx_natstyle"]\nbibtex_default_style = "ieee"',
}
RUNS_ON = {
    "book": [each for each in CONFIGURATIONS if each != "unlinked"],
    "chapters": ["bare", "bibtex plain", "natstyle econ", "natstyle plain"],
    "tenfold": ["bare", "unlinked", "natstyle econ"],
    "shared": ["bare", "natstyle econ"],
}


class Work(NamedTuple):
    bibtex: str
    citation: str
    written_out: str


def make_work(number: int) -> Work:
    rng = random.Random(number)

    def name() -> str:
        return "".join(rng.choices(SYLLABLES, k=3)).capitalize()

    people = [(name(), name()) for _ in range(rng.randint(1, 4))]
    title = " ".join(rng.choices(WORDS, k=7)).capitalize()
    journal, year = f"Journal of {rng.choice(WORDS).capitalize()}", rng.randint(1960, 2024)
    volume, page, doi = rng.randint(1, 90), rng.randint(1, 900), f"10.5555/w{number}"
    authors = " and ".join(f"{last}, {first}" for first, last in people)
    return Work(
        f"@article{{w{number},\n  author = {{{authors}}},\n  title = {{{title}}},\n"
        f"  journal = {{{journal}}},\n  volume = {volume},\n  number = 2,\n"
        f"  pages = {{{page}--{page + 20}}},\n  year = {year},\n  doi = {{{doi}}}\n}}\n",
        f"{people[0][1]}{' et al.' if len(people) > 1 else ''}, {year}",
        f"{authors} ({year}) “{title},” *{journal}*, {volume} (2), "
        f"{page}–{page + 20}, `{doi} <https://doi.org/{doi}>`__.\n",
    )


def write_site(root: Path, site: Site, works: Sequence[Work], configuration: str) -> None:
    is_bare, is_unlinked = not CONFIGURATIONS[configuration], configuration == "unlinked"
    root.mkdir()
    conf = "" if is_bare else f'{CONFIGURATIONS[configuration]}\nbibtex_bibfiles = ["refs.bib"]\n'
    if site.pages > 100:
        # A sidebar that lists every page on every page would drown the cost of the citations.
        conf += 'html_sidebars = {"**": []}\n'
    files = {"conf.py": conf, "refs.bib": "\n".join(work.bibtex for work in works)}
    rng, per_page = random.Random(0), site.cited // site.pages

    def references(numbers: range, directive: str) -> str:
        labels = ("" if is_unlinked else f".. _w{n}:\n\n" for n in numbers)
        entries = (label + works[n].written_out for label, n in zip(labels, numbers, strict=True))
        return "References\n----------\n\n" + ("\n".join(entries) if is_bare else directive)

    def citation(n: int) -> str:
        if is_unlinked:
            return f"({works[n].citation})"
        return f"(:ref:`{works[n].citation} <w{n}>`)" if is_bare else f":cite:p:`w{n}`"

    for page in range(site.pages):
        numbers = range(page * per_page, (page + 1) * per_page)
        text = f"Page {page}\n==========\n\n"
        for index in range(CITATIONS_PER_PAGE):
            cite = citation(numbers[index % per_page])
            text += f"{' '.join(rng.choices(WORDS, k=40)).capitalize()} {cite}.\n\n"
        if site.has_page_lists:
            prefix = f"   :labelprefix: P{page}-\n" if "plain" in configuration else ""
            text += references(
                numbers, f".. bibliography::\n   :filter: docname in docnames\n{prefix}"
            )
        files[f"page{page}.rst"] = text
    if not site.has_page_lists:
        files["references.rst"] = references(range(site.cited), ".. bibliography::\n")
    toctree = "".join(f"   {name[:-4]}\n" for name in files if name.endswith(".rst"))
    files["index.rst"] = f"Site\n====\n\n.. toctree::\n   :maxdepth: 1\n\n{toctree}"
    for name, text in files.items():
        (root / name).write_text(text, encoding="utf-8")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cold_build(root: Path) -> Cost:
    shutil.rmtree(root / "_build", ignore_errors=True)
    return build(root)


def rebuild(root: Path) -> Cost:
    """After one sentence is added above a page's citations."""
    page = root / "page3.rst"
    title, _, body = page.read_text(encoding="utf-8").partition("\n\n")
    page.write_text(f"{title}\n\nOne more sentence.\n\n{body}", encoding="utf-8")
    return build(root)


def build(root: Path) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "sphinx", "-qW", root, root / "_build"])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"the build of {root.name} failed")
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(time.perf_counter() - start, usage.ru_maxrss / unit)


def medians(run: Callable[[Path], Cost], roots: Collection[Path], repeats: int) -> list[Cost]:
    # In turns, so that a busy spell of the machine falls on all alike.
    rounds = [[run(root) for root in roots] for _ in range(repeats)]
    return [
        Cost(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)
    ]


def measure(name: str, folder: Path, bst: Path | None, repeats: int, only: str) -> None:
    site = SITES[name]
    works = [make_work(number) for number in range(site.entries)]
    roots = {
        each: folder / f"{name}-{each.replace(' ', '-')}"
        for each in RUNS_ON[name]
        if (bst or ".bst" not in each) and (each == "bare" or re.search(only, each))
    }
    for configuration, root in roots.items():
        write_site(root, site, works, configuration)
        if bst:
            shutil.copy(bst, root / "style.bst")
    cold = medians(cold_build, roots.values(), repeats)
    again = medians(rebuild, roots.values(), REBUILDS_PER_REPEAT * repeats)
    for configuration, first, later in zip(roots, cold, again, strict=True):
        print(
            f"| {name} | {configuration} "
            f"| {first.seconds:.1f} s | {first.seconds / cold[0].seconds:.2f}x "
            f"| {first.megabytes:.0f} MB | {first.megabytes / cold[0].megabytes:.2f}x "
            f"| {later.seconds:.2f} s | {later.seconds / again[0].seconds:.2f}x |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", help=f"of {', '.join(SITES)}; all if none is named")
    parser.add_argument("--bst", type=Path, help="a style file to time as well")
    parser.add_argument("--repeats", type=int, default=3, help="the median of these is printed")
    parser.add_argument("--only", default="", help="time bare and the configurations that match")
    parser.add_argument("--keep", type=Path, help="a new folder in which to leave the sites")
    arguments = parser.parse_args()
    # As pip has done for the other packages; an editable install may have no bytecode.
    compileall.compile_dir(Path(sphinx_natstyle.__file__).parent, quiet=1)
    print("| Site | Configuration | Cold | To bare | Peak memory | To bare | Rebuild | To bare |")
    print("| --- " * 8 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name in arguments.sites or SITES:
            measure(name, folder, arguments.bst, arguments.repeats, arguments.only)


if __name__ == "__main__":
    main()
