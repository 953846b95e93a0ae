import re

import pytest
from support import ALL, SAMPLE, needs, page

pytestmark = needs("chromium")
THEMES = ["alabaster", "furo", "sphinx_rtd_theme", "pydata_sphinx_theme"]
OWN_CSS = """:root {
  --natstyle-bibhang: 40px; --natstyle-bibsep: 7px; --natstyle-bibfont: 13px serif
}"""


@pytest.mark.parametrize("theme", THEMES)
def test_a_citation_leads_to_its_highlighted_entry(site, browser, theme):
    site.write({"refs": page("References", ALL), "_s/own.css": OWN_CSS})
    conf = {"html_theme": theme, "html_static_path": ["_s"], "html_css_files": ["own.css"]}
    build = site.build(page("Index", ":citet:`poster`", "refs"), SAMPLE, **conf)
    tab = browser.new_page(java_script_enabled=False, viewport={"width": 380, "height": 600})
    tab.route("http*://**", lambda route: route.abort())
    tab.goto((build.out / "index.html").as_uri())
    tab.click(".natstyle-citation a")
    tab.wait_for_url("**/refs.html#cite-poster")

    def style(selector, name):
        return tab.locator(selector).evaluate(f"node => getComputedStyle(node).{name}")

    assert tab.inner_text(":target").startswith("Weiss, Dana (2020)")
    assert style(":target", "backgroundColor") != style("#cite-talk", "backgroundColor")
    assert (style(":target", "paddingLeft"), style(":target", "textIndent")) == ("40px", "-40px")
    assert (style(":target", "marginBottom"), style(":target", "fontSize")) == ("7px", "13px")
    assert tab.locator(".natstyle-references").evaluate(
        "node => node.scrollWidth <= node.clientWidth"
    )


COLOURS = "node => [getComputedStyle(node).color, getComputedStyle(node).backgroundColor]"


def luminance(colour):
    red, green, blue = (
        (int(part) / 255) ** 2.2 for part in re.fullmatch(r"rgb\((.*)\)", colour)[1].split(",")
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("theme", THEMES)
def test_a_card_can_be_read_in_light_and_dark(site, browser, theme):
    conf = {"html_theme": theme, "html_context": {"default_mode": "auto"}}
    build = site.build(page("Index", ":citet:`poster`\n" + ALL), SAMPLE, **conf)
    for scheme in ("light", "dark"):
        tab = browser.new_page(color_scheme=scheme)
        tab.route("http*://**", lambda route: route.abort())
        tab.goto((build.out / "index.html").as_uri())
        tab.hover(".natstyle-citation a")
        ink, paper = map(luminance, tab.locator(".natstyle-card").evaluate(COLOURS))
        assert (max(ink, paper) + 0.05) / (min(ink, paper) + 0.05) >= 4.5
        assert (paper < ink) == (scheme == "dark" and theme in ("furo", "pydata_sphinx_theme"))
        tab.close()
