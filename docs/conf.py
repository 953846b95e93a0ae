import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = "sphinx-natstyle"
author = "The sphinx-natstyle contributors"
copyright = "2026, the sphinx-natstyle contributors"

extensions = ["myst_parser", "sphinx_natstyle", "live", "generated"]
bibtex_bibfiles = ["examples.bib"]
myst_heading_anchors = 3
exclude_patterns = ["_build"]

html_theme = "furo"
html_title = project
html_static_path = ["_static"]
html_css_files = ["docs.css"]
