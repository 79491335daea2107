"""What the keys of a saved result may hold. It is checked once, on loading, and then trusted."""

import math
import reprlib
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ...base.errors import InputError
from ...base.exact import parse_quality
from ...base.limits import MAX_TERMS
from ...base.wording import Words
from ..elections.roster import CELLS, LARGEST, NUMBERS
from ..fields import fields_of
from ..questions.question import FORMAT, GOALS, Question


class _Kind(NamedTuple):
    words: str
    holds: Callable[[Any], bool]
    # The kinds of a list's items and a mapping's values, by their place or key.
    part: "Callable[[Any], _Kind] | None" = None


def _whole(least: int, most: float = math.inf) -> _Kind:
    span = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
    return _Kind(f"a whole number {span}", lambda n: type(n) is int and least <= n <= most)


def _one_of(*words: str) -> _Kind:
    return _Kind(f"one of {', '.join(words)}", lambda value: value in words)


def _list(item: _Kind) -> _Kind:
    return _Kind("a list", lambda value: isinstance(value, list | tuple), lambda _: item)


def _mapping(item: _Kind) -> _Kind:
    return _Kind("an object", lambda value: isinstance(value, Mapping), lambda _: item)


def _record(**keys: _Kind) -> _Kind:
    return _Kind(
        f"an object with no other keys than {', '.join(keys)}",
        lambda value: isinstance(value, Mapping) and value.keys() <= keys.keys(),
        keys.__getitem__,
    )


def _or_null(kind: _Kind) -> _Kind:
    return kind._replace(holds=lambda value: value is None or kind.holds(value))


def _figure(value: object) -> Any:
    """The exact figure, or None if it is none."""
    try:
        return parse_quality(value)
    except InputError:
        return None


def _are_words(value: Any) -> bool:
    try:
        return bool(Words.parse(value))
    except InputError:
        return False


def _representation(groups: _Kind) -> _Kind:
    needed = {"longest_wait": _whole(0), "longest_wait_represented": _whole(0)}
    kind = _record(
        by_terms=_list(_whole(0)), **needed, chose_nobody=_whole(0), group=_TEXT, groups=groups
    )
    return kind._replace(
        words=f"{kind.words}, which has the first three",
        holds=lambda data: (
            kind.holds(data) and data.keys() >= needed.keys() and data.get("by_terms")
        ),
    )


_NOTHING = _Kind("absent", lambda _: False)
_TEXT = _Kind("text", lambda value: isinstance(value, str))
_FLAG = _Kind("true or false", lambda value: isinstance(value, bool))
_LABEL = _Kind("text or a whole number", lambda value: type(value) in (str, int))
_SCORE = _Kind("a number", lambda value: not isinstance(_figure(value), tuple | None))
_QUALITY = _or_null(_Kind("a number or a list of them", lambda v: _figure(v) not in (None, ())))
_TERMS = _Kind("a term or a list of them", lambda v: isinstance(v, str | int | list | tuple))
_WISHES = _mapping(_TERMS._replace(part=lambda _: _LABEL))
_COUNTS = _mapping(_whole(0, LARGEST))
_ROSTER = _record(
    terms=_list(_LABEL),
    **dict.fromkeys(CELLS, _WISHES),
    **dict.fromkeys(NUMBERS, _COUNTS),
    seats=_list(_or_null(_whole(0, LARGEST))),
    candidates=_list(_TEXT),
    columns=_mapping(_mapping(_or_null(_LABEL))),
)
_WISH = _record(kind=_TEXT, candidate=_TEXT, term=_or_null(_whole(1)), constraint=_TEXT)

_LISTED = _list(_WISH._replace(holds=lambda wish: _WISH.holds(wish) and "kind" in wish))
_SET = ("name", "value")
_GOAL = _record(name=_one_of(*GOALS), value=_QUALITY, bound=_QUALITY)
# A whole result has all of these.
_REQUIRED = {
    "status": _one_of("optimal", "feasible", "infeasible", "unknown"),
    "quality": _QUALITY,
    "bound": _QUALITY,
    "target": _QUALITY,
    "algorithm": _TEXT,
    "seconds": _or_null(
        _Kind("a number of seconds", lambda n: type(n) in (int, float) and 0 <= n < math.inf)
    ),
    "committees": _list(_list(_LABEL)),
    "scores": _list(_SCORE),
    "names": _mapping(_TEXT),
    "reason": _TEXT,
    "interrupted": _FLAG,
    "size": _whole(1),
    "terms": _whole(1, MAX_TERMS),
    "frequency": _whole(1),
    "score": _TEXT,
    "aggregator": _TEXT,
    "seed": _whole(0),
    "roster": _or_null(_ROSTER),
    "digest": _TEXT,
}
_OPTIONAL = {
    **{
        field.key: _whole(field.least) if field.typed is int else _FLAG
        for field in fields_of(Question)
        if field.typed in (int, bool) and field.key not in _REQUIRED
    },
    "constraints": _list(_TEXT),
    "keep": _list(_or_null(_list(_TEXT))),
    "prefer": _list(_TEXT),
    "withdraw": _list(_TEXT),
    "tied": _FLAG,
    "attendance": _FLAG,
    "conflict": _LISTED,
    "seats": _list(_whole(0, LARGEST)),
    "wishes": _list(_TEXT),
    "priority": _list(_one_of(*GOALS)),
    "start": _TEXT,
    "words": _Kind("two nouns, as in talk,slot", _are_words),
    "goals": _list(
        _GOAL._replace(holds=lambda goal: _GOAL.holds(goal) and None not in map(goal.get, _SET))
    ),
    "broken_wishes": _LISTED,
    "representation": _representation(_list(_representation(_list(_NOTHING)))),
}


def validate(data: Mapping[str, Any], *, whole: bool) -> None:
    """Refuse damaged data. Unless it is to be `whole`, any key may be missing or null.

    Whether the committees keep the rules is left to `check`, which says more about it.
    """
    if (number := data.get("format", 1)) not in range(1, FORMAT + 1):
        raise InputError(
            f"It has format {number!r}, and this sce reads formats 1 to {FORMAT}. Upgrade sce."
        )
    for key, kind in (_REQUIRED | _OPTIONAL).items():
        required = whole and key in _REQUIRED
        if required and key not in data:
            raise InputError(f"The saved result lacks the key {key!r}.")
        if required or data.get(key) is not None:
            _hold(key, data[key], kind)
    for key, words, value in _disagreements(data, whole):
        raise _damaged(key, words, value)


def _hold(key: str, value: Any, kind: _Kind) -> None:
    if not kind.holds(value):
        raise _damaged(key, f"be {kind.words}", value)
    if kind.part and isinstance(value, Mapping | list | tuple):
        for place, part in value.items() if isinstance(value, Mapping) else enumerate(value):
            _hold(f"{key}[{place!r}]", part, kind.part(place))


def _disagreements(data: Mapping[str, Any], whole: bool) -> Iterator[tuple[str, str, object]]:
    """Each key that does not fit another, with what it must do and what it has."""
    terms, scores, rows = map(data.get, ("terms", "scores", "committees"))
    for key in ("keep", "seats"):
        if terms and data.get(key) is not None and len(data[key]) != terms:
            yield key, f"have as many entries as there are terms ({terms})", len(data[key])
    if data.get("seats") is not None and not any(data["seats"]):
        yield "seats", "have a term with a seat", data["seats"]
    # Someone who adds or deletes a committee by hand leaves a score for each term.
    if rows and scores is not None and len(scores) not in (len(rows), terms):
        yield "scores", f"have as many entries as there are committees ({len(rows)})", len(scores)
    if not whole:
        return
    names = data["names"]
    quality = _figure(data["quality"])
    bound = _figure(data["bound"])
    found = data["status"] in ("optimal", "feasible")
    length = terms if found else 0
    for key in ("committees", "scores"):
        if len(data[key]) != length:
            yield key, f"have a length of {length} for its terms and status", len(data[key])
    if len(named := (data["roster"] or {}).get("terms", ())) not in (0, terms):
        yield "roster['terms']", f"have as many entries as there are terms ({terms})", len(named)
    if data.get("start") not in (None, *map(str, named or range(1, data["terms"] + 1))):
        yield "start", "be the name of a term", data["start"]
    for wish in data.get("broken_wishes") or ():
        if (wish.get("term") or 0) > data["terms"]:
            yield "broken_wishes", f"have terms up to {terms}", wish["term"]
    members = [str(member) for row in data["committees"] for member in row]
    for key, ids in (("committees", members), ("prefer", data.get("prefer") or ())):
        yield from ((key, "hold only ids that are in 'names'", c) for c in ids if c not in names)
    if found and not members:
        yield "committees", "have members", rows
    if found and data["size"] > len(names):
        yield "size", f"be at most the number of 'names' ({len(names)})", data["size"]
    if found and quality is None:
        yield "quality", f"be {_QUALITY.words}", None
    if None not in (quality, bound) and isinstance(quality, tuple) != isinstance(bound, tuple):
        yield "bound", "be a list if and only if 'quality' is one", data["bound"]


def _damaged(key: str, words: str, value: object) -> InputError:
    return InputError(
        f"The saved result is damaged: {key} must {words}, not {reprlib.repr(value)}."
    )
