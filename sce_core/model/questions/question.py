"""The question: all that is asked of an election, and the limits on the search for its answer."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import attrs

from ..elections.roster import Roster
from ..fields import Field, declare, fields_of
from ..rules.aggregator import Aggregator
from ..rules.algorithm import Algorithm
from ..rules.constraint import Constraint
from ..rules.records import Score
from ..rules.tenure import TenureRule, TenureRules

_Constraint = str | Constraint | Callable[..., Any]
_SEARCHING = ("solve", "ties", "check", "explain", "model")
DEFAULT_SCORES = {"ranked": "cc", "approval": "app-cc"}
GOALS = ("changes", "even", "wishes", "quality")


@attrs.frozen(kw_only=True)
class Question(TenureRules):
    """As it was asked, with no name yet looked up. `engine.posing` makes a `Problem` of it."""

    size: int | None = declare(
        None,
        help="Members of each committee.",
        metavar="K",
        short="k",
        label="Seats in each term",
    )
    terms: int | None = declare(
        None,
        help="Committees in the series.",
        usual="the roster's",
        metavar="T",
        short="t",
        label="Number of terms",
    )
    frequency: int | None = declare(
        None,
        help="Most terms in a row for a candidate.",
        usual="1, or a mandate",
        metavar="F",
        short="f",
        label="Most terms in a row",
    )
    seats: str | Iterable[int] | None = declare(
        None,
        help="The seats of each term, in place of one size. 0 is a term off.",
        typed=str,
        metavar="A,B,...",
        format=3,
    )
    constraint: _Constraint | Iterable[_Constraint] | None = declare(
        None,
        help="A quota or other rule; see `sce rules`.",
        doc="Quotas and other rules: a SPEC, a record or a function, or a list of them.",
        typed=str,
        many=True,
        metavar="SPEC",
        key="constraints",
        format=2,
    )
    wish: _Constraint | Iterable[_Constraint] | None = declare(
        None,
        help="A constraint that may be broken, as seldom as possible.",
        doc="Constraints that may be broken, as seldom as possible: one or a list of them.",
        typed=str,
        many=True,
        metavar="SPEC",
        key="wishes",
        format=3,
    )
    even: bool | None = declare(
        None,
        help="Spread the terms as evenly as possible over the candidates.",
        usual="on with no ballots",
        typed=bool,
        label="Share the terms evenly",
        format=3,
    )
    priority: str | Iterable[str] | None = declare(
        None,
        help="The goals that come first.",
        usual=",".join(GOALS),
        typed=str,
        metavar="LIST",
        format=3,
    )
    score: str | Score | Callable[..., Any] | None = declare(
        None,
        help="How a committee is rated.",
        doc="Rates a committee: a SPEC, a record or a function.",
        usual="{ranked} for rankings, {approval} for approvals".format(**DEFAULT_SCORES),
        typed=str,
        metavar="SPEC",
    )
    aggregator: str | Aggregator | Callable[..., Any] = declare(
        "util",
        help="How the terms' scores are combined.",
        doc="Combines the terms' scores: a SPEC, a record or a function.",
        typed=str,
        metavar="SPEC",
    )
    roster: Roster | None = declare(
        None, help="Names the terms, and who can or must serve.", typed=Path, metavar="FILE"
    )
    quality: object = declare(
        None,
        help="Only decide whether this quality is reached.",
        typed=str,
        metavar="ETA",
        key="target",
        verbs=("solve", "sweep"),
    )
    keep: Any = declare(
        None,
        help="Plan again from a saved or edited schedule, which can give the question too.",
        doc="A schedule to change as little as possible: a `Result`, the path of a saved or edited "
        "one, or the ids or names in each term, as a list or by the terms' names. Those who had "
        "withdrawn from it stay out.",
        typed=str,
        metavar="FILE",
        format=2,
        verbs=("solve",),
    )
    start: str | int | None = declare(
        None,
        help="In a schedule that is kept, the terms before this one are history.",
        doc="A term's name or number. In a schedule that is kept, those before it are history.",
        typed=str,
        flag="from",
        metavar="TERM",
        format=3,
        verbs=("solve", "check", "explain"),
    )
    changes: int | None = declare(
        None,
        help="In a schedule that is kept, change at most so many seats.",
        usual="the fewest",
        least=0,
        format=2,
        verbs=("solve",),
    )
    prefer: str | Iterable[str] = declare(
        (),
        help="Break a tie for them, in the order given.",
        doc="Among the best series, the first of these serves as many terms as possible, then the "
        "second, and so on.",
        typed=str,
        many=True,
        metavar="NAME",
        verbs=("solve",),
    )
    withdraw: str | Iterable[str] = declare(
        (),
        help="Candidates to count as if they had never stood, as in `Election.withdraw`.",
        # A command takes it as an option for reading the ballots.
        typed=None,
        many=True,
        verbs=("solve", "ties"),
    )
    words: str | None = declare(
        None,
        help="What to call the candidates and the terms, as in talk,slot or person/people,week.",
        typed=str,
        metavar="PERSON,TERM",
        format=3,
        verbs=("solve", "ties", "check", "explain"),
    )


@attrs.frozen(kw_only=True)
class Limits:
    """How to search. None of this bears on which series are legal, or best."""

    algorithm: str | Algorithm = declare(
        "auto",
        help="See `sce rules` and `sce plan`.",
        doc="A SPEC or a record, or `auto` for the cheapest that can prove.",
        typed=str,
        metavar="SPEC",
        verbs=("solve", "ties", "check", "sweep"),
    )
    time_limit: float | None = declare(
        None,
        help="Then give the best series so far.",
        doc="Seconds, after which what is known so far is given, as after Ctrl-C.",
        typed=float,
        metavar="SECONDS",
        verbs=(*_SEARCHING, "sweep"),
    )
    seed: int = declare(0, help="For randomised algorithms.", least=0, verbs=(*_SEARCHING, "sweep"))
    # A sweep shares the machine among its jobs, and so has its own of these two.
    threads: int | None = declare(None, help="Cores to use.", usual="all", verbs=_SEARCHING)
    memory_limit: float | None = declare(
        None,
        help="Memory to use.",
        doc="The memory to use, in GB.",
        usual="half of it",
        typed=float,
        metavar="GB",
        verbs=_SEARCHING,
    )


# The newest format of saved files.
FORMAT = max(field.format for field in fields_of(Question))


def asked_by(verb: str) -> list[Field]:
    """The fields of the question that a function, and the command of its name, take."""
    if verb == "model":
        # Neither of these changes which series are legal, or the optimum.
        return [field for field in asked_by("solve") if field.name not in ("quality", "prefer")]
    fields = fields_of(Question, verb)
    if verb in ("check", "explain"):
        # These amend the question of a saved schedule, and so have no defaults.
        return [attrs.evolve(field, default=None, usual="") for field in fields]
    return list(fields)


def limits_of(verb: str) -> tuple[Field, ...]:
    return fields_of(Limits, verb)


def format_of(keys: Iterable[str]) -> int:
    """The oldest format that holds a file with these keys."""
    present = set(keys)
    return max((field.format for field in fields_of(Question) if field.key in present), default=1)


_DESCRIBED = ("name", "help", "default", "usual", "flag", "label", "key", "format", "many")


def question_fields() -> list[dict[str, Any]]:
    """Describe the keywords that pose a question, for a form or a file format to be made from.

    Returns:
        For each, its `name`, `help`, `default`, that default in words as `usual`, its `flag` and
        the `label` of its box; its `key` in a saved result and the first `format` with that key;
        whether it is a `whole` number, a `switch`, or may be given `many` times; and its `tenure`,
        which is the `kind` of a rule on one candidate's terms, and otherwise None.

    Example:
        >>> [field["label"] for field in question_fields() if field["name"] == "total"]
        ['Most terms in all']
    """
    return [
        {
            **{key: getattr(field, key) for key in _DESCRIBED},
            "whole": field.typed is int,
            "switch": field.typed is bool,
            "tenure": field.kind if isinstance(field, TenureRule) else None,
        }
        for field in fields_of(Question)
    ]
