"""`sce check`: is a saved or edited series legal, and what is its quality?"""

import json
from typing import Annotated, Any

import typer

from ..base.errors import InputError
from ..base.exact import to_json, to_text
from ..base.words import count, printable
from ..io.checking import OTHER_ELECTION, Findings, check
from ..io.saved import QUESTION, read_saved
from ..render import display
from . import options, plugins
from .reading import Ballots, inputs, with_options


def _override(*names: str, metavar: str) -> Any:
    return typer.Option(*names, metavar=metavar, help="In place of what RESULT says.")


@with_options
def command(
    file: Ballots,
    result: Annotated[
        str, typer.Argument(metavar="RESULT", help="A JSON result, or a CSV or xlsx schedule.")
    ],
    *,
    size: Annotated[int | None, _override("--size", "-k", metavar="K")] = None,
    terms: Annotated[int | None, _override("--terms", "-t", metavar="T")] = None,
    frequency: Annotated[int | None, _override("--frequency", "-f", metavar="F")] = None,
    score: Annotated[str | None, _override("--score", metavar="SPEC")] = None,
    aggregator: Annotated[str | None, _override("--aggregator", metavar="SPEC")] = None,
    roster_file: options.RosterFile = None,
    as_json: options.Json = False,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Check a saved or edited series against the rules, and rescore it."""
    if file == result == "-":
        raise InputError("Only one of FILE and RESULT can be standard input.")
    registry = plugins.registry_for(disabled, plugin_files)
    election, roster = inputs(file, roster_file, reading, registry)
    saved = read_saved(result, election, registry, reading.get("encoding"))
    asked = dict(zip(QUESTION, (size, terms, frequency, score, aggregator), strict=True))
    findings = check(election, saved, asked, roster, registry)
    print(json.dumps(_as_json(findings)) if as_json else _as_text(findings))
    raise typer.Exit(1 if findings.broken or findings.same_election is False else 0)


def _as_json(findings: Findings) -> dict[str, Any]:
    problem = findings.problem
    return {
        "format": 1,
        "legal": not findings.broken,
        "violations": findings.broken,
        "same_election": findings.same_election,
        "quality": to_json(findings.quality),
        "saved_quality": to_json(findings.claimed),
        "scores": to_json(tuple(findings.scores)),
        "size": problem.size,
        "terms": problem.terms,
        "frequency": problem.frequency,
        "score": problem.score.spec,
        "aggregator": problem.aggregator.spec,
    }


def _as_text(findings: Findings) -> str:
    problem = findings.problem
    shape = problem.size, problem.terms, problem.frequency
    rules = problem.score.spec, problem.aggregator.spec
    lines = [display.asked(*shape, *rules, problem.restrictions is not None), ""]
    if findings.same_election is False:
        lines.append(OTHER_ELECTION)
    if findings.broken:
        lines.append(f"Not legal: {count(len(findings.broken), 'broken rule')}.")
        lines += [f"  {rule}" for rule in findings.broken]
    else:
        lines.append("Legal: no rule is broken.")
    if findings.quality is not None:
        scores = [f"{problem.term_name(t)}: {to_text(s)}" for t, s in enumerate(findings.scores)]
        lines.append(f"Quality {to_text(findings.quality)} ({', '.join(scores)}).")
        # One number and a tuple of one are written alike.
        if findings.claimed is not None and to_text(findings.claimed) != to_text(findings.quality):
            lines.append(f"The file gives the quality as {to_text(findings.claimed)}.")
    return "\n".join(map(printable, lines))
