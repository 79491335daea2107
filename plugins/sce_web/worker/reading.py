"""Uploads read as ballots and as rosters.

A source is an upload's `token` and its `options`. That of the ballots also has the corrections
`rename`, `add` and `withdraw`, and no token if nobody voted.
"""

import functools
import json
import warnings
from contextlib import chdir

import sce_core as sce

from .catalogue import Role, reading_options
from .context import Context, Json
from .wording import worded


def _options(context: Context, source: Json, role: Role) -> Json:
    """Neither a request nor a work file may name a file, as a reading or a format's setting can."""
    options = dict(source.get("options") or {})
    offered = reading_options(context.registry, role)
    for name in sorted(options.keys() - offered.keys()):
        raise sce.InputError(f"There is no reading option {name!r}.")
    if not isinstance(options.get("reading", {}), dict) or ":" in str(options.get("format")):
        raise sce.InputError("Give a reading as its data, and a format as its name alone.")
    return options


@functools.lru_cache(maxsize=2)
def _read(context: Context, token: str, options: str) -> tuple[sce.Election, list[str]]:
    path = context.store.find(token)
    # From inside its folder, messages name the file as the user knows it.
    with chdir(path.parent), warnings.catch_warnings(record=True) as caught:
        election = sce.read_election(path.name, registry=context.registry, **json.loads(options))
    return election, [worded(each.message) for each in caught if each.category is sce.SceWarning]


def _ballots(context: Context, source: Json) -> tuple[sce.Election, list[str]]:
    options = _options(context, source, "ballots")
    top = options.pop("approve_top", None)
    election, said = _read(context, str(source["token"]), json.dumps(options, sort_keys=True))
    election = election.amended(rename=source.get("rename"), add=source.get("add", ()))
    # Rankings close up before their top is approved.
    election = election.withdraw(source.get("withdraw", ()))
    return election if top is None else election.approve_top(top), said


def election_in(context: Context, source: Json) -> sce.Election:
    if source.get("token"):
        return _ballots(context, source)[0]
    return sce.Election.without_ballots(source["add"]).withdraw(source.get("withdraw", ()))


def sheet(reading: sce.Reading | None) -> Json | None:
    """What the page needs to show a table with its roles, and to change them."""
    if reading is None:
        return None
    return {**reading.to_json(), "cells": reading.cells, "roles": reading.roles}


def read_ballots(context: Context, request: Json) -> Json:
    election, said = _ballots(context, request["source"])
    described: Json = sce.describe(election)["ballots"]
    return described | {"warnings": said, "reading": sheet(election.reading)}


def read_roster(context: Context, request: Json) -> Json:
    """Every row is kept, since someone who is on no ballot may be added or merged later."""
    path = context.store.find(request["source"]["token"])
    options = _options(context, request["source"], "roster")

    def read(election: sce.Election | None) -> sce.Roster:
        with chdir(path.parent):
            return sce.read_roster(path.name, election, registry=context.registry, **options)

    election = None
    if request.get("ballots"):
        election = election_in(context, request["ballots"])
        with warnings.catch_warnings(action="ignore"):
            strangers = sce.describe(election, read(election))["roster"]["unmatched"]
        election = election.amended(add={sce.name_key(who): who for who in strangers}.values())
    roster = read(election)
    election = election or sce.Election.without_ballots(roster.candidates)
    described: Json = sce.describe(election, roster)["roster"]
    rows = {row["id"]: row for row in described["candidates"]}
    people = [
        rows.get(who, {})
        | {"name": name}
        | {"facts": {key: cells[who] for key, cells in roster.columns.items() if who in cells}}
        for who, name in election.labels.items()
        if name not in described["without_row"]
    ]
    return described | {"candidates": people, "reading": sheet(roster.reading)}
