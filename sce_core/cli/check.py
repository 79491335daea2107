"""`sce check`: is a saved or edited series legal, and what is its quality?"""

import json
from typing import Annotated, Any

import typer

from ..api.checking import check
from ..base.exact import to_text
from ..base.words import count, printable
from ..engine.checking import OTHER_ELECTION, Findings
from ..engine.posing import question_of
from ..model.answers.goals import wish_lines
from ..model.answers.result import asked, summary_of
from ..render import display
from . import options, plugins, terminal
from .output import EXIT
from .question import paired, read_inputs, with_question
from .reading import Ballots, with_options


@with_options
@with_question("check")
def command(
    file: Ballots = None,
    result: options.SavedResult = None,
    *,
    optimal: Annotated[
        bool, typer.Option("--optimal", help="Also solve again, and show any better series.")
    ] = False,
    question: dict[str, Any],
    as_json: options.Json = False,
    limits: dict[str, Any],
    disabled: plugins.Disabled = None,
    plugin_files: plugins.Files = None,
    reading: dict[str, Any],
) -> None:
    """Check a saved or edited series against the rules, and rescore it.

    The question is the one saved in RESULT. Each option that is given takes the place of its part.
    """
    file, result = paired(file, result)
    registry = plugins.registry_for(disabled, plugin_files)
    election, question, saved = read_inputs(question, file, result, reading, registry)
    assert saved is not None
    with terminal.progress() as progress:
        findings = check(
            election,
            saved,
            optimal=optimal,
            progress=progress,
            registry=registry,
            **question,
            **limits,
        )
    print(json.dumps(findings.to_json()) if as_json else terminal.voice.say(_as_text(findings)))
    if False in (findings.legal, findings.same_election, findings.optimal):
        raise typer.Exit(1)
    raise typer.Exit(EXIT["unknown"] if optimal and findings.optimal is None else 0)


def _as_text(findings: Findings) -> str:
    problem, quality, claimed = findings.problem, findings.quality, findings.saved_quality
    question = question_of(problem)
    question["voted"] = problem.election.voted
    specs = question["constraints"]
    lines = [asked(question, problem.tenure, problem.restrictions is not None), ""]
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
    if findings.goals:
        lines.append(f"Goals: {', '.join(f'{name} {n}' for name, n in findings.goals.items())}.")
    if "wishes" in findings.goals:
        terms = [problem.term_name(t) for t in range(-len(problem.history), problem.terms)]
        lines += wish_lines(findings.broken_wishes, problem.election.labels, terms)
    if quality is not None and problem.election.voted:
        counted = [(t, score) for t, score in enumerate(findings.scores) if problem.sizes[t]]
        scores = [f"{problem.term_name(term)}: {to_text(score)}" for term, score in counted]
        lines.append(f"Quality {to_text(quality)} ({', '.join(scores)}).")
        # One number and a tuple of one are written alike.
        if claimed is not None and to_text(claimed) != to_text(quality):
            lines.append(f"The file gives the quality as {to_text(claimed)}.")
    if findings.verdict:
        lines += ["", *findings.verdict.splitlines()]
    text = "\n".join(map(printable, lines))
    if findings.better:
        text += "\n\n" + display.as_text(summary_of(findings.better), terminal.width())
    return text
