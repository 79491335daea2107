"""Which columns of a roster are terms, and the terms where a cell lists them."""

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from sce_core import Finding, name_key

from .. import calendar, headings, splitting, words
from ..table import Choices, Column, some
from . import wishes

_AVAILABLE = re.compile(
    r"\b(can|could|able|availab\w+|free|attend\w*|come|serve|suits?|works?|kannst|können|zeit|"
    r"verfügbar\w*|dispon\w+|pouvez|peux|pued\w+)\b",
    re.IGNORECASE,
)
_EVERY = words.keys(
    "all,any,all days,any day,every day,all of them,all of the above,any time,always"
)


def _holds_wishes(column: Column) -> bool:
    return any(wishes.is_known(column, t) and words.kind(t) != "none" for t in column.cells)


def _is_detail(column: Column) -> bool:
    if column.head.question:
        return False
    known = column.headed(headings.BOOKKEEPING, headings.DETAIL, headings.TRAIT, headings.WEIGHT)
    return known or (bool(column.cells) and column.kinds == {"stamp"})


def _is_timed(column: Column) -> bool:
    return calendar.is_time(column.heading)


def among(free: list[Column], used: list[Column], native: bool) -> list[Column]:
    """The columns that are terms. Those in `used` are, whatever they look like."""
    titles = Counter(c.head.question for c in free if c.head.question and _holds_wishes(c))
    if titles and not native:
        return _one_question(free, used, list(titles))
    plain = [c for c in free if c in used or not _is_detail(c)]
    timed = [
        c
        for c in plain
        if _is_timed(c) and (_holds_wishes(c) or not headings.is_question(c.heading))
    ]
    stated = [c for c in plain if _holds_wishes(c) and all(wishes.is_known(c, t) for t in c.cells)]
    dated = len(timed) > 1 or (len(timed) == 1 and not native)
    sure = timed if dated else [c for c in plain if c in timed or c in stated or not c.counts]
    if not sure:
        return [column for column in plain if column in used or _holds_wishes(column)]
    span = range(sure[0].index, sure[-1].index + 1)
    evident = set(sure) | set(used)
    answered = len(sure[0].codes) > 1 and all(column.is_full for column in sure if column.counts)
    answered &= any(wishes.is_known(c, t) and words.kind(t) == "yes" for c in sure for t in c.cells)
    return [
        c for c in plain if c in evident or _is_term(c, c.index in span, dated, answered, native)
    ]


def _is_term(column: Column, inside: bool, dated: bool, answered: bool, native: bool) -> bool:
    """Judge a column whose heading is unlike those of the terms."""
    if not column.heading:
        return True
    if column.counts and not _holds_wishes(column):
        return False
    if inside or not dated:
        return True
    if headings.is_question(column.heading) or (answered and not column.is_full):
        return False
    if native and column.counts:
        column.table.warn(
            f"{column.label} is read as a term. If it is none, give {column.ignore}.",
            column.place(-1),
        )
        return True
    choices = column.ignored() | {f"{column.label} is a term": {"use": [column.option]}}
    raise column.ask(f"{column.label} could be a term, or something else.", choices)


def _one_question(free: list[Column], used: list[Column], titles: list[str]) -> list[Column]:
    groups = {title: [c for c in free if c.head.question == title] for title in titles}
    chosen = [title for title in titles if not set(used).isdisjoint(groups[title])]
    timed = [title for title in titles if any(map(_is_timed, groups[title]))] or titles
    chosen = chosen or timed
    # "Week 1 [Mon]" and "Week 2 [Mon]" are two terms, and "Can you come?" and "Can you drive?" not.
    if len(chosen) > 1 and not used and not all(map(calendar.is_time, chosen)):
        choices: Choices = {f"It is {t[:60]!r}": {"use": [groups[t][0].option]} for t in chosen}
        choices["Each holds some of the terms"] = {"use": [groups[t][0].option for t in chosen]}
        raise groups[chosen[1]][0].ask(
            "Several questions could say when people can serve.", choices
        )
    return [column for column in free if column.head.question in chosen or column in used]


def names(columns: list[Column], native: bool) -> list[str]:
    """A name for each term: its heading, with as much of the header as it takes."""
    several = len({column.head.question for column in columns}) > 1
    found: dict[str, str] = {}
    for column in columns:
        name = column.heading
        if several or (
            column.head.question
            and (
                native
                or (
                    calendar.is_time(column.head.question)
                    and not headings.is_question(column.head.question)
                )
            )
        ):
            own = (
                column.head.parts[-1:]
                and column.heading in column.head.parts[-1]
                and column.head.question in column.head.parts[-1]
            )
            name = column.head.parts[-1] if own else column.title
        if not name:
            text, place = column.first(column.counts)
            question = f"{text[:60]!r} is in a column with no heading. Name the term."
            raise column.table.source.ask(question, column.ignored(), place)
        if name_key(name) in found and column.head.parts:
            name = " ".join(column.head.parts)
        if name_key(name) in found:
            raise column.error(f"A second column is headed {name!r}. Rename one.")
        found[name_key(name)] = name
    return list(found.values())


def listing(free: list[Column], used: list[Column], grid: list[Column]) -> Column | None:
    """The column that answers "Which days can you come?", if the terms are not columns."""
    texts = [c for c in free if c.odd and not any(wishes.is_known(c, t) for t in c.odd)]
    if own := [
        column
        for column in texts
        if (column in used and not _is_timed(column)) or (column in used and not grid[1:])
    ]:
        return own[0]
    texts = [
        c
        for c in texts
        if not _is_detail(c)
        or not (
            headings.is_known(c.heading) or c.headed(headings.TRAIT) or "@" in next(iter(c.odd))
        )
    ]
    timed = [c for c in texts if 2 * sum(map(calendar.is_time, c.odd)) > len(c.odd)]
    asked = [c for c in texts if _AVAILABLE.search(c.title) or wishes.NEGATION.search(c.title)]
    found = [c for c in timed if c in asked] or timed or asked
    if (
        not found
        or used
        or sum(c not in found and (_is_timed(c) or _holds_wishes(c)) for c in grid) > 1
    ):
        return None
    if any(_is_timed(column) and column not in found for column in grid):
        return None
    if len(found) > 1:
        choices: Choices = {f"It is {c.label}": {"use": [c.option]} for c in found}
        raise found[1].ask("Several columns could list when people can serve.", choices)
    return found[0]


def listed(column: Column, rows: dict[int, str]) -> tuple[list[str], dict[str, list[str]]]:
    """The terms in order, and those in which each candidate cannot serve."""
    table = column.table
    declared = table.given("terms")
    cells = splitting.lists([column], declared)
    shown: dict[str, str] = {name_key(term): words.tidy(term) for term in declared}
    lists: dict[int, list[str]] = {0: []}
    for code, parts in cells.items():
        lists[code] = []
        for part in parts:
            key = name_key(part)
            if words.ERROR.fullmatch(part):
                raise table.source.error(f"{part!r} {words.FAULTY}", column.first([code])[1])
            if (
                key not in shown and (words.is_nothing(part) or words.DENIAL.match(part))
            ) or table.means.get(key) == "no":
                continue
            if key not in _EVERY and table.means.get(key) != "yes":
                if declared and key not in shown:
                    message = f"{part!r} is not among the terms that were given."
                    raise table.source.ask(message, _stray(part), column.first([code])[1])
                shown.setdefault(key, words.tidy(part))
            lists[code].append(key)
    if not declared:
        untimed = [name for name in shown.values() if not calendar.is_time(name)]
        if untimed and 2 * len(untimed) < len(shown):
            whole = {f"{untimed[0]!r} is a term": {"terms": list(shown.values())}}
            raise column.ask(
                f"{untimed[0]!r} is unlike the other terms.", _stray(untimed[0]) | whole
            )
    order = list(shown) if declared else _in_order(column, shown, list(lists.values()))
    free = _listed_are_free(column)
    table.findings.extend(Finding("word", shown[key], "a term") for key in order)
    unavailable = {}
    for row, who in rows.items():
        own = set(lists[int(column.codes[row])])
        own = own if own <= shown.keys() else set(shown)
        unavailable[who] = [shown[key] for key in order if (key in own) != free]
    return [shown[key] for key in order], unavailable


def _stray(text: str) -> Choices:
    return {
        f"{text!r} is no term": {"means": [f"{text}=no"]},
        f"{text!r} is every term": {"means": [f"{text}=yes"]},
    }


def _listed_are_free(column: Column) -> bool:
    said = column.table.means.get(column.key)
    negated = bool(wishes.NEGATION.search(column.title))
    if said is None and not negated and not _AVAILABLE.search(column.title):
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
