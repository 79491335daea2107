"""The best quality by trying every legal series. It assumes nothing, not even the fold."""

from functools import cache
from itertools import combinations

from ..base.exact import Number, Quality
from ..model.problem import Problem


def brute_force(problem: Problem) -> Quality | None:
    """The best quality of a tiny problem, or None if no series is legal."""
    everyone = range(len(problem.election.candidates))
    rules = problem.restrictions
    limit = [problem.frequency] * len(everyone) if rules is None else rules.limit.tolist()
    served = [0] * len(everyone) if rules is None else rules.served.tolist()

    @cache
    def endings(
        term: int, fresh: frozenset[int], runs: tuple[tuple[int, int], ...]
    ) -> set[tuple[Number, ...]]:
        """The scores of each way to finish. `runs` pairs each sitting member with their terms."""
        ages = dict.fromkeys(fresh, 0) | dict(runs)
        free = {member for member, age in ages.items() if age < limit[member]}
        needed: set[int] = set()
        if rules is not None:
            free = {member for member in free if rules.available[member, term]}
            needed = {member for member in everyone if rules.required[member, term]}
        found: set[tuple[Number, ...]] = set()
        for committee in filter(needed.issubset, combinations(sorted(free), problem.size)):
            score = problem.rate(committee)
            if term + 1 == problem.terms:
                found.add((score,))
                continue
            sitting = tuple((member, ages[member] + 1) for member in committee)
            found.update(
                (score, *rest) for rest in endings(term + 1, fresh - {*committee}, sitting)
            )
        return found

    newcomers = frozenset(member for member in everyone if not served[member])
    incumbents = tuple((member, served[member]) for member in everyone if served[member])
    return max(map(problem.aggregate, endings(0, newcomers, incumbents)), default=None)
