"""The rules of the site, on records alone and with a style that only numbers its works."""

import pytest

from sphinx_natstyle.lists import (
    CitationText,
    Description,
    EntryText,
    FormattedList,
    LinkedText,
    ListStyle,
    Rules,
)
from sphinx_natstyle.natbib.commands import FORMS, parse_citation
from sphinx_natstyle.reference import Reference
from sphinx_natstyle.site.anchors import Anchors, AutomaticIds
from sphinx_natstyle.site.inputs import SiteInputs, SiteOptions
from sphinx_natstyle.site.outline import Outline
from sphinx_natstyle.site.records import CitationRecord, ListRecord, Page
from sphinx_natstyle.site.resolving import Site
from sphinx_natstyle.tex import rich

KEYS = ["a", "b", "c", "vik2021", "orlen1999dikes"]


class Database:
    def find(self, key):
        key = {"old": "a"}.get(key, key.lower())
        return key if key in KEYS else None

    def keys_in(self, sources=None):
        return {key: place for place, key in enumerate(sources or KEYS)}


class Numbered(FormattedList):
    is_numeric = True

    def __init__(self, keys):
        self.keys = keys

    def entry(self, key):
        return EntryText(rich.text(str(self.positions[key] + 1)), ((rich.text(key), ""),))

    def reference(self, key):
        return Reference(key, rich.text(key), (), (), (), (), ())

    def describe(self, key):
        return Description("other")

    def title(self, key):
        return rich.text(key)

    def rearranged(self, runs):
        return Numbered([key for run in runs for key in run])

    def highlighted(self, key, names):
        return self.entry(key)

    def cite(self, citations):
        return [
            CitationText(tuple(LinkedText(rich.text(self.told(c, w)), w.link) for w in c.works))
            if c.command.form.shows != "nothing"
            else CitationText()
            for c in citations
        ]

    def told(self, citation, work):
        return f"{work.key}{'!' if work.is_first else ''}@{citation.number} "


class Style(ListStyle):
    def __init__(self, name):
        self.rules = Rules(True, True, True, True) if name == "sharing" else Rules()

    def make_list(self, request):
        return Numbered(request.keys)


def cite(text, role="citep", **more):
    return CitationRecord(parse_citation(FORMS[role], text), text, **more)


def listing(style="plain", **more):
    return ListRecord(style, **more)


def page(*marks, title="Title"):
    citations = tuple(each for each in marks if isinstance(each, CitationRecord))
    lists = tuple(each for each in marks if isinstance(each, ListRecord))
    return Page(citations, lists, title=(title,))


def passes(filter_, key, docname, docnames):
    names = {"cited": bool(docnames), "key": key, "docname": docname, "docnames": docnames}
    return eval(filter_, names)


def resolve(pages, toctrees=None, **options):
    toctrees = toctrees or {"index": [name for name in pages if name != "index"]}
    inputs = SiteInputs(SiteOptions("plain", **options), Database(), Style, passes, str)
    return Site(pages, Outline("index", toctrees, pages), inputs)


def keys(site, docname, number=0):
    return [entry.key for entry in site.views[docname].lists[number].entries]


def targets(site, docname):
    linked_texts = (s for citation in site.views[docname].citations for s in citation.linked_texts)
    return [s.link and f"{s.link.docname}#{s.link.anchor}" for s in linked_texts]


def messages(site):
    return [finding.warning.message for finding in site.site_warnings]


def test_works_come_in_reading_order_and_then_in_the_databases():
    pages = {"y": page(cite("c")), "x": page(cite("b,c")), "index": page(listing(filter="True"))}
    assert keys(resolve(pages, {"index": ["x", "y"]}), "index")[:3] == ["b", "c", "a"]
    assert keys(resolve(pages, {"index": ["y", "x"]}), "index")[:3] == ["c", "b", "a"]


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ("project", ["vik2021", "a", "b", "c"]),
        ("chapter", ["a", "b", "c"]),
        ("page", ["a", "b"]),
        ("section", ["b"]),
    ],
)
def test_scopes(scope, expected):
    pages = {
        "index": page(cite("vik2021")),
        "x": page(
            cite("a", regions=(1,)), cite("b", regions=(3, 2)), listing(scope=scope, region=2)
        ),
        "y": page(cite("c")),
    }
    assert keys(resolve(pages, {"index": ["x"], "x": ["y"]}), "x") == expected


def test_the_narrowest_list_that_covers_a_citation_is_the_nearest():
    inner, outer = (listing(scope="section", region=region) for region in (2, 1))
    citations = (cite("a", regions=(2, 1)), cite("a", regions=(1,)), cite("a"))
    pages = {
        "index": page(listing()),
        "x": page(*citations, outer, inner, listing(scope="page")),
        "y": page(cite("a")),
    }
    site = resolve(pages)
    assert targets(site, "x") == ["x#cite-a-2", "x#cite-a", "x#cite-a-3"]
    assert targets(site, "y") == ["index#cite-a"]


def test_among_lists_that_do_not_cover_it_the_closest_in_the_toctree_is():
    own = page(cite("a"), listing(scope="page"))
    pages = {"far": own, "near": own, "x": page(cite("a"))}
    assert targets(resolve(pages, {"index": ["far", "near"], "near": ["x"]}), "x") == [
        "near#cite-a"
    ]


@pytest.mark.parametrize(
    ("filter_", "expected"),
    [
        ("'x' in docnames", ["a", "b"]),
        ("cited and {'y', 'z'} & docnames", ["b", "c"]),
        ("docnames == {'x'}", ["a"]),
        ("{'x', 'y'} <= docnames", ["b"]),
        ("docnames <= {'y'}", ["c", "vik2021", "orlen1999dikes"]),
        ("'x' not in docnames and cited", ["c"]),
    ],
)
def test_filters_that_name_pages(filter_, expected):
    pages = {"index": page(listing(filter=filter_)), "x": page(cite("a,b")), "y": page(cite("b,c"))}
    assert keys(resolve(pages), "index") == expected


def test_lists_that_share_works_follow_the_site_and_warn_of_repeats():
    own = listing("sharing", filter="docname in docnames")
    site = resolve({"x": page(cite("a"), own), "y": page(cite("b,a"), own), "z": page(cite("a"))})
    assert keys(site, "y") == ["a", "b"]
    assert messages(site) == ['duplicate citation for key "a"']
    assert targets(site, "x") + targets(site, "z") == ["x#cite-a", "y#cite-a"]


@pytest.mark.parametrize(("style", "expected"), [("plain", ["b"]), ("sharing", ["a", "b"])])
def test_whether_hidden_citations_count_is_the_styles_to_say(style, expected):
    pages = {"index": page(cite("a", conditions=("latex",)), cite("b"), listing(style))}
    assert keys(resolve(pages, false_conditions=("latex",)), "index") == expected


def test_a_style_is_told_the_order_of_citation_and_what_comes_first():
    site = resolve({"x": page(cite("a", "nocite"), cite("a,b")), "y": page(cite("b"), listing())})
    texts = [rich.plain(each.text) for name in "xy" for each in site.views[name].citations]
    assert texts == ["", "a!@0 b!@0 ", "b@0 "]


def test_prefixes_files_and_other_names_of_a_work():
    marks = (cite("P-A,p-old,q-b,q-c"), listing(keyprefix="p-"))
    site = resolve({"index": page(*marks, listing(keyprefix="q-", bibfiles=("b",)))})
    assert (keys(site, "index", 0), keys(site, "index", 1)) == (["a"], ["b"])
    assert targets(site, "index") == ["index#cite-p-a", "index#cite-q-b", None]


def test_links_back_are_grouped_by_page():
    pages = {"x": page(cite("a"), cite("a"), title="X"), "y": page(cite("a"), listing(), title="Y")}
    (entry,) = resolve(pages, backrefs=True).views["y"].lists[0].entries
    assert "".join(rich.plain(s.text) for s in entry.backrefs) == "↑\u00a0X (1, 2), Y"
    anchors = [s.link.anchor for s in entry.backrefs if s.link]
    assert anchors == ["natstyle-at-x-1", "natstyle-at-x-2", "natstyle-at-y-1"]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("vik2012", "vik2021"), ("rlen1999dikes", "orlen1999dikes"), ("marsh2021", None)],
)
def test_only_a_key_that_is_close_is_offered(typed, offered):
    (message,) = messages(resolve({"index": page(cite(typed), listing())}))
    hint = f'; did you mean "{offered}"?' if offered else ""
    assert message == f'could not find bibtex key "{typed}"{hint}'


def test_anchors_step_round_those_that_are_taken():
    anchors = Anchors(["x", "x-3"])
    assert [anchors.claim("x") for _ in range(3)] == ["x-2", "x-4", "x-5"]
    automatic = AutomaticIds(["id1", "id4", "id5", "id7"])
    assert [automatic.after(2, place) for place in range(4)] == ["id3", "id6", "id8", "id9"]
