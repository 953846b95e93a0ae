"""Builds a manuscript, and reads the PDF that `make` gives."""

import re
import subprocess

from support import needs

needs_tex = needs("latexmk", "make", "bibtex", "pdftotext")
DOCUMENTS = [("index", "p.tex", "P", "Nobody", "manual")]


def latex(site, index, bib=None, **conf):
    conf = {"natstyle_latex": "natbib", "latex_documents": DOCUMENTS, **conf}
    return site.build(index, bib, builder="latex", **conf)


def pdf_text(build):
    made = subprocess.run(
        ["make"], cwd=build.out, capture_output=True, stdin=subprocess.DEVNULL, text=True,
        errors="replace",
    )  # fmt: skip
    assert made.returncode == 0, re.findall(r"(?m)^(?:!|l\.\d|I ).*", made.stdout)
    assert not re.findall(".*itation.*undefined", (build.out / "p.log").read_text("latin-1"))
    return squeezed(subprocess.check_output(["pdftotext", "p.pdf", "-"], cwd=build.out).decode())


def squeezed(text):
    return re.sub(r"[\s-]", "", text)
