"""Giving an answer: on standard output, in the files of `-o`, and as an exit status."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import attrs

from ..base.errors import InputError
from ..base.exact import positive
from ..base.messages import option
from ..engine.asking.replanning import Keep
from ..engine.solving import told_of
from ..io import writing
from ..model.answers.report import Report
from ..model.answers.result import Result
from ..model.elections.election import Election
from ..model.files.format import Format
from ..model.questions.problem import Problem
from ..model.rules.guard import blamed
from ..plugin.registry import Registry
from . import terminal

EXIT = {"optimal": 0, "feasible": 0, "infeasible": 1, "unknown": 3}


@attrs.frozen
class Outputs:
    """The files to write. They are checked before any search, so that none ends in a refusal."""

    writers: Mapping[Path, Format]
    registry: Registry
    resources: Mapping[str, Any]
    command: str = ""
    person: str | None = None

    @classmethod
    def of(
        cls,
        paths: Iterable[Path] | None,
        registry: Registry,
        inputs: Sequence[str],
        limits: Mapping[str, Any],
        command: str = "",
    ) -> Self:
        writers = {path: writing.writer_for(path, registry, inputs) for path in paths or []}
        resources = {key: limits.get(key) for key in ("threads", "memory_limit")}
        return cls(writers, registry, resources, command)

    def suiting(self, pose: Callable[[], tuple[Problem, Keep | None]], person: str | None) -> Self:
        """Refuse terms or a person that cannot be written. With a history, only posing tells."""
        formats = self.writers.values()
        if person is None and not any(chosen.accepts for chosen in formats):
            return self
        # The search poses the question again, and warns then.
        with warnings.catch_warnings(action="ignore"):
            problem, keep = pose()
        numbers = range(1, len(problem.history) + problem.terms + 1)
        terms = (problem.roster and problem.roster.terms) or tuple(map(str, numbers))
        for path, chosen in self.writers.items():
            try:
                with blamed(chosen, f"failed on {path}"):
                    _ = chosen.accepts and chosen.accepts(terms)
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
        names = {**problem.election.withdrawn, **told_of(problem, keep or (), None)["names"]}
        return attrs.evolve(self, person=writing.person_for(person, names, formats))

    def within(self, time_limit: float | None) -> tuple[Self, float | None]:
        """Share a limit on the whole command: the page has a search of its own."""
        if time_limit is None or not any(chosen.best_single for chosen in self.writers.values()):
            return self, time_limit
        seconds = min(positive(time_limit, option("time_limit")) / 10, writing.SINGLE_SECONDS)
        resources = {**self.resources, "seconds": seconds}
        return attrs.evolve(self, resources=resources), time_limit - seconds

    def give(self, text: str, result: Result, election: Election, **more: Any) -> None:
        # Neither a closed pipe nor a full disk may cost the other copy of a long search's answer.
        try:
            print(text, flush=True)
        finally:
            formats = self.writers.values()
            report = writing.report_on(result, election, formats, self.registry, **self.resources)
            self._write(attrs.evolve(report, command=self.command, person=self.person, **more))

    def _write(self, report: Report) -> None:
        """A file that cannot be written does not cost the others."""
        failures = []
        for path, chosen in self.writers.items():
            try:
                written = writing.write(path, chosen, report)
            except InputError as error:
                failures.append(str(error))
                continue
            lack = "Nothing to show" if report.result.committees else "No series"
            terminal.tell(f"Wrote {path}." if written else f"{lack}, so {path} is not written.")
        if failures:
            raise InputError("\n".join(failures))
