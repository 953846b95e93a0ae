"""A name that CSL does not know, in a user's style."""

import pytest
from csl.making import needs_extra, style_xml
from support import LIST

from sphinx_natstyle.csl.style.loading import load_style, repository_file, style_warnings
from sphinx_natstyle.diagnostics import StyleError

pytestmark = needs_extra
TITLE = '<text variable="title"/>'


def warnings_of(tmp_path, xml):
    path = tmp_path / "mine.csl"
    path.write_text(xml, encoding="utf-8")
    return style_warnings(load_style(path))


def choice(test):
    return f"<choose><if {test}>{TITLE}</if></choose>"


@pytest.mark.parametrize(
    ("element", "typo", "advice"),
    [
        ('<text variable="titel"/>', "titel", '"title"?'),
        ('<text variable="doi"/>', "doi", '"DOI"?'),
        ('<text variable="author"/>', "author", "use <names>"),
        ('<names variable="author editer"/>', "editer", '"editor"?'),
        ('<date variable="isued" form="text"/>', "isued", '"issued"?'),
        ('<text term="retreived"/>', "retreived", '"retrieved"?'),
        ('<text variable="title" font-stile="italic"/>', "font-stile", '"font-style"?'),
        ('<text variable="title" font-style="italics"/>', "italics", '"italic"?'),
        ('<date variable="issued"><date-part name="yaer"/></date>', "yaer", '"year"?'),
        (choice('type="book artical-journal"'), "artical-journal", '"article-journal"?'),
        (choice('is-numeric="volumn"'), "volumn", '"volume"?'),
        (choice('position="subsequant"'), "subsequant", '"subsequent"?'),
        (choice('locator="pages"'), "pages", '"page"?'),
        (choice('typ="book"'), "typ", '"type"?'),
    ],
)
def test_a_typo_has_its_line_and_the_nearest_name(tmp_path, element, typo, advice):
    (warning,) = warnings_of(tmp_path, style_xml(f"\n\n{element}"))
    assert (warning.source, warning.line) == (str(tmp_path / "mine.csl"), 3)
    assert f'"{typo}"' in warning.message
    assert warning.message.endswith(advice)


@pytest.mark.parametrize(
    ("options", "nearest"),
    [
        ({"root": 'class="notes"'}, "note"),
        ({"citation": 'et-al-mn="3"'}, "et-al-min"),
        ({"before": "<bibliograhpy/>"}, "bibliography"),
        ({"before": '<locale><terms><term name="et-all">x</term></terms></locale>'}, "et-al"),
        ({"sort": '<sort><key variable="auther"/></sort>'}, "author"),
    ],
)
def test_a_typo_outside_the_layout(tmp_path, options, nearest):
    (warning,) = warnings_of(tmp_path, style_xml(TITLE, **options))
    assert warning.message.endswith(f'did you mean "{nearest}"?')


def test_a_typo_in_a_needed_attribute_is_an_error(tmp_path):
    with pytest.raises(StyleError, match='did you mean "variable"'):
        warnings_of(tmp_path, style_xml('<text varaible="title"/>'))


def test_a_style_may_use_a_term_of_its_own(tmp_path):
    locale = '<locale><terms><term name="tide">Tide</term></terms></locale>'
    assert warnings_of(tmp_path, style_xml('<text term="tide"/>', before=locale)) == []


@pytest.mark.parametrize("name", ["apa", "ieee", "chicago-notes", "computer-und-recht"])
def test_a_copy_of_a_valid_style_has_no_warning(tmp_path, name):
    assert warnings_of(tmp_path, repository_file(name).read_text(encoding="utf-8")) == []


def test_the_rest_is_printed_and_every_build_warns_once(site):
    site.write({"mine.csl": style_xml(f'{TITLE}\n<text variable="isue"/>')})
    for text in ("", "More. "):
        build = site.build(f"{text}:citep:`jon90`\n{LIST}", bibtex_default_style="mine.csl")
        assert build.citations() == ["Tides"]
        (warning,) = build.warnings
        assert 'mine.csl:2: WARNING: CSL 1.0.2 has no variable "isue"' in warning
