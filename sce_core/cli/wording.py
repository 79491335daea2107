"""When the command starts to speak in the words of `--words`."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec

from ..base.wording import sayer
from ..model.answers.result import proper_names
from ..model.elections.election import Election
from ..model.files.saved import Saved
from . import terminal

P = ParamSpec("P")
Inputs = tuple[Election, dict[str, Any], Saved | None]


def in_their_words(read: Callable[P, Inputs]) -> Callable[P, Inputs]:
    """The inputs tell the words and the names to leave alone, so notes on reading them wait."""

    @functools.wraps(read)
    def wrapper(*arguments: P.args, **keywords: P.kwargs) -> Inputs:
        with terminal.holding():
            election, question, saved = inputs = read(*arguments, **keywords)
            keep = proper_names({**election.names, **election.withdrawn}, question.get("roster"))
            keep += [*question.get("constraint", ()), *question.get("wish", ())]
            if saved:
                keep += proper_names(saved.facts.get("names") or {}, saved.roster)
                keep += [*(saved.labels or ()), *(who for row in saved.members for who in row)]
            words = question.get("words", saved and saved.facts.get("words"))
            terminal.voice.say = sayer(words, [*keep, *terminal.voice.files])
        return inputs

    return wrapper
