"""History: the terms before a problem's first. They never change, and no rule faults them."""

from collections.abc import Iterable, Mapping
from itertools import groupby

import attrs

from .tenure import Tenure


def _committees(given: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
    return tuple(map(tuple, given))


@attrs.frozen(eq=False)
class History:
    """The terms that are over. A problem's `automaton` takes them in. It is false if it has none.

    Attributes:
        committees: The ids in each term. They need not be candidates any more.
        shortened: For a founder of a staggered board, the terms that their first mandate lacks.
        retiring: For a member who no longer stands, the terms that they may still serve.

    Example:
        >>> History([("ann", "bo"), ("bo", "cy")]).committees[-1]
        ('bo', 'cy')
    """

    committees: tuple[tuple[str, ...], ...] = attrs.field(default=(), converter=_committees)
    shortened: Mapping[str, int] = attrs.field(factory=dict, kw_only=True)
    retiring: Mapping[str, int] = attrs.field(factory=dict, kw_only=True)

    def __len__(self) -> int:
        return len(self.committees)


def after(history: History, who: str, tenure: Tenure) -> Tenure:
    """Someone's tenure once the history is over. Their `served` lies before the history."""
    spells = [
        (serves, len(list(terms)))
        for serves, terms in groupby(who in committee for committee in history.committees)
    ]
    if not spells or not spells[0][0]:
        spells.insert(0, (True, 0))
    spells[0] = True, spells[0][1] + tenure.served
    serves, length = spells[-1]
    served = length * serves
    earlier = sum(terms for on, terms in spells if on) - served
    lacking = 0 if spells[1:] else history.shortened.get(who, 0)
    return attrs.evolve(
        tenure,
        served=served,
        earlier=earlier,
        resting=length if earlier and not serves else 0,
        due=-(served + lacking) % (tenure.mandate or 1),
        stagger=tenure.stagger and not history,
    )
