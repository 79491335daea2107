"""Uploads read as ballots and as rosters. A source is an upload's `token` and its `options`."""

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


def election_in(context: Context, source: Json) -> sce.Election:
    return _ballots(context, source)[0]


def flags_for(options: Mapping[str, Any], role: Role) -> str:
    """Reading options as the command line spells them, quoted for a shell."""
    asked = sce.Source(name="", data=b"", role=role).ask("", {"": options})
    return asked.ambiguity.choices[0].flags


def read_ballots(context: Context, request: Json) -> Json:
    election, said = _ballots(context, request["source"])
    return {**sce.describe(election)["ballots"], "warnings": said}


def read_roster(context: Context, request: Json) -> Json:
    election = election_in(context, request["ballots"])
    path = context.store.find(request["source"]["token"])
    options = _options(context, request["source"], "roster")
    with chdir(path.parent):
        roster = sce.read_roster(path.name, election, registry=context.registry, **options)
    facts = {heading: dict(cells) for heading, cells in roster.columns.items()}
    return {**sce.describe(election, roster)["roster"], "facts": facts}
