"""A proposed reading is held against all that it leaves unexplained, once it is applied."""

import re

import numpy as np

from sce_core import name_key

from .. import words
from ..cast import Cast
from ..table import Choices, Column
from . import candidates, layouts, weights
from .apply import Votes
from .recognising import unused


def question(cast: Cast, votes: Votes) -> None:
    listing = cast.having("names", "ranking", "choice")
    if not cast.table.source.header_row and not cast.having("name", "scores"):
        _question_header(cast.having(*layouts.VOTING), votes, bool(listing))
    others = unused(cast) + cast.having("group") + cast.having("voter")
    others = [c for c in others if "groups" not in c.table.source.arguments or c in unused(cast)]
    if weight := cast.one("weight"):
        weights.question_count(weight, votes)
    elif not cast.having("name"):
        weights.question_others(sorted(others, key=lambda c: c.index), votes, bool(listing))
    if listing and not cast.table.given("use"):
        _question_dropped(unused(cast), listing, votes)
    for column in others:
        if candidates.is_no_candidate(column) and any(map(_says_something, column.cells)):
            mend = f"If it is one, give --use {column.option}."
            cast.table.warn(f"{column.label} is not taken as a candidate. {mend}", column.place(-1))


def _question_dropped(others: list[Column], listing: list[Column], votes: Votes) -> None:
    """Another column that is full of the candidates' names explains as much as these."""
    names = set(map(name_key, votes.names))
    for column in others:
        voters = candidates.is_detail(column) or (column.is_label and not column.index)
        named = sum(times for key, times in column.mentions.items() if key in names)
        if 2 * named > column.mentions.total() and "text" in column.kinds and not voters:
            both = {"layout": "list", "use": [each.option for each in (*listing, column)]}
            choices = column.ignored() | {"The names in both are approved": both}
            raise column.ask(f"{column.label} holds candidates' names too.", choices)


def _says_something(text: str) -> bool:
    return text != "0" and words.kind(text) != "no"


def _question_header(used: list[Column], votes: Votes, in_cells: bool) -> None:
    """The first ballot may have been taken for the header."""
    first, table = used[0], used[0].table
    if in_cells:
        names = set(map(name_key, votes.names)) - set(map(name_key, table.said.values()))
        for column in used:
            typed = table.texts[table.codes[0, column.index]]
            parts = name_key(re.sub("[;\n]", ",", typed)).strip(",").split(",")
            if 2 * len(names.intersection(parts)) >= len(parts):
                raise _no_header(
                    column, f"{column.label} is a vote, not a heading.", _headless(used)
                )
        # With one column, nothing but its place tells a title from the heading.
        if table.codes.shape[1] == 1 == np.count_nonzero(votes.matrix[:, votes.matrix[0] != 0]):
            table.warn(
                f"{table.row(1)[0][:60]!r} is read as a candidate. If it is the heading, give "
                f"--header-row {table.rows[1]}.",
                first.place(0),
            )
    elif all(words.is_vote(column.heading) and not column.head.question for column in used):
        texts = [column.heading for column in used]
        numbers = [n for n in map(words.number, texts) if n is not None]
        if numbers == sorted(set(numbers)) and len(numbers) == len(texts):
            table.warn(
                "The numbers in this row are taken as the candidates' names. If it is a ballot, "
                "add a row of names; if not, --header-row says so.",
                first.place(-1),
            )
        elif numbers or any(map(words.is_mark, texts)):
            raise _no_header(first, "This row holds votes, not the candidates' names.", {})


def _headless(used: list[Column]) -> Choices:
    """With no question above them, nothing tells whether lists are in order."""
    if used[1:] or used[0].table.source.layout or not re.search("[,;]", "".join(used[0].cells)):
        return {"There is no header": {"header": False}}
    return {
        "There is no header, and the names are approved alike": {"header": False, "layout": "list"},
        "There is no header, and the best is first": {"header": False, "layout": "ranked-list"},
    }


def _no_header(column: Column, fault: str, choices: Choices) -> Exception:
    if column.table.turned:
        return column.error(f"{fault} Add a column of names.")
    choices["It is the header all the same"] = {"header_row": int(column.table.rows[0])}
    return column.ask(f"{fault} Add a row of headings, or say which row has them.", choices)
