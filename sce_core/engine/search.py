"""Runs the chosen algorithms, holds their claims against the facts, and words the result."""

import math
import time
from typing import Any

import attrs

from ..base.errors import RegimeError, TooLargeError
from ..base.exact import to_text
from ..model.guard import fault
from ..model.legality import plain_series
from ..model.problem import Problem
from ..model.result import Result, Status
from .audit import audit_aggregator, audit_bound, audit_score
from .control import vetted
from .planning import Option
from .runner import Runner

# Once the best hope of a proof is gone, `auto` starts none that is expected to take longer.
_PATIENCE = 600
_LONG = "A proof may take very long. Ctrl-C or --time-limit gives the best series so far."
_NO_ROOM = "No proof fits in the memory allowed (--memory-limit)."


@attrs.define
class Search:
    """One `solve`, from the first algorithm to the result."""

    problem: Problem
    runner: Runner
    algorithm: str = ""
    refuted: bool = False
    reason: str = ""

    @property
    def finished(self) -> bool:
        return self.refuted or self.runner.standing.settled or self.runner.over

    def auto(self, options: list[Option]) -> None:
        """Try the exact algorithms, cheapest first, and a heuristic where they cannot answer."""
        usable = [option for option in options if not option.objection]
        if not usable:
            reasons = " ".join(f"{o.algorithm.name} {o.objection}." for o in options)
            error = TooLargeError if any(option.regime for option in options) else RegimeError
            raise error(f"No algorithm takes this question. {reasons}".strip())
        exact = [option for option in usable if option.exact]
        fallback = next((option for option in usable if not option.exact), None)
        soonest = exact[0].seconds if exact else math.inf
        too_big = any(o.exact and o.objection and o.seconds <= soonest for o in options)
        setback = _NO_ROOM if too_big else "" if exact else "No exact algorithm applies."
        for option in exact:
            if self.algorithm and self.finished:
                break
            if setback and fallback and option.seconds > _PATIENCE:
                break
            left = self.runner.deadline - time.perf_counter()
            if option.estimate and _PATIENCE < option.seconds < left:
                self.runner.report(option.algorithm, _LONG)
            if fallback and not self.algorithm and option.seconds > min(left, _PATIENCE):
                # A proof is unlikely soon, so make sure of a good series first.
                share = 0.1 if option.seconds < 10 * left else 0.5
                self.run(fallback, until=time.perf_counter() + share * left)
                if self.finished:
                    break
            try:
                self.run(option)
                setback = self.reason or f"The algorithm {self.algorithm} ended without a proof."
            except TooLargeError as error:
                if fallback is None and option is exact[-1] and not self.runner.standing.best:
                    raise
                setback = self.reason = f"No proof was possible. {error}"
        if fallback and not (self.algorithm and self.finished):
            self.run(fallback)
            self.reason = self.reason if self.refuted else setback
        standing = self.runner.standing
        if standing.best is None and self.problem.restrictions is None and not self.refuted:
            plain = vetted(self.problem, usable[0].algorithm, plain_series(self.problem))
            standing.best = attrs.evolve(plain, algorithm=self.algorithm)

    def run(self, option: Option, until: float = math.inf) -> None:
        algorithm, standing = option.algorithm, self.runner.standing
        self.algorithm = algorithm.spec
        try:
            outcome, control = self.runner.run(algorithm, until)
        except MemoryError:
            raise TooLargeError(f"The algorithm {algorithm.name} ran out of memory.") from None
        self.reason = outcome.reason
        if outcome.series is not None:
            quality = control.offer(outcome.series)
            # Only an exact method proves by finishing; any other must show a bound.
            if outcome.proved and option.exact:
                control.tighten(quality)
                standing.best = vetted(self.problem, algorithm, outcome.series)
        elif outcome.proved:
            target, best = self.problem.quality, standing.best
            if target is None:
                exists = best is not None or self.problem.restrictions is None
            else:
                exists = best is not None and best.quality >= target
            if exists:
                raise fault(algorithm, "claims that no series will do, and one does")
            self.refuted = option.exact or (
                self.problem.restrictions is not None and bool(outcome.reason)
            )
        if outcome.bound is not None:
            control.tighten(outcome.bound)

    def result(self) -> Result:
        problem, election, target = self.problem, self.problem.election, self.problem.quality
        best, bound = self.runner.standing.best, self.runner.standing.bound
        if self.algorithm:
            audit_score(problem, best.series if best else ())
            if self.runner.standing.settled:
                audit_bound(problem, bound)
            audit_aggregator(problem, [problem.rate(c) for c in best.series] if best else [])
        status: Status
        if best is not None and (target is None or best.quality >= target):
            status = "optimal" if best.quality == bound else "feasible"
            reason = "" if status == "optimal" or target is not None else self._why_open()
        elif self.refuted or (target is not None and bound is not None and bound < target):
            status, best = "infeasible", None
            bound = bound if target is not None and bound is not None and bound < target else None
            reason = (self.refuted and self.reason) or self._why_none(bound)
        else:
            found = f" The best found has quality {to_text(best.quality)}." if best else ""
            status, best, reason = "unknown", None, (self._why_open() + found).strip()
        ids = {
            c: tuple(election.candidates[i] for i in c) for c in set(best.series if best else ())
        }
        scores = {committee: problem.rate(committee) for committee in ids}
        return Result(
            status=status,
            quality=best.quality if best else None,
            bound=bound,
            algorithm=best.algorithm if best and status != "optimal" else self.algorithm,
            committees=tuple(ids[c] for c in best.series) if best else (),
            scores=tuple(scores[c] for c in best.series) if best else (),
            names=election.names,
            reason=reason,
            interrupted=self.runner.interrupted,
            size=problem.size,
            terms=problem.terms,
            frequency=problem.frequency,
            score=problem.score.spec,
            aggregator=problem.aggregator.spec,
            target=target,
            seed=self.runner.seed,
            roster=problem.roster,
            digest=election.digest,
            seconds=time.perf_counter() - self.runner.started,
        )

    def _why_open(self) -> str:
        if self.runner.over:
            cause = "The search was interrupted." if self.runner.interrupted else "Time ran out."
            return f"{self.reason} {cause}".strip()
        return self.reason or f"The algorithm {self.algorithm} ended without a proof."

    def _why_none(self, bound: Any) -> str:
        if self.problem.quality is None:
            return "No series meets the roster."
        most = f": none exceeds {to_text(bound)}" if bound is not None else ""
        return (
            f"No series reaches quality {to_text(self.problem.quality)}{most}. "
            "Lower --quality, or leave it out to get the best series."
        )
