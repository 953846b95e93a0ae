"""Warnings about a work or a label that stands twice in lists that share the site's works."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..problems import Problem
from .bibliographies import Bibliography
from .views import Finding


def repeats(bibliographies: Iterable[Bibliography]) -> Iterator[Finding]:
    pages_of: dict[str, set[str]] = defaultdict(set)
    key_of: dict[str, str] = {}
    sharing = (each for each in bibliographies if each.shares_works and each.takes_links)
    for each in sorted(sharing, key=lambda each: each.address):
        problems = []
        for key in each.formatted.keys:
            cited_as = each.record.keyprefix + key
            if each.address.docname in pages_of[cited_as]:
                message = f'duplicate local citation for key "{cited_as}"'
                problems.append(Problem("bibtex.duplicate_local_citation", message))
            elif pages_of[cited_as]:
                message = f'duplicate citation for key "{cited_as}"'
                problems.append(Problem("bibtex.duplicate_citation", message))
            pages_of[cited_as].add(each.address.docname)
            label = "".join(span.text for span in each.formatted.entry(key).label)
            if key_of.setdefault(label, key) != key:
                message = f'duplicate label "{label}" for keys "{key_of[label]}" and "{key}"'
                problems.append(Problem("bibtex.duplicate_label", message))
        yield from (Finding(problem, each.address, is_at_list=True) for problem in problems)
