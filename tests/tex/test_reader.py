import pytest
from support import ALL, article

from sphinx_natstyle.tex import case, rich
from sphinx_natstyle.tex.names import format_name, parse_name
from sphinx_natstyle.tex.reader import standard_reader
from sphinx_natstyle.tex.tokens import isolated

MARKS = {
    rich.ITALIC: "i",
    rich.BOLD: "b",
    rich.SMALLCAPS: "sc",
    rich.MONO: "tt",
    rich.SUPER: "sup",
    rich.SUB: "sub",
}


def shown(tex):
    parts = []
    for span in standard_reader().read(tex):
        marks = [mark for bit, mark in MARKS.items() if span.font & bit]
        marks += [mark for mark in (span.kind, span.url) if mark not in (rich.TEXT, "")]
        parts.append(f"<{' '.join(marks)}|{span.text}>" if marks else span.text)
    return "".join(parts)


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (
            r"\"a \'{e} {\v r} \c{c} \k a \H{o} {\'\i} \~{\^e} \ss{} {\L} \aa",
            "ä é ř ç ą ő í ễ ß Ł å",
        ),
        ("``a'' `b' c--d e---f g-{}-h i~j", "“a” ‘b’ c–d e—f g--h i\u00a0j"),
        (r"\& \% \textdegree C \ldots{} \textcircled{r} \LaTeX", "& % °C … ⓡ LaTeX"),
        (r"\textit{a \emph{b}} {\bf c} {\sc d} \texttt{e--f}", "<i|a >b <b|c> <sc|d> <tt|e--f>"),
        (r"\url{https://a.org/~b_c%20--d}", "<https://a.org/~b_c%20--d|https://a.org/~b_c%20--d>"),
        (
            r"\href{https://a.org/x\_y}{the \emph{site}}",
            "<https://a.org/x_y|the ><i https://a.org/x_y|site>",
        ),
        (r"\href{http://dx.doi.org/10.1/a}{x}", "<https://doi.org/10.1/a|x>"),
        ("R&D 5% a_b #1 US$ 3", "R&D 5% a_b #1 US$ 3"),
        ("from $5 to $10", "from $5 to $10"),
        ("$5 for $x$", "$5 for <math|x>"),
        (r"CO$_2$ $^{14}$C $\mathrm{H_2O}$ 5$^\circ$", "CO<sub|2> <sup|14>C H<sub|2>O 5°"),
        (r"m s$^{-1}$ \textsuperscript{a} $\sim$3", "m s<sup|−1> <sup|a> ∼3"),
        (
            r"$O(n \log n)$ \ensuremath{\alpha} \(x^2\)",
            r"<math|O(n \log n)> <math|\alpha> <math|x^2>",
        ),
        (r"\apj, \mnras, \aap", "ApJ, MNRAS, A&A"),
        (r"\def\a#1:#2.{#2#1}\a x:y.\ifx\new\undefined!\else?\fi", "yx!"),
        (r"a\hskip 1em plus .5em\relax b:\penalty0 12", "a b:12"),
        (r"a\catcode`\\12\catcode `\_=12 b\catcode64=\active c\sfcode`.=1000\relax d", "abcd"),
    ],
)
def test_reading(tex, expected):
    assert shown(tex) == expected


@pytest.mark.parametrize(
    "field", ["5%", "$", r"\it a", r"\iffalse", r"\textbf", "{", "}", "\\", r"\def\emph#1{}"]
)
def test_nothing_leaks_out_of_a_field(field):
    assert shown(isolated(field) + r", plain \emph{text}, " + isolated("$5")).endswith(
        ", plain <i|text>, $5"
    )


def test_an_unknown_command_keeps_its_argument_and_warns_once(site):
    bib = article("a", title=r"\ce{H2O} flow") + article("b", title=r"On \ce{CO2}", journal=r"\jnl")
    build = site.build(ALL, bib)
    assert build.entries() == ["Lee, Ann (1990a) “H2O flow,” Sea.", "——— (1990b) “On CO2,” jnl."]
    assert [warning.split(" is left")[0] for warning in build.warnings] == [
        r"refs.bib:3: WARNING: unknown TeX command \ce",
        r"refs.bib:10: WARNING: unknown TeX command \jnl",
    ]


def test_the_users_macros(site):
    bib = article("a", title=r"\ce{H} and $\R^n$", journal=r"\apj")
    macros = {"ce": "[#1]", r"\R": r"\mathbb{R}", "apj": "Astrophys. J."}
    assert site.listed(bib, natstyle_macros=macros) == [
        r"Lee, Ann (1990) “[H] and \(\mathbb{R}^n\),” Astrophys. J."
    ]


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("The {GDP} Of Ümit: A Reply", "The {GDP} of ümit: A reply"),
        (r"On \LaTeX, $N$ And {\em Big} {\ce{CO2}}", r"On \LaTeX, $N$ and {\em big} {\ce{CO2}}"),
    ],
)
def test_sentence_case(title, expected):
    assert case.sentence_case(title) == expected


@pytest.mark.parametrize(
    ("name", "pattern", "expected"),
    [
        ("Jean-Paul de la Cruz", "{vv~}{ll}{, f.}", "de~la Cruz, J.-P."),
        ("King, Jr., Ada Mae", "{ff~}{vv~}{ll}{, jj}", "Ada~Mae King, Jr."),
        ("Garcia-Lopez, Émile", "{f{}}{v{}}{l{}}", "ÉGL"),
        ("{World Data Centre}", "{f.~}{ll}", "{World Data Centre}"),
        (r"{\relax Ch}ris Ng", "{f.~}{ll}", r"{\relax Ch}.~Ng"),
    ],
)
def test_name_patterns(name, pattern, expected):
    assert format_name(parse_name(name), pattern) == expected
