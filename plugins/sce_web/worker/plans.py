"""A plan: a result with all that it was made from, stored so that any worker can go on with it."""

import json
from collections.abc import Sequence
from typing import Self

import attrs

import sce_core as sce

from ..store import handle
from .context import Context, Json, figure
from .question import PageQuestion
from .reading import election_in


@attrs.frozen(kw_only=True)
class Plan:
    """`found` is what the search gave. `result` is that, or the same with seats changed by hand."""

    ballots: Json
    rules: Json
    election: sce.Election
    found: sce.Result
    result: sce.Result
    legal: bool = True

    @classmethod
    def load(cls, context: Context, token: object) -> Self:
        path = context.store.find(token)
        if path.name != "plan":
            raise sce.InputError("That is no schedule.")
        data = json.loads(path.read_bytes())
        results = {key: sce.Result.from_json(data[key]) for key in ("found", "result")}
        return cls(**data | results, election=election_in(context, data["ballots"]))

    @property
    def question(self) -> PageQuestion:
        return PageQuestion.of(self.rules)

    @property
    def edited(self) -> bool:
        return self.result.committees != self.found.committees

    def schedule(self, committees: Sequence[Sequence[str]]) -> sce.Result:
        """These committees under the plan's question. Only a history is still held to the past."""
        found = self.found
        keep = found.keep if found.start else None
        return attrs.evolve(found, committees=tuple(map(tuple, committees)), keep=keep)

    def require_legal(self) -> None:
        if not (self.legal and self.result.committees):
            raise sce.InputError("This schedule breaks a rule. Mend it first.")

    def shown(self, context: Context) -> Json:
        """Store it, and give what the page shows of it."""
        result = self.result
        path = context.store.new("plan")
        data: Json = {"ballots": self.ballots, "rules": self.rules, "legal": self.legal}
        data |= {"found": self.found.to_json(), "result": result.to_json()}
        path.write_text(json.dumps(data), "utf-8")
        report = sce.Report(result=result, election=self.election, elect_one=lambda: None)
        return {
            "token": handle(path)["token"],
            # So that a work file holds the ballots that it was made from.
            "ballots": self.ballots,
            "voted": result.voted,
            "frequency": None if result.roster and result.roster.limit else result.frequency,
            "status": result.status,
            "verdict": result.verdict,
            "reason": result.reason,
            "quality": figure(result.quality),
            "bound": figure(result.bound),
            "found": figure(self.found.quality),
            "gap": result.gap,
            "score": result.score,
            "aggregator": result.aggregator,
            "interrupted": result.interrupted,
            "terms": result.term_names,
            "committees": result.committees,
            "names": list({**self.election.withdrawn, **report.labels}.items()),
            "past": result.term_names.index(result.start) if result.start else 0,
            "scores": [
                figure(score) if counts else None
                for score, counts in zip(result.scores, result.counted, strict=False)
            ],
            "goals": [
                {"name": goal.name, "value": figure(goal.value), "proved": goal.proved}
                for goal in result.goals
            ],
            # The page words the first line, that of the goals, for itself.
            "remarks": report.goals[1:],
            "voters": result.representation and _voters(result.representation),
            "before": self.found.committees if self.edited else result.keep,
            "edited": self.edited,
            "replanned": self.found.keep is not None,
            "legal": self.legal,
            "conflict": [attrs.asdict(wish) for wish in result.conflict],
        }


def _voters(found: sce.Representation) -> Json:
    return {
        "group": found.group,
        "voters": found.voters,
        "total": found.total,
        "bands": found.bands,
        "blank": found.chose_nobody,
        "wait": found.longest_wait,
        "wait_represented": found.longest_wait_represented,
        "groups": list(map(_voters, found.groups)),
    }
