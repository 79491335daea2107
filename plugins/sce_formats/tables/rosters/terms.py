"""Which columns of a roster are terms."""

from collections import Counter

from sce_core import name_key

from .. import calendar, headings, words
from ..table import Choices, Column
from . import wishes


def holds_wishes(column: Column) -> bool:
    return any(wishes.is_known(column, t) and words.kind(t) != "none" for t in column.cells)


def _answers(column: Column) -> bool:
    """Does it hold wishes, perhaps in words that are not known?"""
    return holds_wishes(column) or (0 < len(column.counts) < 4 and "stamp" not in column.kinds)


def _is_detail(column: Column) -> bool:
    if column.head.question:
        return False
    known = column.headed(headings.BOOKKEEPING, headings.DETAIL, headings.TRAIT, headings.WEIGHT)
    return known or column.kinds == {"stamp"}


def is_timed(column: Column) -> bool:
    return calendar.is_time(column.heading)


def among(free: list[Column], used: list[Column], native: bool) -> list[Column]:
    """The columns that are terms. Those in `used` are, whatever they look like."""
    titles = dict.fromkeys(c.head.question for c in free if c.head.question and _answers(c))
    if titles and not native:
        return _one_question(free, used, list(titles))
    taken = set(used)
    plain = [column for column in free if column in taken or not _is_detail(column)]
    timed = list(filter(is_timed, plain))
    # "Can you come on Monday?" is a term, but not "Do you need a bed on Monday?" beside Monday.
    bare = [column for column in timed if not _is_sentence(column)]
    timed = bare if len(bare) > 1 else [c for c in timed if holds_wishes(c) or c in bare]
    # Beside dates, "Cook 1" may be a job.
    if (days := [c for c in timed if calendar.is_day(c.heading)])[1:]:
        inside = range(days[0].index, days[-1].index + 1)
        timed = [c for c in timed if c.index in inside or calendar.is_date(c.heading)]
    for column in (timed[0], timed[-1]) if len(timed) > 2 else ():
        others = [other for other in timed if other is not column]
        if calendar.stands_out(column.heading, [other.heading for other in others[:50]]):
            timed = others
    dated = len(timed) > 1 or (len(timed) == 1 and not native)
    sure = timed if dated else _undated(plain, timed)
    if not sure:
        return [column for column in plain if column in taken or holds_wishes(column)]
    span = range(sure[0].index, sure[-1].index + 1)
    taken.update(sure)
    answered = len(sure[0].codes) > 1 and all(column.is_full for column in sure if column.counts)
    answered = answered and any("yes" in column.kinds for column in sure)
    return [c for c in plain if c in taken or _is_term(c, c.index in span, dated, answered, native)]


def _undated(plain: list[Column], timed: list[Column]) -> list[Column]:
    """Where headings tell nothing, the terms hold wishes or the same few words, or are empty."""
    uses = Counter(text for column in plain if _answers(column) for text in column.odd)
    return [
        column
        for column in plain
        if column in timed or all(wishes.is_known(column, t) or uses[t] > 1 for t in column.cells)
    ]


def _is_sentence(column: Column) -> bool:
    return column.heading.endswith("?") or (
        column.heading.count(" ") > 2 and bool(headings.YOU.search(column.heading))
    )


def _is_term(column: Column, inside: bool, dated: bool, answered: bool, native: bool) -> bool:
    """Judge a column whose heading is unlike those of the terms."""
    if not column.heading:
        return True
    if column.counts and not holds_wishes(column):
        # Among terms that are no dates, a few odd words may be excuses.
        return not dated and not _is_sentence(column) and (inside or not column.is_full)
    if inside or not dated:
        return True
    if _is_sentence(column) or (answered and not column.is_full):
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
    timed = [title for title in titles if any(map(is_timed, groups[title]))] or titles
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
        name, question, parts = column.heading, column.head.question, column.head.parts
        dated = calendar.is_time(question) and not headings.is_question(question)
        if question and (native or several or dated):
            name = parts[-1] if question in parts[-1] else column.title
        if not name:
            text, place = column.first(column.counts)
            fault = f"{text[:60]!r} is in a column with no heading. Name the term."
            raise column.table.source.ask(fault, column.ignored(), place)
        if name_key(name) in found and parts:
            name = " ".join(parts)
        if name_key(name) in found and not column.table.source.arguments.get("namesakes"):
            choices: Choices = {"They are two terms": {"namesakes": True}}
            raise column.ask(f"A second column is headed {name!r}.", choices | column.ignored())
        name += f" ({column.where})" * (name_key(name) in found)
        found[name_key(name)] = name
    return list(found.values())
