"""Uploads read as ballots and as rosters.

A source is an upload's `token` and its `options`. With no ballots, a roster's `people` stand in.
"""

import functools
import json
import warnings
from collections.abc import Mapping
from contextlib import chdir
from typing import Any

import sce_core as sce

from .catalogue import Role, reading_options
from .context import Context, Json


def _options(context: Context, source: Json, role: Role) -> Json:
    options = dict(source.get("options") or {})
    for name in sorted(options.keys() - reading_options(context.registry, role).keys()):
        raise sce.InputError(f"There is no reading option {name!r}.")
    return options


@functools.lru_cache(maxsize=2)
def _read(context: Context, token: str, options: str) -> tuple[sce.Election, list[str]]:
    path = context.store.find(token)
    # From inside its folder, messages name the file as the user knows it.
    with chdir(path.parent), warnings.catch_warnings(record=True) as caught:
        election = sce.read_election(path.name, registry=context.registry, **json.loads(options))
    return election, [str(each.message) for each in caught if each.category is sce.SceWarning]


def _ballots(context: Context, source: Json) -> tuple[sce.Election, list[str]]:
    options = json.dumps(_options(context, source, "ballots"), sort_keys=True)
    return _read(context, str(source["token"]), options)


def _roster(context: Context, source: Json, election: sce.Election | None) -> sce.Roster:
    path = context.store.find(source["token"])
    options = _options(context, source, "roster")
    with chdir(path.parent):
        return sce.read_roster(path.name, election, registry=context.registry, **options)


def election_in(context: Context, source: Json) -> sce.Election:
    if not source.get("people"):
        return _ballots(context, source)[0]
    # The file's warnings were shown when it was dropped.
    with warnings.catch_warnings(action="ignore"):
        return sce.Election.without_ballots(_roster(context, source, None).candidates)


def flags_for(options: Mapping[str, Any], role: Role) -> str:
    """Reading options as the command line spells them, quoted for a shell."""
    asked = sce.Source(name="", data=b"", role=role).ask("", {"": options})
    return asked.ambiguity.choices[0].flags


def read_ballots(context: Context, request: Json) -> Json:
    election, said = _ballots(context, request["source"])
    return {**sce.describe(election)["ballots"], "warnings": said}


def read_roster(context: Context, request: Json) -> Json:
    election = election_in(context, request["ballots"])
    return _described(election, _roster(context, request["source"], election))["roster"]


def read_people(context: Context, request: Json) -> Json:
    """A roster, and the ballots that it stands in for."""
    roster = _roster(context, request["source"], None)
    return _described(sce.Election.without_ballots(roster.candidates), roster)


def _described(election: sce.Election, roster: sce.Roster) -> dict[str, Json]:
    found = sce.describe(election, roster)
    facts = {heading: dict(cells) for heading, cells in roster.columns.items()}
    return {"ballots": found["ballots"], "roster": found["roster"] | {"facts": facts}}
