"""A result that the command saved, as the page's rules and plan."""

import json
from contextlib import suppress

import sce_core as sce

from .context import Context, Json
from .plans import Plan
from .reading import election_in


def _result(context: Context, source: Json) -> sce.Result | None:
    """None for JSON that is no result, which a plugin may read as ballots."""
    path = context.store.find(source["token"])
    try:
        data = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        return None
    if not (isinstance(data, dict) and "committees" in data):
        return None
    try:
        result = sce.Result.from_json(data)
    except sce.InputError as error:
        raise sce.InputError(f"{path.name}: {error}") from None
    if not result.committees:
        raise sce.InputError(f"{path.name} holds no schedule: its status is {result.status}.")
    return result


def read_result(context: Context, request: Json) -> Json:
    """Its question, by the keys of its file."""
    result = _result(context, request["source"])
    return {"result": result and result.to_json() | {"voted": result.voted}}


def adopt(context: Context, request: Json) -> Json:
    """Its plan, which `fits` if it was made from these ballots and meets its rules."""
    result = _result(context, request["source"])
    if result is None:
        raise sce.InputError("That is no result.")
    ballots: Json = {"add": list(result.names)}
    fits = False
    # Without its ballots or one of its plugins, it can still be looked at and planned again from.
    with suppress(sce.InputError):
        if request["ballots"]:
            election = election_in(context, request["ballots"])
            found = sce.check(election, result, registry=context.registry)
            fits = bool(found.same_election and found.legal and found.quality == result.quality)
    ballots = request["ballots"] if fits else ballots
    election = election_in(context, ballots)
    plan = Plan(
        ballots=ballots, rules=request["rules"], election=election, found=result, result=result
    )
    return plan.shown(context) | {"fits": fits}
