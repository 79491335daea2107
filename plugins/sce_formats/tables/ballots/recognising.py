"""Proposes the header, the rows and a role for each column of a table of ballots."""

import re
from itertools import pairwise

import numpy as np

from sce_core import Line, Reading, name_key

from ...shared.groups import tells_groups
from .. import header, headings, pieces, rows, stems, totals, words
from ..cast import Cast, role, selected, selecting
from ..headings import Heading
from ..table import Choices, Column, Table, named, skipping
from . import candidates, grid, layouts, long, numbers, order, pattern, questions, weights
from .apply import NO_BALLOTS, weights_in

_NUMBERED_VOTER = re.compile(r"(voter|ballot|judge|reviewer|respondent)[_#]?\d+")


def roles(whole: Table) -> Cast:
    source = whole.source
    table, heads = header.of_ballots(whole.remaining())
    if source.transpose:
        table = _turned_round(_columns(table, heads))
        heads = header.plain(table)
    _question_totals(_columns(table, heads))
    table = rows.answers(table)
    if len(table.codes) < 2:
        raise source.error(NO_BALLOTS)
    source.check_size(max(table.codes.shape[1] - 100, 0))
    for index, text in enumerate(table.row(0)):
        if words.ERROR.fullmatch(text):
            raise source.error(f"{text!r} {words.FAULTY}", table.place(0, index))
    columns = [c for c in _columns(table, stems.of_ballots(heads)) if c.heading or c.counts]
    cast = selected(Cast(table, dict.fromkeys(columns, role("detail")) | selecting(columns)))
    columns = list(cast.roles)
    no_groups = source.arguments.get("groups") == "none"
    cast = cast.with_roles(
        dict.fromkeys(
            named(columns, "ignore", not source.transpose), role("detail", note="as asked")
        )
        | dict.fromkeys(named(columns, "attends"), role("attends"))
        | dict.fromkeys([] if no_groups else named(columns, "groups")[:1], role("group"))
    )
    used = named(columns, "use", strict=not source.transpose)
    free = unused(cast)
    if weight := next(iter(named(columns, "weight")), None) or weights.headed(
        [column for column in free if column not in used]
    ):
        cast = cast.with_roles({weight: role("weight")})
    if not (free := unused(cast)):
        raise source.error("No column is left to hold the votes.")
    _question_strays(free, used)
    found = long.find(free, used) or _voting(free, used)
    _question_contests(free, found)
    # A question may give its columns other names.
    others = {c: line for c, line in cast.roles.items() if c.index not in {f.index for f in found}}
    return Cast(cast.table, dict(sorted((others | found).items(), key=lambda e: e[0].index))).on(
        table
    )


def unused(cast: Cast) -> list[Column]:
    """The columns that have no role yet, and that the user did not pass over."""
    return [column for column in cast.having("detail") if cast.roles[column].note != "as asked"]


def refined(cast: Cast, reading: Reading) -> Cast:
    """The roles that can be told only once the words are known."""
    counted = selected(cast)
    if weight := counted.one("weight"):
        weights.question_place(weight, counted.having("candidate"))
    found = (
        {}
        if cast.having("scores")
        else grid.roles(counted, reading) | order.roles(counted, reading)
    )
    others = unused(counted)
    for column in (column for column in others if column.head.question):
        found[column] = role("detail", note=f"as part of {column.head.question[:60]!r}")
    if not cast.having("voter"):
        mail = [c for c in others if any("@" in text for text in c.cells)]
        headed = [c for c in others if c.counts and c.headed(headings.PERSON, headings.VOTER)]
        headed.sort(key=lambda column: not column.headed(headings.PERSON))
        found |= dict.fromkeys((mail + headed)[:1], role("voter"))
    if "groups" not in cast.table.source.arguments:
        voter = counted.one("voter")
        size = len(voter.counts) if voter else int(sum(weights_in(counted)))
        grouping = [c for c in others if tells_groups(c.heading, c.cells, size)]
        found |= dict.fromkeys(grouping[:1], role("group"))
    own = {column.index: line for column, line in found.items()}
    return cast.with_roles({c: own[c.index] for c in cast.roles if c.index in own})


def _columns(table: Table, heads: list[Heading]) -> list[Column]:
    return [Column(table, index, head) for index, head in enumerate(heads)]


def _voting(free: list[Column], used: list[Column]) -> dict[Column, Line]:
    lead, source = free[0], free[0].table.source
    question = questions.choose(free, used)
    if question.layout == "choices":
        return {column: role("choice", rank=n) for n, column in enumerate(question.columns, 1)}
    if question.layout == "list":
        kind = "ranking" if source.layout == "ranked-list" else "names"
        return dict.fromkeys(
            question.columns, role("scores" if _are_scores(question.columns) else kind)
        )
    voters = all(_NUMBERED_VOTER.fullmatch(column.key) for column in question.columns)
    unsaid = "transpose" not in source.arguments and not source.layout
    labels = lead not in question.columns and lead.is_label and not candidates.is_detail(lead)
    turned = labels and (lead.headed(headings.OPTION) or numbers.rank_down(question.columns))
    turned |= voters and lead not in question.columns
    if unsaid and (turned or lead.headed(headings.CANDIDATE)):
        raise lead.ask(
            f"The rows under {lead.label} seem to be candidates.",
            {"A row is a candidate": {"transpose": True}, "A row is a voter": {"transpose": False}},
        )
    if question.title:
        columns = [c for c in question.columns if c in used or not candidates.is_no_candidate(c)]
    else:
        columns = pattern.candidates(free, question.columns, used)
    if not columns:
        raise lead.error("No column is a candidate.")
    return dict.fromkeys(columns, role("candidate"))


def _are_scores(columns: list[Column]) -> bool:
    """Is each piece a name with a vote, as in "Ann: 2", and has some name several votes?"""
    if columns[1:] or columns[0].table.source.layout:
        return False
    cells = [pieces.split(text, "both") for text in columns[0].cells]
    found = [layouts.SCORED.fullmatch(part[:200]) for part in set().union(*cells)]
    names = {match[1] for match in found if match}
    voted = all(m and words.is_vote(m[2]) and not m[1][-1].isdigit() for m in found)
    return voted and 1 < len(names) < len(found) and max(map(len, cells)) > 1


def _question_totals(columns: list[Column]) -> None:
    """A sheet of results has a row for each candidate, and only figures beside it."""
    source, (lead, *others) = columns[0].table.source, columns
    figures = [c for c in others if totals.is_summary(c.heading) or c.headed(headings.AMOUNT)]
    told = source.arguments.keys() & {"layout", "use", "weight", "transpose"}
    names = lead.headed(headings.CANDIDATE, headings.OPTION) and lead.is_label
    weighted = len(others) == 1 and others[0].headed(headings.WEIGHT)
    if names and figures == others != [] and not (told or weighted):
        single = {"layout": "list", "use": [lead.option], "weight": figures[0].option}
        raise lead.ask(
            "This is a sheet of totals. It does not show who chose whom together, so export the "
            "ballots themselves.",
            {f"Each voter chose one name, and {figures[0].label} counts them": single},
        )


def _question_strays(free: list[Column], used: list[Column]) -> None:
    """A row that has slipped to the right has a gap, and one of its votes among the details."""
    table = free[0].table
    plain = [c for c in free if c.heading and c.index and not candidates.is_detail(c)]
    plain = plain or [c for c in free if c.heading and c.counts][-1:]
    for left, column in pairwise(free if len(table.rows) > 3 else ()):
        if (
            left not in plain
            or column in used
            or (column.heading and not candidates.is_detail(column))
        ):
            continue
        names = set().union(*(each.mentions for each in plain[-20:]))
        names |= {t for t in column.cells if t.isdigit() and numbers.is_graded(left)}
        alike = [t for t in column.cells if name_key(re.split("[,;>]", t)[0]) in names]
        if len(alike) == 1 == column.cells[alike[0]]:
            row = int(np.argmax(column.codes == table.texts.index(alike[0])))
            if not all(each.codes[row] for each in plain if each.index < column.index):
                question = (
                    f"{alike[0][:60]!r} is like a vote, but beside them. Has its row slipped?"
                )
                raise column.ask(question, skipping(table, row + 1) | column.ignored(), row)


def _question_contests(free: list[Column], found: dict[Column, Line]) -> None:
    """A column may say which contest each row is in. Then their names have nothing in common."""
    listing = [column for column, line in found.items() if line.role in ("name", "names", "choice")]
    for column in free if listing else ():
        if column in found or not column.headed(long.CONTEST) or "text" not in column.kinds:
            continue
        own = [listing[0].codes[column.codes == code] for code in list(column.counts)[:50]]
        names = [set(codes.tolist()) - {0} for codes in own]
        apart = sum(map(len, names)) == len(set().union(*names)) and min(map(len, names)) > 1
        if own[1:] and (apart or found[listing[0]].role == "name"):
            texts = list(column.cells)[:50]
            choices: Choices = {f"It is {t!r}": {"only": f"{column.option}={t}"} for t in texts}
            raise column.ask(f"{column.label} names several contests.", choices | column.ignored())


def _turned_round(across: list[Column]) -> Table:
    """The table with its column of names as the header, and without the columns of no voter."""
    table = across[0].table
    gone: list[Column] = []
    if table.source.ignore:
        turned = table.transposed()
        gone = named(across + _columns(turned, header.plain(turned)), "ignore")
    across, dropped = [c for c in across if c not in gone], [c for c in across if c in gone]
    if not across or len(table.rows) < 2:
        raise table.source.error("It has no candidates. Check that the whole file was saved.")
    texts = [column for column in across if column.counts and not candidates.mostly_votes(column)]
    headed = [column for column in across if column.headed(headings.CANDIDATE)]
    names = (headed or [column for column in texts if column.is_label] or texts or across)[0]
    # Here "Topic 1" or "Name" may head a voter, so a heading alone does not rule a column out.
    dropped += [c for c in across if c is not names and _describes_candidates(c, c in texts)]
    voters = [column.index for column in across if column is not names and column not in dropped]
    for column in dropped:
        table.transposed().pass_over(column.index, "no voter")
    return table.only(columns=[names.index, *voters]).transposed()


def _describes_candidates(column: Column, is_text: bool) -> bool:
    if totals.TOTAL.match(column.heading) or column.key in ("id", "#", "no.", "sum", "average"):
        return True
    if (
        column.headed(headings.DETAIL)
        and not candidates.is_ticked(column)
        and (
            not column.counts
            or not np.isin(column.codes, column.table.codes[1:1000, : column.index]).all()
        )
    ):
        return not is_text or min(map(len, column.cells)) > 2
    wordy = all(len(text) > 2 and not words.is_vote(text) for text in column.cells)
    return (
        is_text
        and wordy
        and (column.is_label or candidates.is_detail(column) or len(column.counts) > 1)
    )
