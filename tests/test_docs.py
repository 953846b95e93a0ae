"""The README and the tables that are written by hand agree with the code."""

import re
import shutil

import yaml
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace
from support import BIB, ROOT, text_of

from sphinx_natstyle import limits
from sphinx_natstyle.extension.settings import DEFAULTS
from sphinx_natstyle.natbib.commands import FORMS
from sphinx_natstyle.natbib.punctuation import OPTIONS

README = (ROOT / "README.md").read_text(encoding="utf-8")


def doc(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def test_the_readme_shows_what_its_example_prints(site):
    source = re.search(r"```rst\n(.*?)```", README, re.DOTALL)[1]
    shown = re.search(r"</td><td>(.*?)</td>", README, re.DOTALL)[1].strip().split("\n\n")
    build = site.build(source, (ROOT / "example_project/refs.bib").read_bytes())
    assert build.warnings == []
    assert [" ".join(each.replace("*", "").split()) for each in shown] == [
        text_of(each) for each in build.html().select("div.body p")
    ]


def test_the_readme_links_every_page():
    pages = {path.stem for path in (ROOT / "docs").glob("*.md")} - {"index"}
    assert set(re.findall(r"\(docs/([\w-]+)\.md", README)) == pages


def test_every_setting_is_listed():
    assert set(re.findall(r"(?m)^\| `(natstyle_\w+)`", doc("settings"))) == set(DEFAULTS)


def test_every_role_and_option_is_listed():
    assert [name for name in FORMS if f":{name}:`" not in doc("roles")] == []
    assert [name for name in OPTIONS if f"`{name}`" not in doc("from-latex")] == []


def test_every_kind_of_warning_is_listed():
    code = "".join(path.read_text("utf-8") for path in ROOT.glob("sphinx_natstyle/**/*.py"))
    kinds = set(re.findall(r'"((?:natstyle|bibtex)\.(?!css"|sty")[a-z_]+)"', code))
    assert "natstyle.limit" in kinds
    assert {kind for kind in kinds if f"`{kind}`" not in doc("warnings")} == set()


def test_the_limits_are_those_of_the_code():
    stated = re.findall(r"(?m)^\| [^|]+ \| (\d[\d,]*\d)", doc("warnings"))
    values = [value for name, value in vars(limits).items() if name.isupper()]
    assert stated == [f"{value:,}" for value in values]


def test_the_example_shows_what_it_promises(site):
    ignored = shutil.ignore_patterns("_build", "conf.py")
    shutil.copytree(ROOT / "example_project", site.root, ignore=ignored, dirs_exist_ok=True)
    site.code = (ROOT / "example_project/conf.py").read_text(encoding="utf-8")
    build = site.build()
    assert build.warnings == []
    assert "Ray ⓡ Robson (2018)" in build.citations("economics")
    assert build.html("economics").select(".natstyle-bysame")
    assert build.links("science/record")[0] == "index.html#cite-keeling1960"
    assert "[Keeling, 1960]" in build.citations("science/record")


def test_the_jupyter_book_settings_give_apa(site):
    """Jupyter Book hands them to Sphinx as overrides, with no conf.py."""
    config = yaml.safe_load(re.search(r"```yaml\n(.*?)```", doc("jupyter-book"), re.DOTALL)[1])
    extensions = ["myst_parser", *config["sphinx"]["extra_extensions"], "sphinxcontrib.bibtex"]
    overrides = {"extensions": extensions, "bibtex_bibfiles": config["bibtex_bibfiles"]}
    site.write({"references.bib": BIB, "index.md": "{cite}`two85`\n\n```{bibliography}\n```"})
    out = site.root / "_build"
    with docutils_namespace():
        overrides |= config["sphinx"]["config"]
        Sphinx(site.root, None, out, out / "_env", "text", overrides, status=None).build()
    assert (out / "index.txt").read_text("utf-8").startswith("(Abel & Zorn, 1985)")
