"""The parts of the page that say what is proved, and how anyone can confirm it."""

import re
from collections.abc import Iterator

from sce_core import Message, Report, Result, __version__

from ..shared.tally import counted
from .markup import escaped

_HEADLINES = {
    "optimal": "Proved best{}.",
    "feasible": "Follows the rules.",
    "infeasible": "No schedule is possible{}.",
    "unknown": "No schedule was found{}.",
}


def verdict(report: Report) -> str:
    result = report.result
    headline = _HEADLINES[result.status].format(_within(result))
    text = re.sub(r"\d{40,}", lambda n: f"{n[0][0]}.{n[0][1:4]}e{len(n[0]) - 1}", report.verdict)
    return (
        f'<p id="verdict" class="{result.status}"><strong>{escaped(headline)}</strong> '
        f"{escaped(text)}</p>"
    )


def _within(result: Result) -> str:
    """Many read only the headline, so it claims no more than the verdict does."""
    goals = [goal.name for goal in result.goals]
    limit = "" if result.changes is None else f" within {counted(result.changes, 'change')}"
    if result.status != "optimal":
        return " at the quality asked for" * (result.target is not None) + limit
    if result.keep is not None and not limit and goals[:1] in ([], ["changes"]):
        return " with the fewest changes"
    # With no ballots, nobody takes "best" for the highest score.
    outranked = result.voted and goals[:1] not in ([], ["quality"])
    return limit + " in the order of the goals" * outranked


def repeating(report: Report) -> Iterator[str]:
    result = report.result
    source = "ballots" if result.voted else "list of candidates"
    yield f'<div id="repeat"><h2>How to repeat this</h2>\n<p>Made with sce {__version__}.'
    yield f"The fingerprint of the {source} is <code>{escaped(result.digest)}</code>.</p>"
    yield f'<p><code class="command">{escaped(report.command)}</code></p>'
    if result.status == "optimal":
        check = Message(
            "confirm", "sce check {file}result.json {@optimal}", file="FILE " * result.voted
        )
        yield (
            "<p>To have another solver confirm the optimum, run <code>sce model</code> with the "
            "same options as <code>sce solve</code> and <code>-o model.lp</code>, and give that "
            "file to any solver that reads the LP format, such as HiGHS or SCIP. Or save the "
            "result with <code>-o result.json</code>, and run "
            f"<code>{check}</code>"
            f"{', where FILE holds the ballots' * result.voted}.</p>"
        )
    elif result.status != "infeasible":
        yield "<p>The search ended without a proof, so another run may end differently.</p>"
    yield "</div>"
