"""A plan, or its question, as a file to download."""

import attrs

import sce_core as sce

from ..store import handle
from .context import Context, Json
from .plans import Plan
from .question import keywords
from .reading import election_in

# The seconds for proving the goals that a model holds. Its comments say if that was too short.
_HOLDING = 60


def export(context: Context, request: Json) -> Json:
    """In a `format` of the registry, with `words`, for a `person`, and naming its `command`."""
    plan = Plan.load(context, request["plan"])
    plan.require_legal()
    registry = context.registry
    chosen = registry.formats.get(str(request["format"]))
    if not (chosen and (chosen.write or chosen.model) and chosen.extensions):
        raise sce.InputError("There is no such format.")
    person = request.get("person")
    parts = [plan.election.title, "model" if chosen.model else "schedule"]
    stem = "-".join(filter(None, [*parts, person and plan.result.names.get(person)]))
    path = context.store.new(stem.replace("/", "_") + chosen.extensions[0])
    if chosen.model:
        asked = keywords(context.store, request["asked"])
        asked = {key: value for key, value in asked.items() if key not in ("algorithm", "prefer")}
        election = election_in(context, request["asked"]["ballots"])
        sce.write_model(path, election, **asked, time_limit=_HOLDING, registry=registry)
        return handle(path)
    words = request.get("words")
    result = attrs.evolve(plan.result, words=words and str(sce.Words.parse(words)))
    if plan.edited and ".ics" in chosen.extensions:
        # A calendar cancels what was lost since the schedule that was kept, and so by hand too.
        found = plan.found
        earlier = zip(found.committees, found.keep or found.committees, strict=True)
        result = attrs.evolve(result, keep=tuple((*now, *(old or ())) for now, old in earlier))
    more = {"person": person, "command": request.get("command")}
    if not sce.write_result(path, result, plan.election, **more, registry=registry):
        raise sce.InputError(f"The format {chosen.name} has nothing to show for this schedule.")
    return handle(path)
