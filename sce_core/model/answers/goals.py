"""How a series does on each goal, in figures and in words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import attrs

from ...base.exact import Quality, brief
from ...base.words import count, some
from ..elections.roster import Wish


@attrs.frozen
class GoalValue:
    """How a series does on one goal. Less is better, except for `quality`.

    Attributes:
        name: `changes`, `even`, `wishes` or `quality`.
        value: The seats that change, the sum of the squared loads, the broken wishes, or the
            quality.
        bound: No series that does as well on the earlier goals does better than this, or None.

    Example:
        >>> GoalValue("wishes", 2, bound=1).proved
        False
    """

    name: str
    value: Quality
    bound: Quality | None

    @property
    def proved(self) -> bool:
        """Does the value meet the bound?"""
        return bool(self.value == self.bound)


def goal_line(goals: Sequence[GoalValue]) -> str:
    def shown(goal: GoalValue) -> str:
        end = "most" if goal.name == "quality" else "least"
        limit = "no bound" if goal.bound is None else f"at {end} {brief(goal.bound)}"
        return f"{goal.name} {brief(goal.value)} ({'proved' if goal.proved else limit})"

    return f"Goals, in order: {', '.join(map(shown, goals))}."


def load_line(loads: Sequence[int]) -> str:
    parts = [
        f"{number:,} serve{'s' * (number == 1)} {count(load, 'term')}"
        for load, number in sorted(Counter(loads).items(), reverse=True)
    ]
    return f"Loads: {some(parts, 'groups')}."


def wish_lines(
    broken: Sequence[Wish], labels: Mapping[str, str], terms: Sequence[str]
) -> Iterator[str]:
    """A heading, and then a line for each."""
    number = len(broken)
    yield (
        f"{number:,} wish{' is' if number == 1 else 'es are'} broken:"
        if broken
        else "No wish is broken."
    )
    for wish in broken:
        who = labels.get(wish.candidate, wish.candidate)
        name = terms[wish.term - 1] if wish.term else ""
        when = f"term {name}" if name == str(wish.term) else name
        yield "  " + {
            "avoid": f"{who} serves in {when}, and would rather not.",
            "want": f"{who} does not serve in {when}, and would like to.",
        }.get(wish.kind, f"{wish.constraint} does not hold{f' in {when}' * bool(when)}.")
