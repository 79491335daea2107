"""`sce solve` and `sce plan`, which take the same options."""

import json
from pathlib import Path
from typing import Annotated

import typer

from .. import display
from ..engine import solve
from ..question import pose
from ..reading import read_election
from . import options, plan, plugins, terminal

EXIT = {"optimal": 0, "feasible": 0, "infeasible": 1, "unknown": 3}


def command(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The ballots.")],
    size: options.Size,
    terms: options.Terms = None,
    frequency: options.Frequency = 1,
    score: options.Score = None,
    aggregator: options.Aggregator = "util",
    algorithm: options.Algorithm = "auto",
    quality: options.Quality = None,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    threads: options.Threads = None,
    memory_limit: options.MemoryLimit = None,
    disabled: plugins.Disabled = None,
) -> None:
    registry = plugins.registry_for(disabled)
    election = read_election(file, registry=registry)
    if context.info_name == "plan":
        problem = pose(
            election,
            size=size,
            terms=terms,
            frequency=frequency,
            score=score,
            aggregator=aggregator,
            quality=quality,
            roster=None,
            registry=registry,
        )
        survey = plan.survey(problem, algorithm, registry, memory_limit)
        print(json.dumps(survey) if as_json else plan.as_text(survey))
        raise typer.Exit(EXIT["infeasible"] if survey["impossible"] else 0)
    with terminal.progress() as progress:
        result = solve(
            election,
            size,
            terms,
            frequency,
            score=score,
            aggregator=aggregator,
            algorithm=algorithm,
            quality=quality,
            time_limit=time_limit,
            seed=seed,
            threads=threads,
            memory_limit=memory_limit,
            progress=progress,
            registry=registry,
        )
    print(json.dumps(result.to_json()) if as_json else display.as_text(result, terminal.width()))
    raise typer.Exit(EXIT[result.status])
