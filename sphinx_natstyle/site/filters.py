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


@cache
def form_of(filter_: str) -> FilterForm:
    conditions = _conditions(filter_)
    texts = {ast.unparse(condition) for condition in conditions}
    return FilterForm(
        is_for_page=_ON_THIS_PAGE in texts,
        is_only_cited=bool(texts) and texts <= {"cited", _ON_THIS_PAGE},
        needs_citation="cited" in texts or any(map(_is_in_docnames, conditions)),
    )


def scope_of(record: ListRecord) -> str:
    if form_of(record.filter).is_for_page and record.scope != "section":
        return "page"
    return record.scope or "project"


def _conditions(filter_: str) -> list[ast.expr]:
    """The parts of the filter that must all hold; none if it is not one expression."""
    body = ast.parse(filter_).body
    if len(body) != 1 or not isinstance(body[0], ast.Expr):
        return []
    value = body[0].value
    if isinstance(value, ast.BoolOp) and isinstance(value.op, ast.And):
        return value.values
    return [value]


def _is_in_docnames(condition: ast.expr) -> bool:
    return (
        isinstance(condition, ast.Compare)
        and isinstance(condition.ops[0], ast.In)
        and ast.unparse(condition.comparators[0]) == "docnames"
    )
