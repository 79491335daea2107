"""`sce solve` and `sce plan`, which take the same options."""

import json
from typing import Any

import typer

from ..engine.question import pose
from ..engine.solving import solve
from ..io import writing
from ..render import display
from . import options, plan, plugins, terminal
from .reading import Ballots, inputs, with_options

EXIT = {"optimal": 0, "feasible": 0, "infeasible": 1, "unknown": 3}


@with_options
def command(
    context: typer.Context,
    file: Ballots,
    *,
    size: options.Size,
    terms: options.Terms = None,
    frequency: options.Frequency = 1,
    score: options.Score = None,
    aggregator: options.Aggregator = "util",
    algorithm: options.Algorithm = "auto",
    quality: options.Quality = None,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = 0,
    roster_file: options.RosterFile = None,
    as_json: options.Json = False,
    outputs: options.Outputs = None,
    threads: options.Threads = None,
    memory_limit: options.MemoryLimit = None,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    registry = plugins.registry_for(disabled, plugin_files)
    sources = [str(path) for path in (file, roster_file, *(plugin_files or [])) if path]
    writers = {path: writing.writer_for(path, registry, sources) for path in outputs or []}
    election, roster = inputs(file, roster_file, reading, registry)
    if context.info_name == "plan":
        problem = pose(
            election,
            size=size,
            terms=terms,
            frequency=frequency,
            score=score,
            aggregator=aggregator,
            quality=quality,
            roster=roster,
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
            roster=roster,
            threads=threads,
            memory_limit=memory_limit,
            progress=progress,
            registry=registry,
        )
    text = json.dumps(result.to_json()) if as_json else display.as_text(result, terminal.width())
    # Neither a closed pipe nor a full disk may cost the other copy of a long search's answer.
    try:
        print(text, flush=True)
    finally:
        report = writing.report_on(
            result, election, registry, threads=threads, memory_limit=memory_limit
        )
        for path, chosen in writers.items():
            written = writing.write(path, chosen, report)
            terminal.tell(f"Wrote {path}." if written else f"No series, so {path} is not written.")
    raise typer.Exit(EXIT[result.status])
