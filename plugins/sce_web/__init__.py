"""The page in the browser, and its work file. `command` has `sce serve`."""

from typing import Any

import sce_core as sce


def _question(source: sce.Source, registry: sce.Registry) -> tuple[sce.Election, dict[str, Any]]:
    from .worker.saving import question_in

    return question_in(source, registry)


@sce.hookimpl
def sce_formats() -> list[sce.Format]:
    summary = "The work file of `sce serve`: ballots, rules and schedules."
    return [sce.Format("work", extensions=".sce", question=_question, summary=summary)]
