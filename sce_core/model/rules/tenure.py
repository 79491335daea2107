"""Tenure: when one candidate may serve. Every such rule is stated here, and nowhere else.

A rule is a field of `TenureRules`, with its sentence, and a step in `_read`.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar, cast

import attrs

from ...base.words import count
from ..fields import Field, declared, fields_of, with_entries

Record = TypeVar("Record", bound=type)


@attrs.frozen(kw_only=True)
class TenureRule(Field):
    """All that a rule on one candidate's terms says for itself. Its default is no rule.

    Attributes:
        clause: What it demands at a value, as the rest of "the rule that …".
        phrase: The same as a part of a tenure's description, or None for the clause.
        breach: How someone breaks it, as the rest of a sentence. `legality` lists the blanks.
        folds: `folds(tenure, terms)` gives the longest run at which the paper's tenure allows the
            same rows, so that the fold holds, or None. It may assume that all other rules fold.
        widens: For a rule that allows more than its default does, the value that forbids nothing.
            Any other only narrows, and so is a `Wish`, which its default lifts.
        eased_by_served: Whether terms served before the first can help to meet it.
        part_of: The rule that it amends. It means nothing without that, and is lifted with it.
    """

    format: int
    clause: Callable[[Any], str]
    phrase: Callable[[Any], str] | None = None
    breach: str = "serves in {runs}, against the rule that {clause}"
    folds: Callable[["Tenure", int], int | None] = lambda tenure, terms: None
    widens: int | None = None
    eased_by_served: bool = True
    part_of: str = ""

    @property
    def kind(self) -> str:
        """Its name in a `Regime`, a `Wish` and a `Violation`."""
        return self.name.replace("_", "-")

    def checked(self, value: Any) -> Any:
        return self.default if value is None else super().checked(value)


def _no_return(tenure: "Tenure", terms: int) -> int | None:
    # Premise: nobody can return, for want of time or of a second term in all.
    returns = tenure.rest is not None and tenure.rest + 2 <= terms and tenure.total != 1
    return None if returns else tenure.longest


_REST = TenureRule(
    help="May return after so many terms off.",
    usual="one run only",
    metavar="R",
    label="Coming back",
    format=2,
    clause=lambda n: f"a break lasts at least {n:,} terms" if n else "nobody returns after a break",
    phrase=lambda _: "",
    breach="returns in {start} after {off} off; the rest is {value}",
    folds=_no_return,
    widens=1,
    eased_by_served=False,
)
_TOTAL = TenureRule(
    help="Most terms in all for a candidate.",
    label="Most terms in all",
    format=2,
    clause=lambda n: f"nobody serves more than {count(n, 'term')} in all",
    phrase=lambda n: f"at most {count(n, 'term')} in all",
    breach="serves {in_all} ({runs}){before}; the total allowed is {value}",
    # Premise: in one run, the total is one more limit on its length.
    folds=lambda tenure, terms: tenure.total,
    eased_by_served=False,
)
_MIN_RUN = TenureRule(
    help="Fewest terms in a row for a member.",
    doc="The fewest terms in a row, in the first and last runs too.",
    metavar="L",
    label="Fewest terms in a row",
    format=2,
    clause=lambda n: f"each run lasts at least {count(n, 'term')}",
    phrase=lambda _: "",
    breach="serves {run}; the shortest run allowed is {value}",
)
_MIN_TOTAL = TenureRule(
    help="Fewest terms in all for every candidate.",
    label="Fewest terms in all",
    format=3,
    clause=lambda n: f"everyone serves at least {count(n, 'term')} in all",
    phrase=lambda n: f"at least {count(n, 'term')} in all",
    breach="serves {in_all}{before}; the least allowed is {value}",
)
_MANDATE = TenureRule(
    help="A run is a whole number of mandates of so many terms.",
    doc="A run is a whole number of mandates of so many terms. The last term may cut one short.",
    label="Terms in a mandate",
    format=3,
    clause=lambda n: f"members serve whole mandates of {count(n, 'term')}",
    phrase=lambda n: f"whole mandates of {count(n, 'term')}",
    breach="serves {run}, and leaves during a mandate of {value}",
)
_STAGGER = TenureRule(
    help="Shorten a new board's first mandates, so that as many end in each term.",
    typed=bool,
    label="Stagger the first mandates",
    format=3,
    clause=lambda _: "the first mandates are staggered",
    phrase=lambda _: "the first ones staggered",
    part_of="mandate",
)


@attrs.frozen(kw_only=True, eq=False)
class TenureRules:
    """The rules beyond the paper's longest run, which every record of a question inherits."""

    rest: int | None = attrs.field(default=None, metadata=declared(_REST))
    total: int | None = attrs.field(default=None, metadata=declared(_TOTAL))
    min_run: int = attrs.field(default=1, metadata=declared(_MIN_RUN))
    min_total: int | None = attrs.field(default=None, metadata=declared(_MIN_TOTAL))
    mandate: int | None = attrs.field(default=None, metadata=declared(_MANDATE))
    stagger: bool = attrs.field(default=False, metadata=declared(_STAGGER))


RULES = cast(tuple[TenureRule, ...], fields_of(TenureRules))


def rules_of(record: TenureRules) -> dict[str, Any]:
    """Its rules, as keywords for another record."""
    return {rule.name: getattr(record, rule.name) for rule in RULES}


def in_force(record: TenureRules) -> Iterator[tuple[TenureRule, int]]:
    for rule in RULES:
        if (value := getattr(record, rule.name)) != rule.default:
            yield rule, value


def listing_rules(record: Record) -> Record:
    """Complete the docstring of a record that inherits the rules."""
    record.__doc__ = with_entries(record.__doc__, "(the rules of tenure)", RULES)
    return record


@listing_rules
@attrs.frozen
class Tenure(TenureRules):
    """The rules on one candidate's runs of terms.

    Attributes:
        longest: The most terms in a row.
        (the rules of tenure)
        shortest: The name under which `min_run` is given here.
        served: The terms served just before the first, which count towards that run and the total.
        earlier: The terms served in runs that were over before the first term.
        resting: The terms off since the last of those.
        due: The terms that are left of the mandate in which `served` ends.

    Example:
        >>> print(Tenure(2, rest=1, total=6))
        runs of at most 2 terms, at least 1 term apart, and at most 6 terms in all
    """

    longest: int
    min_run: int = attrs.field(default=1, kw_only=True, alias="shortest")
    served: int = attrs.field(default=0, kw_only=True)
    earlier: int = attrs.field(default=0, kw_only=True)
    resting: int = attrs.field(default=0, kw_only=True)
    due: int = attrs.field(default=0, kw_only=True)

    @property
    def shortest(self) -> int:
        """The fewest terms in a row."""
        return self.min_run

    def __str__(self) -> str:
        least = f"at least {self.min_run:,} and " * (self.min_run > 1)
        length = f"{least}at most {count(self.longest, 'term')}"
        words = f"one unbroken run of {length}"
        if self.rest is not None:
            words = f"runs of {length}, at least {count(self.rest, 'term')} apart"
        others = ((rule.phrase or rule.clause)(value) for rule, value in in_force(self))
        return ", and ".join(filter(None, [words, *others]))


def tenure_of(longest: int, record: TenureRules) -> Tenure:
    rules = rules_of(record)
    return Tenure(longest, shortest=rules.pop("min_run"), **rules)


def folded_run(tenure: Tenure, terms: int) -> int | None:
    """The longest run at which the paper's tenure allows the same rows, if there is one."""
    runs = [rule.folds(tenure, terms) for rule, _ in in_force(tenure)]
    known = [run for run in runs if run is not None]
    return min([tenure.longest, *known]) if len(known) == len(runs) else None


_NEVER = -1


class State(NamedTuple):
    """The length of the present run, the rest still owed, and the terms that count to the total.

    A run is `inherited` while it lies wholly before the first term, where no rule is held. `due`
    terms are left of the present mandate. A `founding` run is one of a staggered board's first,
    and may end in any term.
    """

    run: int = 0
    wait: int = 0
    used: int = 0
    inherited: bool = False
    due: int = 0
    founding: bool = False


def _counted(tenure: Tenure, used: int) -> int:
    """The terms in all, as far as a rule tells them apart."""
    return used if tenure.total is not None else min(used, tenure.min_total or 0)


def _start(tenure: Tenure) -> State:
    used = _counted(tenure, tenure.served + tenure.earlier)
    if tenure.earlier and not tenure.served:
        wait = _NEVER if tenure.rest is None else max(tenure.rest - tenure.resting, 0)
        return State(wait=wait, used=used)
    return State(tenure.served, 0, used, tenure.served > 0, tenure.due, tenure.stagger)


def _read(tenure: Tenure, state: State, serves: bool, terms: int = 1) -> tuple[State, str]:
    """The state after some terms of serving or of resting, and the rule that they break."""
    run, wait, used, inherited, due, founding = state
    if serves:
        due = 0 if founding else (due - terms) % (tenure.mandate or 1)
        after = State(run + terms, 0, _counted(tenure, used + terms), False, due, founding)
        if wait:
            return after, "return" if wait == _NEVER else "rest"
        if after.run > tenure.longest:
            return after, "frequency"
        return after, "total" if tenure.total is not None and after.used > tenure.total else ""
    if run:
        wait = _NEVER if tenure.rest is None else tenure.rest
    after = State(0, wait if wait == _NEVER else max(wait - terms, 0), used)
    if due:
        return after, "mandate"
    return after, "min-run" if 0 < run < tenure.min_run and not inherited else ""


def _ends(tenure: Tenure, state: State) -> str:
    """The rule that is broken if the series ends here. It closes a run, as a term off would."""
    short = state.used < (tenure.min_total or 0)
    return _read(tenure, state._replace(due=0), False)[1] or ("min-total" if short else "")


def first_breach(tenure: Tenure, runs: Iterable[range], terms: int) -> tuple[str, int] | None:
    """Walk a candidate's runs. Gives the first rule that is broken and the run that breaks it.

    That is -1 for the terms before their first run.
    """
    state = _start(tenure)
    end = 0
    number = -1
    for number, run in enumerate(runs):
        if run.start > end:
            state, rule = _read(tenure, state, False, run.start - end)
            if rule:
                return rule, number - 1
        state, rule = _read(tenure, state, True, len(run))
        if rule:
            return rule, number
        end = run.stop
    state, rule = _read(tenure, state, False) if end < terms else (state, "")
    rule = rule or _ends(tenure, state)
    return (rule, number) if rule else None


def table(tenure: Tenure, terms: int) -> tuple[list[list[int]], list[bool]]:
    """The moves of each state that so many terms can reach, and whether a series may end there."""
    states = [_start(tenure)]
    depths = [0]
    moves = []
    numbers = {states[0]: 0}
    for state, depth in zip(states, depths, strict=True):
        moves.append([-1, -1])
        for serves in (False, True) if depth < terms else ():
            after, broken = _read(tenure, state, serves)
            if broken:
                continue
            # All who can never start another run are alike.
            fresh = after._replace(wait=0)
            if not after.run and (
                after.wait == _NEVER or _read(tenure, fresh, True, tenure.min_run)[1]
            ):
                after = State(wait=_NEVER, used=min(after.used, tenure.min_total or 0))
            if after not in numbers:
                numbers[after] = len(states)
                states.append(after)
                depths.append(depth + 1)
            moves[-1][serves] = numbers[after]
    return moves, [not _ends(tenure, state) for state in states]
