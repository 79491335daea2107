"""Which columns hold the votes. A form may put several questions, and only one is the election."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from typing import Literal

import attrs
import numpy as np

from sce_core import name_key

from .. import headings, words
from ..table import Choices, Column, Table, said, some
from . import candidates, mentions, numbers


@attrs.frozen
class Question:
    """Columns that answer one question. A grid of bare names has no `title`."""

    layout: Literal["grid", "list", "choices"]
    columns: list[Column]
    title: str = ""

    @property
    def about(self) -> str:
        shown = repr(self.title[:60]) if self.title else some([c.label for c in self.columns], 3)
        return f"the {'marks' if self.layout == 'grid' else 'names'} under {shown}"


def choose(free: list[Column], used: list[Column]) -> Question:
    """The election among the `free` columns. The user said that those in `used` hold votes."""
    source = free[0].table.source
    layout = {"ranked-list": "list"}.get(source.layout or "", source.layout)
    ranked = [] if layout in ("grid", "list") else _ranked(free, forced=layout == "choices")
    taken = {column for question in ranked for column in question.columns}
    rest = [column for column in free if column not in taken]
    grids = [] if layout in ("list", "choices") else _grids(rest, used, forced=layout == "grid")
    taken |= {column for question in grids for column in question.columns}
    texts = [] if layout == "grid" else _texts([c for c in rest if c not in taken], used, layout)
    # Some forms give a question's answer twice: as a list, and as a column for each option.
    titles = {name_key(question.title) for question in grids if question.title}
    texts = [column for column in texts if column in used or column.key not in titles]
    if picked := [q for q in ranked + grids if not set(used).isdisjoint(q.columns)]:
        return _joined(picked)
    if own := [column for column in texts if column in used]:
        return _with_neighbours(own, texts, free, chosen=True)
    if layout == "choices" and not ranked and texts:
        return Question("choices", texts)
    rivals = _rivals(ranked, grids, texts)
    if not rivals:
        raise source.ask(
            "No column holds votes: marks or ranks under candidates' names, or the names "
            "themselves. Give --layout, or --header-row N if the header was missed.",
            {
                f"The votes are the names under {column.label}": {
                    "layout": "list",
                    "use": [column.option],
                }
                for column in free[:20]
                if not layout and column.heading and not column.is_label and "text" in column.kinds
            }
            | _other_tables(free[0].table),
        )
    if len(rivals) == 1 and rivals[0].layout != "list":
        return rivals[0]
    if all(rival.layout == "list" for rival in rivals):
        together = _with_neighbours(rivals[0].columns, texts, free, chosen=False)
        if all(rival.columns[0] in together.columns for rival in rivals):
            return together
    rivals.sort(key=lambda question: question.columns[0].index)
    choices: Choices = {f"The votes are {q.about}": {"use": [_option(q)]} for q in rivals}
    if _are_rounds(rivals):
        choices["They are the places of one ranking"] = {"use": list(map(_option, rivals))}
    elif all(q.layout == "grid" and _could_describe(q) for q in rivals):
        choices["They are all one election"] = {"use": list(map(_option, rivals))}
    raise (
        rivals[1]
        .columns[0]
        .ask(f"The votes could be {rivals[0].about} or {rivals[1].about}.", choices)
    )


def _other_tables(table: Table) -> Choices:
    """A file may hold several tables, each under a line of its own."""
    lone = np.flatnonzero(np.count_nonzero(table.codes[:1000], axis=1) == 1).tolist()
    ends = [*lone[1:], len(table.rows)]
    return {
        f"The votes are in the table under {table.label(row)!r}": {
            "header_row": int(table.rows[row + 1]),
            **({"ignore": table.lines(end, len(table.rows))} if end < len(table.rows) else {}),
        }
        for row, end in list(zip(lone, ends, strict=False))[:10]
        if end > row + 2 and not table.turned and not table.source.header_row
    }


def _are_rounds(grids: list[Question]) -> bool:
    """Do they all have the same candidates, under titles that differ only in a number?"""
    names = {(q.layout, *sorted(column.key for column in q.columns)) for q in grids}
    titles = {re.sub(r"\d+", "0", question.title) for question in grids}
    return len(names) == len(titles) == 1 and grids[0].layout == "grid" and "0" in titles.pop()


def _could_describe(question: Question) -> bool:
    """Could the title say something of its candidates, as in "Ann (Board)"?"""
    head = question.columns[0].head
    after = bool(head.parts) and head.parts[-1].startswith(f"{head.name} ")
    return after or not headings.is_question(question.title)


def _option(question: Question) -> str:
    return next((c for c in question.columns if c.counts), question.columns[0]).option


def _joined(picked: list[Question]) -> Question:
    if len(picked) == 1:
        return picked[0]
    if any(question.layout != "grid" for question in picked):
        raise picked[1].columns[0].error("--use names columns of two questions. Name one.")
    if _are_rounds(picked):
        picked.sort(key=lambda question: list(map(int, re.findall(r"\d{1,9}", question.title))))
        places = ((c, n) for n, question in enumerate(picked, 1) for c in question.columns)
        own = [attrs.evolve(c, head=headings.Heading(f"{c.heading}({n})")) for c, n in places]
        return Question("grid", own, picked[0].title)
    columns = [column for question in picked for column in question.columns]
    whole = [
        attrs.evolve(c, head=attrs.evolve(c.head, name=c.head.parts[-1])) if c.head.parts else c
        for c in sorted(columns, key=lambda column: column.index)
    ]
    return Question("grid", whole, " and ".join(question.title for question in picked))


def _ranked(free: list[Column], forced: bool) -> list[Question]:
    """The columns for a first choice, a second choice and so on, by contest."""
    places = {c: n for c in free if (n := _place(c)) is not None}
    # "Pick 1, 2 or 3" over lists is no first choice.
    if len(places) == 1 and not forced and mentions.holds_lists(*places):
        return []
    if not forced and all(candidates.mostly_votes(c) or not c.counts for c in places):
        filled = [column for column in places if column.counts]
        if (cells := said(filled)) and all(map(str.isdigit, cells)):
            if cells <= {"0", "1"} and len(filled) > 1:
                return []
            raise filled[0].ask(
                f"The numbers under {filled[0].label} could be candidates or their ranks.",
                {
                    "They are candidates": {"layout": "choices"},
                    "They are ranks": {"layout": "grid"},
                },
            )
        return []
    contests: dict[str, list[Column]] = defaultdict(list)
    several = len(set(places.values())) < len(places)
    for column in sorted(places, key=places.__getitem__):
        contest = column.head.question + words.PLACE.sub("", column.heading.lower())
        contests[contest if several else ""].append(column)
    for columns in contests.values():
        for a, b in pairwise(columns):
            if places[a] == places[b]:
                question = f"Both {a.label} and {b.label} are choice {places[a]}."
                raise b.ask(
                    question, b.ignored() | {f"{a.where} is passed over": {"ignore": [a.option]}}
                )
    voted = [own for own in contests.values() if any(column.counts for column in own)]
    return [Question("choices", own, own[0].head.question) for own in voted]


def _place(column: Column) -> int | None:
    if headings.ORDERED.search(column.head.question) and column.heading.isdecimal():
        return None if candidates.mostly_votes(column) else int(column.heading[:9])
    numbered = column.heading.isdecimal() and " " not in column.head.question
    return words.place_in(column.title if numbered else column.heading)


def _grids(free: list[Column], used: list[Column], forced: bool) -> list[Question]:
    groups: dict[str, list[Column]] = defaultdict(list)
    for column in free:
        groups[column.head.question].append(column)
    found = []
    for title, columns in groups.items():
        if not title:
            columns = candidates.evident(columns, used, forced)
        elif not (
            (forced and not set(used).isdisjoint(columns))
            or any(map(candidates.mostly_votes, columns))
            or candidates.alike(columns)
        ):
            continue
        if any(column.counts for column in columns):
            found.append(Question("grid", columns, title))
    return found


def _texts(free: list[Column], used: list[Column], layout: str | None) -> list[Column]:
    """The columns that could hold names."""
    found = [
        column
        for column in free
        if column.counts
        and (column in used or not candidates.is_detail(column) or _is_ballot(column))
        if column.index or column in used or not mentions.names_voters(column)
    ]
    texts = [c for c in found if c in used or not candidates.holds_votes(c) or c.kinds == {"none"}]
    return texts if any(c.kinds != {"none"} for c in texts) or not layout else found


def _is_ballot(column: Column) -> bool:
    """The heading "ballot" stands over the ballot's number, or over the ballot itself."""
    return column.key in ("ballot", "response") and mentions.holds_lists(column)


def _is_contest(column: Column) -> bool:
    """In a cast vote record, every column of names that is no detail is a contest."""
    record = not column.table.header_keys.isdisjoint(("castvoterecord", "cvrnumber"))
    unused = "undervote" in map(name_key, column.cells)
    return unused or (record and not column.headed(headings.TRAIT)) or _elects(column.title)


def _elects(title: str) -> bool:
    return bool(headings.ELECTS.search(title)) and not headings.ASIDE.search(title)


def _is_aside(column: Column) -> bool:
    return column.headed(headings.TRAIT) or bool(headings.ASIDE.search(column.title))


def _rivals(ranked: list[Question], grids: list[Question], texts: list[Column]) -> list[Question]:
    """The questions that could be the election."""
    texts = [column for column in texts if column.heading and column.odd] or [
        column for column in texts if column.kinds != {"none"}
    ]
    lists = [column for column in texts if mentions.holds_lists(column)]
    elect = [column for column in texts if _is_contest(column)]
    if ranked:
        names = set().union(*(c.mentions for q in ranked for c in q.columns))
        for column in texts:
            if column.index and (own := column.mentions.keys()) and own <= names:
                raise column.ask(
                    f"{column.label} holds candidates too, but does not say which choice it is. "
                    "If it is one, head it as in 'Rank 1'.",
                    column.ignored(),
                )
        others = {column for column in elect if column.index and mentions.has_names(column)}
        return ranked + [q for q in grids if _elects(q.title)] + _each(others)
    titled = [question for question in grids if question.title]
    for bare in [question for question in grids if not question.title]:
        asides = all(map(candidates.asks_voter, bare.columns))
        if titled:
            # Beside a grid about something else, bare headings may still be the candidates.
            beaten = asides or len(bare.columns) < 2 or any(_elects(q.title) for q in titled)
            ranks = any(map(numbers.is_graded, bare.columns)) and numbers.are_rankings(bare.columns)
            beaten |= any(len(q.columns) > len(bare.columns) for q in titled) and not ranks
            beaten &= asides or not any(_could_be_namesakes(q, bare) for q in titled)
        else:
            named = [c for c in texts if headings.ASKS.search(c.title) or mentions.has_names(c)]
            named = [column for column in named if not column.headed(headings.TRAIT)]
            few = sum(map(candidates.holds_votes, bare.columns)) < 2
            lone = few and len(bare.columns) < 2 and not any(c.odd for c in bare.columns)
            beaten = bool((asides and lists + elect) or (lone and lists + named))
        if beaten:
            grids = titled
    if elect:
        # Answers such as Good and Poor are no rival to a question that elects.
        grids = [q for q in grids if _elects(q.title) or any(map(candidates.has_votes, q.columns))]
    if grids:
        sure = any(_elects(question.title) for question in grids)
        lists = [c for c in lists if not (_is_aside(c) and (sure or len(grids[0].columns) > 2))]
        return grids + _each({*lists, *(c for c in elect if mentions.has_names(c))})
    return _each(_likeliest(texts, lists, elect))


def _could_be_namesakes(titled: Question, bare: Question) -> bool:
    """Are "Jo Kim [1]" and "Jo Kim [2]" candidates, like the others with the same marks?"""
    name = titled.title.istitle() and not headings.is_question(titled.title)
    flags = all(column.headed(headings.FLAG) for column in bare.columns)
    return name and not flags and said(bare.columns) <= said(titled.columns)


def _each(columns: set[Column]) -> list[Question]:
    return [Question("list", [c]) for c in sorted(columns, key=lambda column: column.index)]


def _likeliest(texts: list[Column], lists: list[Column], elect: list[Column]) -> set[Column]:
    """The columns of names that no other beats on both its heading and its cells."""
    asked = [column for column in texts if headings.ASKS.search(column.title)]
    varied = [c for c in texts if mentions.has_names(c) and not _is_aside(c)]
    if lists:
        if any(column in elect for column in lists):
            return {*elect, *(c for c in lists if not _is_aside(c))}
        if all(map(_is_aside, lists)):
            return {*lists, *elect, *varied}
        rivals = [c for c in varied if c in asked or headings.HONOURS.search(c.title)]
        for column in [] if set(lists) & set(asked) else set(varied) - {*lists, *rivals}:
            message = f"{column.label} is passed over. If it holds the votes, give --use"
            column.table.warn(f"{message} {column.option}.", column.place(-1))
        return {*lists, *elect, *rivals}
    fair = [column for column in asked if not _is_aside(column)]
    recurring = [column for column in texts if mentions.recur(column)]
    others = [column for column in texts if not _is_aside(column)]
    return {*elect, *fair} or {*asked, *varied} or {*recurring, *others} or set(texts)


def _with_neighbours(
    own: list[Column], texts: list[Column], free: list[Column], chosen: bool
) -> Question:
    """A column of names may go on in others: "Vote 1" and "Vote 2", or with no headings."""
    lead, layout = own[0], own[0].table.source.layout
    if layout == "choices" or len(own) > 1:
        return Question("choices" if layout == "choices" else "list", own)
    names, stem = lead.mentions.keys(), re.sub(r"\d+", "", lead.key)
    unheaded = []
    for column in free[free.index(lead) + 1 :]:
        if column.heading:
            break
        unheaded.append(column)
    alike = [
        column
        for column in texts
        if column is not lead and column.heading and column.index and not (chosen or layout)
        if not column.headed(headings.TRAIT) and not lead.headed(headings.TRAIT)
        if re.sub(r"\d+", "", column.key) == stem
        or 2 * len(column.mentions.keys() & names) >= max(len(column.mentions), 1)
    ]
    columns = sorted([lead, *unheaded, *alike], key=lambda column: column.index)
    unused = Counter(name_key(text) for column in columns for text in column.cells)
    # A cast vote record gives a contest a column for each seat, and heads the first.
    if len(columns) == 1 or (not alike and unused["undervote"]):
        return Question("list", columns)
    numbered = all(re.sub(r"\d+", "", column.key) == stem != column.key for column in columns)
    every = [column.option for column in columns]
    choices: Choices = {
        "All the names in a row are approved": {"layout": "list", "use": every},
        "The columns are first choice, second choice and so on": {
            "layout": "choices",
            "use": every,
        },
    }
    if not alike:
        text, place = unheaded[0].first(unheaded[0].counts)
        choices["What has no heading is passed over"] = {"ignore": every[1:]}
        raise lead.table.source.ask(
            f"{text[:60]!r} is in a column with no heading.", choices, place
        )
    answers = said(columns)
    if words.graded(answers) or None not in map(words.figure, answers):
        choices["The headings are the candidates"] = {"layout": "grid", "use": every}
    choices |= {
        f"Only {c.where}, {c.label}, holds the votes": {"use": [c.option]}
        for c in columns
        if c.heading and not numbered
    }
    raise columns[1].ask(
        f"The names chosen could be under {columns[0].label} or {columns[1].label}, or both.",
        choices,
    )
