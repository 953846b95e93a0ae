import re
import subprocess
import unicodedata

import pytest
from support import ALL, BIB, LIST, article, needs, page

URL = "https://example.org/a%20b_c?x=1&y=~2#part"
HARD = BIB + "".join(
    [
        article("pl", r"Łukasiewicz, Jędrzej and Dvo{\v{r}}{\'a}k, Růžena", nameorder="random"),
        article("vi", "Nguyễn, Ștefan", title=r"CO$_2$ and \textsc{Ice}: 5\,\% of #1 & α", url=URL),
        article(
            "doi",
            "Moe, Al",
            title=r"\input{secret} $\input{secret}$",
            doi="10.1175/1(2)<3:a_b>2.0.CO;2#",
        ),
        article("math", "Zed, Al", title=r"Sorting in $O(n \log n)$ and $a_1_2$"),
    ]
)
BODY = """
    Text :citep:`[see][p.~2]{pl,vi,doi,lee-a,lee-b}` [#]_ and :footcite:`pl`.

    .. [#] A note on :citet:`math`.

    .. footbibliography::

    .. table:: After :citet:`pl`

       = =
       a b
       = =
"""


def squeezed(text):
    """Less what line breaks and fonts do to text that is taken from a PDF."""
    text = unicodedata.normalize("NFKD", text.replace("ⓡ", "(circled r)"))
    return re.sub(r"[\s\-\u0300-\u036f]", "", text).lower()


def compile_pdf(build, engine):
    for _ in range(2):
        command = [engine, "-interaction=nonstopmode", "-halt-on-error", "p.tex"]
        result = subprocess.run(
            command, cwd=build.out, capture_output=True, text=True, errors="replace"
        )
        assert result.returncode == 0, result.stdout[-2000:]
    log = (build.out / "p.log").read_text(errors="replace")
    assert not re.findall(r"Missing character.*|.*has been referenced but.*|Overfull.*", log)


def pdf_tool(build, *command):
    return subprocess.check_output(command, cwd=build.out).decode()


@needs("pdflatex", "xelatex", "pdftotext", "pdfinfo")
@pytest.mark.parametrize("options", [[], ["super"]], ids=["authoryear", "super"])
@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_the_pdf_has_the_text_and_links_of_the_html(site, engine, options):
    site.write({"a": page("On :citet:`pl`", BODY) + LIST, "b": page("Last chapter", "The end.")})
    conf = {"project": "p", "latex_engine": engine, "natstyle_options": options}
    conf |= {
        "natstyle_index": True,
        "natstyle_backrefs": True,
        "suppress_warnings": ["natstyle.unknown_command"],
    }
    html = site.build(page("Index", "", "a", "b"), HARD, **conf)
    latex = site.build(builder="latex")
    assert html.warnings + latex.warnings == []
    compile_pdf(latex, engine)
    text = squeezed(pdf_tool(latex, "pdftotext", "-raw", "p.pdf", "-"))
    drawn_differently = ("Sorting in", "Nguyễn")  # A formula, and stacked accents.
    for shown in html.entries("a") + html.citations("a"):
        assert squeezed(shown) in text or any(word in shown for word in drawn_differently)
    assert squeezed("CO2 and Ice: 5 % of #1 &") in text
    assert text.index("currentsii") < text.index("theend")
    urls = pdf_tool(latex, "pdfinfo", "-url", "p.pdf")
    assert URL in urls
    assert "https://doi.org/10.1175/1(2)%3C3:a_b%3E2.0.CO;2%23" in urls
    assert "cite.a:cite-lee-b" in pdf_tool(latex, "pdfinfo", "-dests", "p.pdf")


@needs("pdflatex", "pdftotext")
def test_the_hanging_indent_is_a_length(site):
    bib = article("a", title="Long words " * 20 + "Second")
    preamble = {"preamble": r"\setlength{\natstylebibhang}{50bp}"}
    build = site.build(
        page("T", ":nocite:`a`\n" + LIST),
        bib,
        builder="latex",
        project="p",
        latex_elements=preamble,
    )
    compile_pdf(build, "pdflatex")
    layout = pdf_tool(build, "pdftotext", "-bbox-layout", "p.pdf", "-")
    starts = re.findall(r'<line xMin="([\d.]+)"[^>]*>\s*<word[^>]*>(Lee|Long|words)', layout)
    assert float(starts[1][0]) - float(starts[0][0]) == pytest.approx(50, abs=1)


@needs("pdflatex", "makeindex", "pdftotext")
@pytest.mark.parametrize("style", ["econ", "alpha"])
def test_a_publication_list_and_an_index_that_gives_a_page_once(site, style):
    options = "   :group-by: year\n   :highlight: Abel, N.\n"
    source = page("CV", ":fullcite:`two85` :citet:`two85` :cite:p:`rob98`\n" + LIST + options)
    conf = {"project": "p", "natstyle_index": True, "bibtex_default_style": style}
    build = site.build(source, builder="latex", **conf)
    compile_pdf(build, "pdflatex")
    pdf_tool(build, "makeindex", "-q", "-s", "python.ist", "p.idx")
    compile_pdf(build, "pdflatex")
    text = " ".join(pdf_tool(build, "pdftotext", "-layout", "p.pdf", "-").split())
    assert re.search(r"1998 (\[dR98\] Luca )?della Robbia.* 1985 (\[AZ85\] N\. )?Abel", text)
    assert re.search(r"Abel and Zorn \S+, 1 (?!1)", text)


@needs("pdflatex", "makeindex", "pdftotext")
def test_the_index_sorts_an_accented_name_with_its_letter(site):
    bib = article("a", "Žak, Al") + article("b", "Zorn, Al") + article("c", "{Ørn & Co!}")
    bib += article("d", "Zu, Al and Ek, Bo", nameorder="random")
    source = page("T", ":citet:`d`\n" + ALL)
    build = site.build(source, bib, builder="latex", project="p", natstyle_index=True)
    compile_pdf(build, "pdflatex")
    pdf_tool(build, "makeindex", "-q", "-s", "python.ist", "p.idx")
    compile_pdf(build, "pdflatex")
    index = squeezed(pdf_tool(build, "pdftotext", "-raw", "p.pdf", "-")).rpartition("index")[2]
    assert "oørn&co!(1990),1zzak(1990),1zorn(1990),1zu(circledr)ek(1990),1" in index
    assert index.count("ek(1990)") == 1
