"""`sce check`: is a saved or edited series legal, and what is its quality?"""

import json
from typing import Any

import typer

from ..base.exact import to_text
from ..base.words import count, printable
from ..engine.asking.conditions import specs_of
from ..engine.checking import OTHER_ELECTION, Findings, check
from ..model.answers.result import asked
from . import options, plugins
from .question import read_inputs, with_question
from .reading import Ballots, with_options


@with_options
@with_question("check")
def command(
    file: Ballots,
    result: options.SavedResult,
    *,
    question: dict[str, Any],
    as_json: options.Json = False,
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Check a saved or edited series against the rules, and rescore it.

    The question is the one saved in RESULT. Each option that is given takes the place of its part.
    """
    registry = plugins.registry_for(disabled, plugin_files)
    election, question, saved = read_inputs(question, file, result, reading, registry)
    assert saved is not None
    findings = check(election, saved, question, registry)
    print(json.dumps(findings.to_json()) if as_json else _as_text(findings))
    raise typer.Exit(0 if findings.legal and findings.same_election is not False else 1)


def _as_text(findings: Findings) -> str:
    problem, quality, claimed = findings.problem, findings.quality, findings.saved_quality
    rules = problem.score.spec, problem.aggregator.spec, problem.restrictions is not None
    specs = specs_of(problem)
    lines = [asked(problem.size, problem.terms, problem.tenure, *rules, specs), ""]
    if findings.same_election is False:
        lines.append(OTHER_ELECTION)
    if findings.legal:
        lines.append("Legal: no rule is broken.")
    else:
        lines.append(f"Not legal: {count(len(findings.violations), 'broken rule')}.")
        for broken in findings.violations:
            lines.append(f"  {broken}" + f" ({broken.rule})" * (broken.rule in specs))
    if quality is None and problem.constraints:
        lines.append("The constraints are checked only once every committee is complete.")
    if quality is not None:
        scores = [f"{problem.term_name(t)}: {to_text(s)}" for t, s in enumerate(findings.scores)]
        lines.append(f"Quality {to_text(quality)} ({', '.join(scores)}).")
        # One number and a tuple of one are written alike.
        if claimed is not None and to_text(claimed) != to_text(quality):
            lines.append(f"The file gives the quality as {to_text(claimed)}.")
    return "\n".join(map(printable, lines))
