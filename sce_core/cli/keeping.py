"""The question of `solve` and `model`, which a schedule that is kept may give in part."""

from typing import Any

from ..base.words import listing
from ..model.elections.election import Election
from ..model.elections.roster import has_wishes
from ..model.files.parameter import flag
from ..model.files.saved import Saved
from ..model.questions.question import DEFAULT_SCORES, asked_by
from ..plugin.registry import Registry
from . import terminal
from .question import is_whole, read_inputs


def to_solve(
    verb: str,
    question: dict[str, Any],
    file: str | None,
    reading: dict[str, Any],
    limits: dict[str, Any],
    registry: Registry,
) -> tuple[Election, dict[str, Any]]:
    """The ballots, and the keywords with every file read."""
    election, question, saved = read_inputs(
        question, file, question.get("keep"), reading, registry, verb=verb, limits=limits
    )
    question["withdraw"] = reading.get("withdraw", ())
    if saved is None:
        return election, question
    question.setdefault("words", saved.facts.get("words"))
    if verb == "solve" and not is_whole(question):
        question.setdefault("prefer", [key for key in saved.prefer if key in election.names])
    question = _with_saved(question, saved) | {"keep": saved}
    if gone := [election.withdrawn.get(key, key) for key in saved.withdraw]:
        terminal.tell(f"Withdrawn in {saved.source.name}, and so still: {listing(gone)}.")
    return election, question


def _with_saved(question: dict[str, Any], saved: Saved) -> dict[str, Any]:
    told = saved.question | ({"roster": saved.roster} if saved.roster else {})
    if not is_whole(question):
        if "size" not in told and "seats" not in question:
            raise saved.source.error("It does not tell its question. Give --size and the rules.")
        # It was made with no ballots and not even, if that is not said.
        uneven = {"even": False} if saved.roster and saved.roster.candidates else {}
        return uneven | saved.amended(question)
    usual = {field.name: field.default for field in asked_by("solve")} | {
        "frequency": question.get("mandate", 1),
        **{key: told.get(key) for key in ("terms", "start")},
    }
    if (roster := question.get("roster")) and roster.seats:
        told.pop("seats", None)
    if roster and roster.candidates:
        usual |= {"even": True, "score": told.get("score")}
    lost = [
        flag(key)
        for key, value in told.items()
        if key not in question
        and value not in (usual.get(key), *DEFAULT_SCORES.values())
        and (key != "roster" or has_wishes(value))
    ]
    if lost:
        saved.source.warn(
            f"It was made with {listing(lost)}, not given now. To take the question from the "
            "file, leave out --size."
        )
    return question
