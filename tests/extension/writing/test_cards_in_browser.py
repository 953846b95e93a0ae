"""Cards as a reader meets them: from `file://`, under a strict content security policy."""

import pytest
from support import BIB, LIST, Site, article, needs, page

pytestmark = needs("chromium")
expect = pytest.importorskip("playwright.sync_api", reason="needs the `browser` extra").expect

HOSTILE = r"</script><img src=x onerror=alert(1)> <!-- \& \textbackslash(x\textbackslash)"
WORKS = BIB + "".join(
    [
        article("rich", "Vik, Nora", title=r"Floes in $\frac{x^2}{n}$", doi="10.1000/floe"),
        article("evil", "Moe, Al", title=HOSTILE.replace("<", r"\textless{}"), url="javascript:1"),
        article("long", " and ".join(f"Name{n}, Given" for n in range(300)), title="x" * 200),
        article("ray", "Ray, D. and Sen, A.", nameorder="random"),
    ]
)
TEXT = """
    .. rst-class:: first

    `Before <before.html>`_ :citet:`rich` and :citet:`lee-b`, then `after <after.html>`_.

    Some words that push the next to the right :citep:`evil` :citep:`long` :citet:`ray`
    :nocite:`lee-a`.

    A note :citep:`two85,rob98`, and pybtex :cite:p:`jon90`.
"""
POLICY = """{% extends "!layout.html" %}{% block htmltitle %}
<meta http-equiv="Content-Security-Policy" content="default-src file:">{% endblock %}"""
CARD = ".natstyle-card"
RICH = "a[href$='#cite-rich']:not(.natstyle-card-link)"
LONG_ENOUGH = 600
"""ms: more than either of the script's delays."""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    site = Site(tmp_path_factory.mktemp("cards"))
    lists = [
        LIST + '   :filter: cited and key not in {"two85", "rob98", "jon90"}\n',
        LIST + '   :filter: key in {"two85", "rob98"}\n   :style: chicago-notes-bibliography\n',
        LIST + '   :filter: key == "jon90"\n   :style: alpha\n',
    ]
    site.write({"refs": page("References", "".join(lists)), "_t/layout.html": POLICY})
    conf = {"templates_path": ["_t"], "html_theme": "basic", "html_sidebars": {"**": []}}
    conf["html_show_search_summary"] = False  # Sphinx cannot fetch those from `file://`.
    build = site.build(page("Index", TEXT, "refs"), WORKS, **conf)
    assert build.warnings == []
    return build


@pytest.fixture
def visit(browser, built):
    contexts, errors = [], []

    def visit(**options):
        contexts.append(browser.new_context(**options))
        tab = contexts[-1].new_page()
        tab.route("http*://**", lambda route: route.abort())
        tab.on("pageerror", lambda error: errors.append(error))
        tab.goto((built.out / "index.html").as_uri())
        return tab

    yield visit
    for context in contexts:
        context.close()
    assert errors == []


def focused(tab):
    return tab.evaluate("document.activeElement.textContent")


def test_the_pointer_opens_a_card_moves_into_it_and_leaves(visit):
    tab, requests = visit(), []
    tab.on("request", lambda request: requests.append(request.url))
    tab.hover(RICH)
    expect(tab.locator(CARD)).to_contain_text("Vik, Nora (1990)")
    assert tab.get_attribute(RICH, "title") is None
    assert tab.inner_text(f"{CARD} em") == "Sea"
    assert tab.get_attribute(f"{CARD} a", "href") == "https://doi.org/10.1000/floe"
    top, bottom = (tab.locator(f"{CARD} mfrac > *").nth(n).bounding_box() for n in (0, 1))
    assert top["y"] + top["height"] <= bottom["y"]

    link, card = tab.locator(RICH).bounding_box(), tab.locator(CARD).bounding_box()
    assert card["y"] >= link["y"] + link["height"]
    for y in (card["y"] - 2, card["y"] + 10):
        tab.mouse.move(link["x"] + 10, y)
        tab.wait_for_timeout(LONG_ENOUGH)
        assert tab.is_visible(CARD)
    tab.mouse.move(900, 600)
    expect(tab.locator(CARD)).to_have_count(0)
    assert requests == []


def test_escape_closes_it_while_the_pointer_stays(visit):
    tab = visit()
    tab.hover(RICH)
    tab.wait_for_selector(CARD)
    tab.keyboard.press("Escape")
    tab.hover(RICH, position={"x": 3, "y": 3})
    tab.wait_for_timeout(LONG_ENOUGH)
    assert not tab.is_visible(CARD)


@pytest.mark.parametrize("target", [RICH, ".natstyle-card-link"])
def test_a_click_goes_to_the_entry(visit, target):
    tab = visit()
    tab.hover(RICH)
    tab.wait_for_selector(CARD)
    tab.click(target)
    tab.wait_for_url("**/refs.html#cite-rich")


def test_the_keyboard_goes_through_the_card_and_on(visit):
    tab = visit()
    tab.focus("text=Before")
    walk = []
    for key in ("Tab", "Tab", "Tab", "Shift+Tab", "Shift+Tab", "Tab", "Tab", "Tab", "Tab"):
        tab.keyboard.press(key)
        walk.append(focused(tab))
    vik, doi, to_list = "Vik (1990)", "10.1000/floe", "Show in the list"
    assert walk == [vik, doi, to_list, doi, vik, doi, to_list, "Lee (1990b)", to_list]
    assert tab.inner_text(CARD).startswith("Lee, Ann (1990b)")
    tab.keyboard.press("Escape")
    assert (tab.is_visible(CARD), focused(tab)) == (False, "Lee (1990b)")
    tab.keyboard.press("Tab")
    assert focused(tab) == "after"
    tab.keyboard.press("Shift+Tab")
    tab.mouse.move(900, 600)
    tab.wait_for_timeout(LONG_ENOUGH)
    assert tab.is_visible(CARD)
    tab.keyboard.press("Enter")
    tab.wait_for_url("**/refs.html#cite-lee-b")


def test_a_tap_opens_it_a_tap_elsewhere_closes_it_and_a_second_tap_goes_on(visit):
    tab = visit(has_touch=True, is_mobile=True, viewport={"width": 360, "height": 640})
    tab.tap(RICH)
    tab.wait_for_timeout(LONG_ENOUGH)
    assert tab.is_visible(CARD)
    assert tab.url.endswith("index.html")
    tab.touchscreen.tap(350, 630)
    assert not tab.is_visible(CARD)
    tab.tap(RICH)
    tab.tap(RICH)
    tab.wait_for_url("**/refs.html#cite-rich")


@pytest.mark.parametrize("key", ["rich", "evil", "long"])
def test_it_stays_inside_a_narrow_window(visit, key):
    tab = visit(viewport={"width": 280, "height": 400})
    tab.locator(f"a[href$='#cite-{key}']").focus()
    box = tab.locator(CARD).bounding_box()
    assert 0 <= box["x"] < box["x"] + box["width"] <= 280
    assert 0 <= box["y"] < box["y"] + box["height"] <= 400
    assert tab.locator(f"{CARD} > div").evaluate("node => node.scrollWidth <= node.clientWidth")


def test_a_users_text_stays_text(visit):
    tab = visit()
    tab.hover("a[href$='#cite-evil']")
    expect(tab.locator(CARD)).to_contain_text("</script><img src=x onerror=alert(1)> <!")
    assert tab.locator(f"{CARD} :is(img, script, a[href^=javascript])").count() == 0


def test_a_notes_mark_and_a_pybtex_citation_have_cards(visit):
    tab = visit()
    tab.hover("a.footnote-reference")
    expect(tab.locator(".natstyle-card-entry")).to_contain_text(["Abel, N.", "Robbia"])
    tab.hover(".bibtex-citation a")
    expect(tab.locator(CARD)).to_contain_text("Baker, and S. Williams. Tides.")


def test_it_is_not_copied_printed_or_found(visit, built):
    tab = visit(permissions=["clipboard-read"])
    tab.hover(RICH)
    tab.wait_for_selector(CARD)
    assert "Floes" not in tab.text_content("[role=main] section")
    tab.keyboard.press("ControlOrMeta+a")
    tab.keyboard.press("ControlOrMeta+c")
    assert tab.is_visible(CARD)
    copied = tab.evaluate("navigator.clipboard.readText()").replace("\u00a0", " ")
    assert "Ray ⓡ Sen (1990)" in copied
    assert "Floes" not in copied
    tab.emulate_media(media="print")
    assert not tab.is_visible(CARD)
    tab.goto((built.out / "search.html").as_uri() + "?q=Floes")
    expect(tab.locator("ul.search a")).to_have_text(["References"])


def test_without_javascript_the_tooltip_stays(visit):
    tab = visit(java_script_enabled=False)
    assert tab.get_attribute(RICH, "title").startswith("Vik, Nora (1990) “Floes in")
    assert "Floes" not in tab.inner_text("body")


def test_the_circled_r_is_drawn_with_no_glyph_and_is_read_out(visit):
    tab = visit()
    sign = tab.locator(".natstyle-circled-r").first
    assert "Ray ⓡ Sen" in tab.locator("a[href$='#cite-ray']").aria_snapshot()
    drawn = sign.screenshot()
    sign.evaluate("node => node.textContent = '\u00a0'")
    assert sign.screenshot() == drawn
    sign.evaluate("node => node.style.opacity = 0")
    assert sign.screenshot() != drawn
