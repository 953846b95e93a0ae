import shutil

import pytest
from support import ALL, SAMPLE, needs, page

pytestmark = needs("chromium")
THEMES = ["alabaster", "furo", "sphinx_rtd_theme", "pydata_sphinx_theme"]
OWN_CSS = """:root {
  --natstyle-bibhang: 40px; --natstyle-bibsep: 7px; --natstyle-bibfont: 13px serif
}"""


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs the `browser` extra")
    quiet = ["--disable-background-networking", "--disable-component-update"]
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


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
