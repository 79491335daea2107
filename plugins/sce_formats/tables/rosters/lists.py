"""A form's "Which days can you come?", whose answer lists the terms in one cell."""

import re
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from sce_core import Finding, name_key

from .. import calendar, headings, splitting, words
from ..table import Choices, Column, refuse_errors, some
from . import terms, wishes

_AVAILABLE = re.compile(
    r"\b(can|could|able|availab\w+|free|attend\w*|come|serve|suits?|(?<!you )works?|kannst|"
    r"können|zeit|verfügbar\w*|dispon\w+|pouvez|peux|pued\w+)\b",
    re.IGNORECASE,
)
_EVERY = words.keys(
    "all,any,all days,any day,every day,all of them,all of the above,any time,always"
)


def find(free: list[Column], used: list[Column], grid: list[Column]) -> Column | None:
    """The column of lists, unless the columns in `grid` are evidently the terms."""
    texts = [c for c in free if c.odd and not any(wishes.is_known(c, text) for text in c.odd)]
    if used:
        alone = len(used) == 1 and not any(
            c.counts for c in grid if c is not used[0] and (c.odd or terms.is_timed(c))
        )
        return used[0] if alone and used[0] in texts else None
    texts = [c for c in texts if not headings.is_known(c.heading) and not c.headed(headings.TRAIT)]
    texts = [column for column in texts if not column.head.question]
    timed = [c for c in texts if 2 * sum(map(calendar.is_time, c.odd)) > len(c.odd)]
    asked = [c for c in texts if _AVAILABLE.search(c.title) or wishes.NEGATION.search(c.title)]
    found = [column for column in timed if column in asked] or timed or asked
    others = [column for column in grid if column not in found[:50]] if found else []
    if not found or any(map(terms.is_timed, others)) or sum(map(terms.holds_wishes, others)) > 1:
        return None
    if len(found) > 1:
        choices: Choices = {f"It is {c.label}": {"use": [c.option]} for c in found}
        raise found[1].ask("Several columns could list when people can serve.", choices)
    return found[0]


def read(column: Column, rows: dict[int, str]) -> tuple[list[str], dict[str, list[str]]]:
    """The terms in order, and those in which each candidate cannot serve."""
    table = column.table
    refuse_errors([column], column.counts)
    declared = table.given("terms")
    shown: dict[str, str] = {name_key(term): words.tidy(term) for term in declared}
    lists: dict[int, list[str]] = {0: []}
    for code, parts in splitting.lists([column], declared).items():
        lists[code] = []
        for part in (day for text in parts for day in _days(column, code, text)):
            key = name_key(part)
            said = table.means.get(key, "yes" if key in _EVERY else None)
            nothing = key not in shown and (words.is_nothing(part) or words.DENIAL.match(part))
            if said == "no" or (nothing and not said):
                continue
            if not said and declared and key not in shown:
                question = f"{part!r} is not among the terms that were given."
                raise table.source.ask(question, _stray(part), column.first([code])[1])
            if not said:
                shown.setdefault(key, words.tidy(part))
            lists[code].append(key)
    untimed = [name for name in shown.values() if not calendar.is_time(name)]
    if not declared and 0 < 2 * len(untimed) < len(shown):
        whole = {f"{untimed[0]!r} is a term": {"terms": list(shown.values())}}
        raise column.ask(f"{untimed[0]!r} is unlike the other terms.", _stray(untimed[0]) | whole)
    order = list(shown) if declared else _in_order(column, shown, list(lists.values()))
    free = _listed_are_free(column)
    table.findings.extend(Finding("word", shown[key], "a term") for key in order)
    unavailable = {}
    for row, who in rows.items():
        own = set(lists[int(column.codes[row])])
        # What is listed and is no term stands for all of them.
        own = own if own <= shown.keys() else set(shown)
        unavailable[who] = [shown[key] for key in order if (key in own) != free]
    return [shown[key] for key in order], unavailable


def _days(column: Column, code: int, text: str) -> list[str]:
    """People type "Mon and Tue" or "Mon-Wed", which are not one term unless they are given so."""
    parts = re.split(r" ?(?:[-–&+/]|\b(?:and|or|to|und|bis|et)\b) ?| ", text[:200])
    if (
        len(parts) < 2
        or None in map(calendar.weekday, parts)
        or text in column.table.given("terms")
    ):
        return [text]
    if re.search(r"[-–]|\b(to|bis)\b", text):
        flag = column.table.source.flag("terms")
        message = f"{text!r} is a range. List its days, or give each term with {flag} if it is one."
        raise column.table.source.error(message, column.first([code])[1])
    return parts


def _stray(text: str) -> Choices:
    return {
        f"{text!r} is no term": {"means": [f"{text}=no"]},
        f"{text!r} is every term": {"means": [f"{text}=yes"]},
    }


def _listed_are_free(column: Column) -> bool:
    said = column.table.means.get(column.key)
    negated = bool(wishes.NEGATION.search(column.title))
    # A "not" in brackets or after the question may belong to a remark.
    asked = re.sub(r"\(.*?\)|\?.*", "", column.title)
    clear = wishes.NEGATION.search(asked) if negated else _AVAILABLE.search(column.title)
    if said is None and not clear:
        choices: Choices = {
            f"They {wishes.WISHES[wish]} in these": {"means": [f"{column.heading}={wish}"]}
            for wish in ("yes", "no")
        }
        raise column.ask(f"What does a term under {column.label} say of a person?", choices)
    free = said == "yes" if said else not negated
    if not free and not column.table.given("terms"):
        flag = column.table.source.flag("terms")
        message = f"A term that nobody lists is not known. If there is one, give each with {flag}."
        column.table.warn(message, column.place(-1))
    return free


def _in_order(column: Column, shown: dict[str, str], lists: list[list[str]]) -> list[str]:
    """A form lists its options in one order. Where that leaves a choice, the calendar decides."""
    steps = {step for keys in lists for step in pairwise(k for k in keys if k in shown)}
    moments = {key: calendar.moment(name) for key, name in shown.items()}
    dated = sorted(shown, key=lambda key: moments[key] or ())
    if None in moments.values() or len(set(moments.values())) < len(shown):
        dated = []
    # A week or a year may start anywhere.
    for start in range(min(len(dated), 400)):
        place = {key: (n - start) % len(dated) for n, key in enumerate(dated)}
        if all(place[a] < place[b] for a, b in steps):
            return _whole_week(column, shown, dated[start:] + dated[:start])
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(shown, ()))
    for before, after in sorted(steps):
        sorter.add(after, before)
    try:
        order = list(sorter.static_order())
    except CycleError:
        if dated:
            return _whole_week(column, shown, dated)
        order = list(shown)
    if all(step in steps for step in pairwise(order)):
        return order
    terms = [shown[key] for key in order]
    raise column.ask(
        "The answers do not settle the order of the terms. Give each term in its turn.",
        {f"The order is {some(terms, 8)}": {"terms": terms}},
    )


def _whole_week(column: Column, shown: dict[str, str], order: list[str]) -> list[str]:
    days = [calendar.weekday(shown[key]) for key in order]
    known = [day for day in days if day is not None]
    if len(known) == len(days) and any((b - a) % 7 > 1 for a, b in pairwise(known)):
        flag = column.table.source.flag("terms")
        message = f"Only the days that someone lists are terms. For others, give each with {flag}."
        column.table.warn(message, column.place(-1))
    return order
