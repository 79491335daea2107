"""A form's "Which days can you come?", whose answer lists the terms in one cell."""

import re
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, takewhile

import attrs

from sce_core import Reading, name_key

from .. import calendar, headings, splitting, words
from ..cast import with_words
from ..table import Choices, Column, first, refuse_errors, some
from ..vocabulary import keys, word
from . import terms, wishes

_AVAILABLE = word("can-serve")
_EVERY = keys("every-term")


def find(free: list[Column], used: list[Column], grid: list[Column]) -> list[Column]:
    """The column of lists, and those with no heading in which its answers go on."""
    if (lead := _lead([column for column in free if column.heading], used, grid)) is None:
        return []
    return [lead, *takewhile(lambda column: not column.heading, free[free.index(lead) + 1 :])]


def _lead(free: list[Column], used: list[Column], grid: list[Column]) -> Column | None:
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


def proposed(columns: list[Column], reading: Reading, free: bool) -> Reading:
    """The reading with the terms in order, and a meaning for each other text."""
    column, table = columns[0], columns[0].table
    refuse_errors(columns, [code for each in columns for code in each.counts])
    declared = table.given("terms")
    shown: dict[str, str] = {name_key(term): words.tidy(term) for term in declared}
    parting = splitting.lists(columns)
    meanings: dict[str, str | list[str]] = {}
    listed: dict[int, list[str]] = {0: []}
    for code, texts in parting.cells.items():
        listed[code] = []
        for text in texts:
            parts = [
                day for p in parting.several.get(text, [text]) for day in _days(columns, code, p)
            ]
            own = []
            for part in parts:
                key = name_key(part)
                said = table.means.get(key, "yes" if key in _EVERY else None)
                nothing = key not in shown and (words.is_nothing(part) or words.DENIAL.match(part))
                if said == "no" or (nothing and not said):
                    continue
                if said == "yes":
                    meanings[text] = "yes"
                    break
                if declared and name_key(part := said or part) not in shown:
                    question = f"{part!r} is not among the terms that were given."
                    last = {f"{part!r} is a term, after those": {"terms": [part]}}
                    raise table.source.ask(question, _stray(part) | last, first(columns, [code])[2])
                own.append(said or part)
                shown.setdefault(name_key(own[-1]), words.tidy(own[-1]))
            else:
                meanings |= {} if own == [text] else {text: own or "no"}
            listed[code] += map(name_key, own)
    untimed = [name for name in shown.values() if not calendar.is_time(name)]
    if not declared and 0 < 2 * len(untimed) < len(shown):
        whole = {f"{untimed[0]!r} is a term": {"terms": list(shown.values())}}
        raise column.ask(f"{untimed[0]!r} is unlike the other terms.", _stray(untimed[0]) | whole)
    rows = set(zip(*(each.codes.tolist() for each in columns), strict=True))
    answers = [[key for code in row for key in listed[code]] for row in sorted(rows)]
    order = list(shown) if declared else _in_order(column, shown, answers)
    if not (free or declared):
        flag = table.source.flag("terms")
        message = f"A term that nobody lists is not known. If there is one, give each with {flag}."
        table.warn(message, column.place(-1))
    options = {"separator": parting.separator, "terms": tuple(shown[key] for key in order)}
    return attrs.evolve(with_words(reading, meanings), options={**reading.options, **options})


def _days(columns: list[Column], code: int, text: str) -> list[str]:
    """People type "Mon and Tue" or "Mon-Wed", which are not one term unless they are given so."""
    table = columns[0].table
    parts = re.split(r" ?(?:[-–&+/]|\b(?:and|or|to|und|bis|et)\b) ?| ", text[:200])
    if len(parts) < 2 or None in map(calendar.weekday, parts) or text in table.given("terms"):
        return [text]
    if re.search(r"[-–]|\b(to|bis)\b", text):
        flag = table.source.flag("terms")
        message = f"{text!r} is a range. List its days, or give each term with {flag} if it is one."
        raise table.source.error(message, first(columns, [code])[2])
    return parts


def _stray(text: str) -> Choices:
    return {
        f"{text!r} is no term": {"means": [f"{text}=no"]},
        f"{text!r} is every term": {"means": [f"{text}=yes"]},
    }


def are_free(column: Column) -> bool:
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
    return said == "yes" if said else not negated


def _in_order(column: Column, shown: dict[str, str], lists: list[list[str]]) -> list[str]:
    """A form lists its options in one order. Where that leaves a choice, the calendar decides."""
    steps = {step for keys in lists for step in pairwise(k for k in keys if k in shown)}
    moments = dict(zip(shown, calendar.moments(list(shown.values())), strict=True))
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
