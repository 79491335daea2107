"""Runs the chosen algorithms on one problem, and holds their claims against the facts."""

import math
import time
from collections.abc import Iterable
from functools import partial
from typing import Any

import attrs
import numpy as np

from ...base.errors import RegimeError, TooLargeError
from ...base.exact import Quality
from ...base.messages import Message, said, sentences
from ...base.words import listing
from ...model.questions.legality import miscount, plain_series, shortage
from ...model.questions.problem import Problem, ceiling
from ...model.questions.stagger import by_rows_alone
from ...model.rules.aggregator import Aggregator
from ...model.rules.algorithm import Algorithm, Outcome
from ...model.rules.forms import Form
from ...model.rules.guard import fault
from ...model.rules.records import Score, Series
from . import planning
from .allowances import cases, loosened, pinned
from .budget import Budget
from .control import Control, Progress, Standing, vetted
from .planning import Option
from .runner import Runner

# Once the best hope of a proof is gone, `auto` starts none that is expected to take longer.
_PATIENCE = 600
# The most seconds for a problem that is solved only for its series.
_WARM_UP = 10
_LONG = Message(
    "long", "A proof may take very long. Ctrl-C or {@time_limit} gives the best series so far."
)
_NO_ROOM = Message("no-room", "No proof fits in the memory allowed{@memory_limit:aside}.")


@attrs.define
class Search:
    """One problem, from the first algorithm to the last.

    `refuted` says that no series will do, and `impossible` that none is even legal.
    """

    standing: Standing
    budget: Budget
    algorithm: str = ""
    refuted: bool = False
    impossible: bool = False
    reason: str = ""

    @property
    def finished(self) -> bool:
        standing = self.standing
        return self.refuted or standing.settled or standing.outdone or self.budget.over

    @property
    def outcome(self) -> Outcome:
        """What is known, as an algorithm would say it. A series below the target is left out."""
        best = self.standing.best
        bound = self.standing.bound
        target = self.standing.problem.quality
        if best is not None and (target is None or best.quality >= target):
            return Outcome(best.series, proved=best.quality == bound, bound=bound)
        proved = self.refuted or self.standing.settled
        return Outcome(proved=proved, impossible=self.impossible, bound=bound, reason=self.reason)

    def by_any(self) -> None:
        """Search by `auto`, after kindred problems that more algorithms take."""
        problem, budget = self.standing.problem, self.budget
        # With no scores, there is nothing to bound.
        allowing = bool(problem.allowances) and problem.score_bound != 0
        relaxed = loosened(problem) if allowing else by_rows_alone(problem)
        if relaxed and allowing and self.standing.best:
            self._by_rows(relaxed, self.standing.best.series)
        elif relaxed:
            self.learn([relaxed], budget.left / 2)
        if not (relaxed and self.finished):
            self.auto(planning.options(problem, budget.registry, budget.memory))

    def _by_rows(self, relaxed: Problem, known: Series) -> None:
        """A quick bound, a good series, and then each way in which the allowances can be spent."""
        standing, budget = self.standing, self.budget
        problem = standing.problem
        self.learn([relaxed], min(budget.left / 12, _WARM_UP))
        if not self.finished:
            seconds = min(budget.left / 4, _WARM_UP)
            # It allows only legal series, so it may end at the bound so far.
            self._beside(pinned(problem, known), seconds, standing.bound, bound=standing.bound)
        if not self.finished:
            ask = partial(any_of, budget=budget.part(min(budget.left / 3, _WARM_UP)))
            self.learn(cases(problem, known, ask), budget.left * 7 / 8)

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
        standing = self.standing
        for option in exact:
            if self.algorithm and self.finished:
                break
            if setback and fallback and option.seconds > _PATIENCE:
                break
            left = self.budget.left
            if option.estimate and _PATIENCE < option.seconds < left:
                Runner(standing, self.budget).report(option.algorithm, _LONG)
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
                if fallback is None and option is exact[-1] and not standing.best:
                    raise
                setback = self.reason = sentences("No proof was possible.", said(error))
        if fallback and not (self.algorithm and self.finished):
            self.run(fallback)
            self.reason = self.reason if self.refuted else setback
        if standing.best is None and standing.problem.plain and not self.refuted:
            plain = vetted(standing.problem, usable[0].algorithm, plain_series(standing.problem))
            standing.best = attrs.evolve(plain, algorithm=self.algorithm)

    def _beside(
        self, problem: Problem, seconds: float, top: Quality | None = None, **own: Any
    ) -> "Search":
        """Search a kindred problem from the best series. The progress shows these `own` figures."""
        standing = self.standing
        budget = self.budget.part(seconds)
        if shown := budget.progress:
            budget.progress = lambda state: shown(attrs.evolve(state, **own))
        best = standing.best
        known, rival = ([best.series], best.quality) if best else ([], None)
        found = search(problem, budget, None, known, top, rival=rival)
        standing.consider([found.standing.best.series] if found.standing.best else [])
        self.algorithm = found.algorithm if self.finished else ""
        return found

    def learn(self, relaxed: list[Problem], seconds: float) -> None:
        """Solve problems that between them allow more. They give a bound, and often a series."""
        standing = self.standing
        budget = self.budget.part(seconds)
        outcomes = []
        for number, problem in enumerate(relaxed):
            shown: dict[str, Any] = {"quality": standing.best and standing.best.quality}
            shown |= {"bound": standing.bound} if relaxed[1:] else {}
            found = self._beside(problem, budget.left / (len(relaxed) - number), **shown)
            outcomes.append(found.outcome)
            if self.finished and relaxed[number + 1 :]:
                return
        self.refuted = all(each.proved and each.series is None for each in outcomes)
        self.impossible = all(each.impossible for each in outcomes)
        # Premise: only the highest of their bounds holds here. The bound so far may be lower yet.
        bounds: list[Any] = [each.bound for each in outcomes if not each.impossible]
        if bounds and None not in bounds:
            highest = max(bounds)
            standing.bound = highest if standing.bound is None else min(standing.bound, highest)
        self.algorithm = found.algorithm if self.finished else ""

    def run(self, option: Option, until: float = math.inf) -> None:
        algorithm = option.algorithm
        standing = self.standing
        problem = self.standing.problem
        self.algorithm = algorithm.spec
        try:
            outcome, control = Runner(standing, self.budget).run(algorithm, until, self._nested)
        except MemoryError:
            raise TooLargeError(f"The algorithm {algorithm.name} ran out of memory.") from None
        self.reason = outcome.reason
        if outcome.series is not None:
            quality = control.offer(outcome.series)
            # Only an exact method proves by finishing; any other must show a bound.
            if outcome.proved and option.exact:
                control.tighten(quality)
                standing.best = vetted(problem, algorithm, outcome.series)
        elif outcome.proved or outcome.impossible:
            target = None if outcome.impossible else problem.quality
            best = standing.best
            if target is None:
                exists = best is not None or problem.plain
            else:
                exists = best is not None and best.quality >= target
            if exists:
                raise fault(algorithm, "claims that no series will do, and one does")
            explained = not problem.plain and bool(outcome.reason)
            self.refuted = option.exact or outcome.impossible or explained
            self.impossible = self.refuted and target is None
        if outcome.bound is not None:
            control.tighten(outcome.bound)

    def _nested(
        self,
        control: Control,
        problem: Problem,
        seconds: float,
        relaxation: bool,
        algorithm: Algorithm | None,
    ) -> Outcome:
        """Answer `Control.solve`, on the thread of the algorithm that asks."""

        def relay(news: Progress) -> None:
            if news.notice:
                control.announce(news.notice)
            if relaxation and news.bound is not None:
                control.tighten(news.bound)

        budget = attrs.evolve(self.budget, progress=relay, cancelled=lambda: control.stopped)
        outcome = search(problem, budget.part(min(seconds, control.remaining)), algorithm).outcome
        if relaxation and outcome.bound is not None:
            control.tighten(outcome.bound)
        return outcome


def search(
    problem: Problem,
    budget: Budget,
    algorithm: Algorithm | None = None,
    known: Iterable[Series] = (),
    bound: Quality | None = None,
    *,
    needed: bool = True,
    rival: Quality | None = None,
) -> Search:
    """Search with one algorithm, or with `auto`, from the `known` series and a proved `bound`.

    Unless it is `needed`, no algorithm runs if those settle the question or the budget is spent.
    """
    asked = problem
    problem = planning.simplest(asked, algorithm)
    found = Search(standing := Standing(problem, bound=bound, rival=rival), budget)
    if shortage(problem):
        found.refuted = found.impossible = True
        # The numbers of the simpler problem are not the user's, and must not get the blame.
        found.reason = shortage(asked) or ""
        return found
    standing.consider(known)
    standing.known = standing.best.series if standing.best else None
    if found.finished and not needed:
        return found
    if (top := ceiling(problem)) is not None:
        standing.bound = top if bound is None else min(top, bound)
    option = None if algorithm is None else _accepted(algorithm, problem, budget)
    if miscount(problem):
        found.refuted = found.impossible = True
    elif option is None:
        found.by_any()
    else:
        found.run(option)
    return found


def any_series(problem: Problem, budget: Budget) -> Outcome:
    """Is any series legal? It is the same question with every score 0, so the first one ends it."""
    zeros = np.zeros(len(problem.election.candidates), dtype=np.int64)
    blank = attrs.evolve(
        problem,
        score=Score("zero", lambda *_: 0, form=Form("member-sum", lambda *_: zeros)),
        aggregator=Aggregator("total", sum, kind="total"),
        quality=None,
    )
    try:
        return search(blank, budget.part(quiet=True), needed=False).outcome
    except (RegimeError, TooLargeError):
        return Outcome()


def any_of(problem: Problem, budget: Budget) -> tuple[Series | None, bool]:
    found = any_series(problem, budget)
    return found.series, found.impossible


def _accepted(algorithm: Algorithm, problem: Problem, budget: Budget) -> Option:
    option = planning.consider(algorithm, problem, budget.memory)
    if not option.objection:
        return option
    others = planning.options(problem, budget.registry, budget.memory)
    usable = listing(other.algorithm.name for other in others if not other.objection)
    error = RegimeError if option.regime is None else TooLargeError
    raise error(f"The algorithm {algorithm.name} {option.objection}. These apply: {usable}.")
