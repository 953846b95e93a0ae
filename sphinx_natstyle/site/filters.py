"""What can be told about a list from the form of its filter, without running it."""

import ast
from functools import cache
from typing import NamedTuple

from .records import ListRecord

_ON_THIS_PAGE = "docname in docnames"


class FilterForm(NamedTuple):
    is_for_page: bool
    is_only_cited: bool
    """It asks for nothing else, so the list also takes in what its entries refer to."""
    needs_citation: bool
    pages: frozenset[str] | None
    """Only a work that is cited on one of these can pass; None if the filter names no such."""


@cache
def form_of(filter_: str) -> FilterForm:
    conditions = _conditions(filter_)
    texts = {ast.unparse(condition) for condition in conditions}
    named = (pages for pages in map(_pages_named, conditions) if pages is not None)
    return FilterForm(
        is_for_page=_ON_THIS_PAGE in texts,
        is_only_cited=bool(texts) and texts <= {"cited", _ON_THIS_PAGE},
        needs_citation="cited" in texts or any(map(_is_in_docnames, conditions)),
        pages=next(named, None),
    )


def scope_of(record: ListRecord) -> str:
    if form_of(record.filter).is_for_page and record.scope != "section":
        return "page"
    return record.scope or "project"


def _conditions(filter_: str) -> list[ast.expr]:
    """Returns the parts of the filter that must all hold; none if it is not one expression."""
    body = ast.parse(filter_).body
    if len(body) != 1 or not isinstance(body[0], ast.Expr):
        return []
    value = body[0].value
    if isinstance(value, ast.BoolOp) and isinstance(value.op, ast.And):
        return value.values
    return [value]


def _pages_named(condition: ast.expr) -> frozenset[str] | None:
    """Finds the pages in `"a" in docnames`, `{"a"} & docnames` or `{"a"} <= docnames`."""
    if isinstance(condition, ast.BinOp) and isinstance(condition.op, ast.BitAnd):
        sides = [condition.left, condition.right]
    elif isinstance(condition, ast.Compare) and len(condition.ops) == 1:
        sides = [condition.left, condition.comparators[0]]
        named_first = isinstance(condition.ops[0], ast.In | ast.LtE | ast.Lt)
        if not (isinstance(condition.ops[0], ast.Eq) or (named_first and _is_docnames(sides[1]))):
            return None
    else:
        return None
    others = [side for side in sides if not _is_docnames(side)]
    if len(others) != 1:
        return None
    items = others[0].elts if isinstance(others[0], ast.Set) else others
    names = [item.value if isinstance(item, ast.Constant) else None for item in items]
    pages = frozenset(name for name in names if isinstance(name, str))
    return pages if len(pages) == len(set(names)) else None


def _is_docnames(node: ast.expr) -> bool:
    return isinstance(node, ast.Name) and node.id == "docnames"


def _is_in_docnames(condition: ast.expr) -> bool:
    return (
        isinstance(condition, ast.Compare)
        and isinstance(condition.ops[0], ast.In)
        and _is_docnames(condition.comparators[0])
    )
