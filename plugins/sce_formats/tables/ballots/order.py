"""Are the names on a ballot in the voter's order, or in the form's?"""

import re
from collections import Counter
from itertools import combinations, islice, pairwise

import attrs

from sce_core import Line, Reading

from .. import headings
from ..cast import Cast, role
from ..table import Choices, Column
from . import layouts
from .names import NUMBERED

_SEAT = re.compile(r"(pick|choice|wahl|choix|opción|keuze|scelta)[ _#-]*\d+", re.IGNORECASE)
_SAMPLE = 2000


def roles(cast: Cast, reading: Reading) -> dict[Column, Line]:
    """Any change to the roles of the columns of names, now that the names are known."""
    source = cast.table.source
    own = cast.having("names", "choice")
    if source.layout or not own:
        return {}
    if len(reading.names) == 1 and not (source.candidates or cast.table.given("use")):
        (name,) = reading.names
        choices: Choices = {
            f"{name!r} is a mark": {"layout": "grid", "means": [f"{name}=yes"]},
            f"{name!r} is a name": {"layout": "choices" if cast.having("choice") else "list"},
        }
        raise own[0].ask(f"{name[:60]!r} would be the only candidate.", choices)
    # What is found in this sample is found again when the reading is applied.
    sample = cast.on(attrs.evolve(cast.table.only(slice(5 * _SAMPLE)), findings=[]))
    columns = sample.having("names", "choice")
    chosen = layouts.named(columns, reading)[1] if any(c.counts for c in columns) else {}
    if cast.having("choice"):
        _question_seats(columns, chosen)
    elif len(own) == 1:
        numbered = any(
            (m := NUMBERED.fullmatch(w)) and m[2] == to for w, to in reading.words.items()
        )
        if (
            numbered
            or reading.options.get("separator") == "arrow"
            or _is_ranked(columns[0], chosen)
        ):
            return {own[0]: role("ranking")}
    return {}


def _is_ranked(column: Column, chosen: dict[int, list[int]]) -> bool:
    """A ranking lists everyone in the voter's order. Tick boxes come in the form's order."""
    orders = {tuple(listed) for listed in chosen.values() if listed}
    title = column.title
    everyone = max(map(len, orders), default=0)
    full = [order for order in orders if len(order) == everyone]
    if len(full) == len(orders) > 1 and len(set(map(frozenset, orders))) == 1:
        return True
    steps = {step for order in islice(orders, _SAMPLE) for step in pairwise(order)}
    shuffled = any((b, a) in steps for a, b in steps) or len(set(map(frozenset, orders))) < len(
        orders
    )
    mostly = (
        everyone > 2
        and len(set(map(frozenset, full))) == 1
        and len(full) >= max(3, 0.7 * len(orders))
    )
    # Few voters would trouble to approve everyone.
    whole = sum(n for code, n in column.counts.items() if len(chosen[code]) == everyone)
    if everyone == len(set().union(*orders)) > 2 and len(full) > 1:
        mostly |= 3 * whole > sum(column.counts.values())
    hinted = headings.PREFERS.search(title) or (mostly and not headings.APPROVES.search(title))
    if headings.ORDERED.search(title) or (shuffled and hinted):
        raise column.ask(
            f"The names under {column.label} could be in order of preference.",
            {
                "The best is first": {"layout": "ranked-list"},
                "All are approved alike": {"layout": "list"},
            },
        )
    return False


def _question_seats(columns: list[Column], chosen: dict[int, list[int]]) -> None:
    """Under "Pick 1" and "Pick 2", names that always keep one order are hardly ranked."""
    if not all(_SEAT.fullmatch(c.heading) for c in columns):
        return
    rows = zip(*(column.codes[:_SAMPLE].tolist() for column in columns[:20]), strict=True)
    orders = {tuple(place for code in row for place in chosen.get(code, ())[:1]) for row in rows}
    pairs = Counter(pair for order in orders for pair in combinations(order, 2))
    # Each pair that comes again could have come the other way round.
    if pairs.total() - len(pairs) > 2 and not any((b, a) in pairs for a, b in pairs):
        every = [column.option for column in columns]
        raise columns[0].ask(
            "The names stand in the same order on every ballot, so they could be unranked.",
            {
                "All the names in a row are approved": {"layout": "list", "use": every},
                "The first column is the first choice": {"layout": "choices"},
            },
        )
