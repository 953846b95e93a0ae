import pytest

from sphinx_natstyle.tex import rich
from sphinx_natstyle.tex.accents import composed
from sphinx_natstyle.tex.reader import standard_reader

EXPORTED = [
    (r"\ifmmode \check{S}\else \v{S}\fi{}imon", "Šimon"),
    (r"Mari\ifmmode \acute{c}\else \'{c}\fi{}, Eva", "Marić, Eva"),
    (r"Ta\ifmmode \mbox{\c{s}}\else \c{s}\fi{}\ifmmode \imath \else \i \fi{}n", "Taşın"),
    (r"Da\ifmmode\breve{g}\else\u{g}\fi l\ifmmode\imath\else\i\fi{}", "Dağlı"),
    (r"\ifmmode \dot{Z}\else Ż\fi{}ak", "Żak"),
    (r"{\Dbar}or{\dbar}e \Dbar ukan Me\dbar{}o", "Đorđe Đukan Međo"),
    (r"D{\polhk{e}}b D\polhk eb {\polhk A}", "Dęb Dęb Ą"),
    (r"Ol{\cprime}ga Ol\cprime ga Ob\cdprime ekt", "Ol′ga Ol′ga Ob″ekt"),
    (r"Ti{\cfac{e}}n Nguy\cftil en H\cfgrv{o} Vi{\cfudot{e}}t", "Tiến Nguyễn Hồ Việt"),
    (r"K{\ocirc{u}}s {\soft{L}}ubo Ha\soft{t}a {\lfhook{S}}erban", "Kůs Ľubo Haťa Șerban"),
    (r"\udot{h} \dudot{u} \utilde{e} \uarc{h} \lasp Ali T\uhorn{}", "ḥ ṳ ḛ ḫ ʻAli Tư"),
    (r"{\`{\d{E}}}ko \'{\~{g}}", "Ẹ\u0300ko g\u0303\u0301"),
]


def read(tex, preamble=""):
    unknown = []
    text = standard_reader().defining(preamble).read(tex, unknown)
    assert unknown == []
    return text


@pytest.mark.parametrize(("tex", "expected"), EXPORTED)
def test_exported_letters_are_composed_and_read_alike(tex, expected):
    assert composed(tex) == expected
    assert rich.plain(read(tex)) == expected


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"Spin\char22{}a review", "Spin—a review"),
        (r"$L\sp 2$ $\roman{SL}\sb n$ $\germ g$ {\cyr Trudy}", "L^2 SLn g Trudy"),
    ],
)
def test_other_habits_of_exports(tex, expected):
    assert rich.plain(read(tex)) == expected


def test_a_symbol_by_mode_does_not_run_into_the_next_word():
    assert rich.plain(read(composed(r"a\ifmmode\pm\else\textpm\fi{}b"))) == "a±b"


def test_a_formula_takes_the_branch_for_formulas():
    (span,) = read(composed(r"$\ifmmode \bar{B}\else \={B}\fi{}^0$"))
    assert (span.kind, span.text) == (rich.MATH, r"\bar{B}{}^0")


@pytest.mark.parametrize("tex", [r"$\Dbar^0$", r"\software", r"\soft{ware}", r"\budget"])
def test_other_uses_of_the_names_are_left(tex):
    assert composed(tex) == tex


def test_a_preamble_may_define_a_name_but_not_draw_it():
    preamble = r"\def\soft#1{[#1]}\def\polhk#1{\setbox0=\hbox{#1}\ooalign{,\crcr\unhbox0}}"
    assert rich.plain(read(r"\soft{ware} \polhk{a}", preamble)) == "[ware] ą"
