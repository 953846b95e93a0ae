"""Runs small styles in process. The values of the built-in functions are BibTeX 0.99d's."""

import pytest
from support import DATA

from sphinx_natstyle.database.entry import Entry
from sphinx_natstyle.diagnostics import StyleError
from sphinx_natstyle.natbib.punctuation import Punctuation
from sphinx_natstyle.natbib_styles.bst.machine import Machine
from sphinx_natstyle.natbib_styles.bst.program import Program
from sphinx_natstyle.natbib_styles.bst.style import BstStyle
from sphinx_natstyle.tex import rich
from sphinx_natstyle.tex.reader import standard_reader

STYLE = """ENTRY {author note series} {} {mark} STRINGS {s} INTEGERS {n}
FUNCTION {misc} { %s }
READ
FUNCTION {begin} { %s write$ newline$ } EXECUTE {begin}
ITERATE {call.type$}
"""
ITEM = r""" "\bibitem[Lee(1990)]{" cite$ * "}" * write$ """


def entries(count=1, author="Lee, Ann"):
    lines = {"author": 1, "series": 2}  # The series is written, but empty.
    return [Entry(f"k{n}", "misc", {"author": author}, field_lines=lines) for n in range(count)]


@pytest.fixture
def style(tmp_path):
    def write(code, head='""'):
        path = tmp_path / "s.bst"
        path.write_text(STYLE % (code, head))
        return path

    return write


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (r'"{\ae}b{\ss} {\em c}" purify$', "aebss c"),
        (r'"{\AE}B" "l" change.case$', "æb"),
        ('"(Second Ed.)" "t" change.case$', "(second ed.)"),
        ("series missing$ int.to.str$ note missing$ int.to.str$ *", "01"),
        ("series empty$ int.to.str$ #0 empty$ int.to.str$ *", "10"),
        ("preamble$", "before"),
        ('"Al Bo and Cy Du" #0 "<{ll}>" format.name$', "<>"),
        ('"Al Bo and Cy Du" #3 "{ll}" format.name$', "Du"),
        (r'"{\oe}{\v{c}}{b}" width$ int.to.str$', "2778"),
        ('"a" "b" < int.to.str$', "0"),
        ('"a" "b" + int.to.str$', "0"),
        ('"a" int.to.str$', ""),
        ("#2147483647 #1 + int.to.str$", "-2147483648"),
        ("#123 int.to.chr$ #125 int.to.chr$ *", "{}"),
        ("#196 #32 + int.to.chr$", "ä"),
    ],
)
def test_built_in_functions(style, code, expected):
    program = Program(style(f"{code} write$ newline$"))
    assert Machine(entries(), "s.bst", "before").format(program.commands).strip() == expected


@pytest.mark.parametrize(
    "next_letter",
    [
        """n #1 + 'n := n #96 + int.to.chr$""",
        """n #0 = {"a" chr.to.int$} {n #1 +} if$ 'n := n int.to.chr$""",
        """s empty$ {"a"} {s chr.to.int$ #1 + int.to.chr$} if$ 's := s""",
    ],
)
def test_letters_go_on_past_z(style, next_letter):
    code = rf""" "\bibitem[Lee(1990" {next_letter} * ")]{{" * cite$ * "}}x" * write$ newline$"""
    made = BstStyle(style(code)).format_list(entries(60), standard_reader())
    letters = [rich.plain(each.letter) for each in made.references]
    assert letters[24:28] + letters[51:53] == ["y", "z", "aa", "ab", "az", "ba"]
    assert (len(set(letters)), made.warnings) == (60, ())


@pytest.mark.parametrize(
    ("heading", "shown"), [(r"\alphabibitem{l}", "L"), (r"\subsection*{In \emph{1990}}", "In 1990")]
)
def test_a_heading_belongs_to_the_entry_after_it(style, heading, shown):
    code = f"""n #1 = 'skip$ {{"{heading}" write$ newline$}} if$ n #1 + 'n :="""
    made = BstStyle(style(code + ITEM + '"x" write$ newline$')).format_list(
        entries(3), standard_reader()
    )
    texts = [(rich.plain(each.heading), rich.plain(each.body)) for each in made.references]
    assert (texts, made.warnings) == ([(shown, "x"), ("", "x"), (shown, "x")], ())


@pytest.mark.parametrize(("mode", "expected"), [("authoryear", "[Lee 1990] x"), ("numbers", "x")])
def test_a_label_that_the_style_prints_unless_the_list_is_numbered(style, mode, expected):
    head = r'"\def\tag#1{\ifNAT@numbers\else\NAT@biblabelnum{#1}\hspace{2\labelsep}\fi}"'
    reader = standard_reader().with_macros(Punctuation(mode=mode).macros(), locked=False)
    path = style(ITEM + r'"\tag{Lee 1990}x" write$ newline$', head)
    (reference,) = BstStyle(path).format_list(entries(), reader).references
    assert rich.plain(reference.body) == expected


def test_a_link_that_the_style_makes_by_hand(style):
    head = r'"\def\@@startlink#1{\pdfstartlink user{#1}}'
    head += r'\def\go#1#2{{\catcode`\_12 \@@startlink{https://a.org/#1}#2\@@endlink.}}"'
    path = style(ITEM + r'"\go{a_b}{Sea}" write$ newline$', head)
    made = BstStyle(path).format_list(entries(), standard_reader())
    assert made.references[0].body == (rich.Span("Sea", url="https://a.org/a_b"), rich.Span("."))
    assert made.warnings == ()


def test_a_fault_in_the_preamble_does_not_reach_the_styles_macros(style):
    reader = standard_reader().defining(r"\def\a{A}\iffalse 5%")
    path = style(ITEM + r'"\a\bee" write$ newline$', r'preamble$ "\def\bee{B}" *')
    assert rich.plain(BstStyle(path).format_list(entries(), reader).references[0].body) == "AB"


@pytest.mark.parametrize(
    ("loop", "cause"),
    [
        ("author write$ newline$", "writes without end"),
        ("n #1 + 'n := n int.to.str$ warning$", "writes without end"),
        ("author", "stack grows without end"),
        ("""s s * "x" * 's :=""", "builds strings without end"),
        ('author "x" *', "builds strings without end"),
        ("s author * 's := s purify$ pop$", "does not end"),
        ("n n + #1 + 'n :=", "does not end"),
    ],
)
def test_an_endless_loop_is_refused(style, loop, cause):
    path = style(f"{{#1}} {{{loop}}} while$")
    with pytest.raises(StyleError, match=f'{cause} on the entry "k0"'):
        BstStyle(path).format_list(entries(author="Lee " * 500), standard_reader())


def test_thousands_of_authors_are_within_the_limits(tmp_path):
    wrapped = r'"{\bibinfo{author}{\bibnamefont{\textsc{\emph{" swap$ * "}}}}}" * write$ n'
    path = tmp_path / "s.bst"
    path.write_text((DATA / "tiny.bst").read_text().replace("write$ n #1", wrapped + " #1"))
    fields = {"author": " and ".join(f"Lee{n}, Ann" for n in range(5000)), "title": "T"}
    entry = Entry("k", "article", fields | {"year": "1990"})
    (reference,) = BstStyle(path).format_list([entry], standard_reader()).references
    assert rich.plain(reference.body).count("Lee") == 5000
