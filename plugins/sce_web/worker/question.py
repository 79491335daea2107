"""From the rules on the page to the arguments of `solve`."""

from collections.abc import Sequence
from typing import Self

import attrs

import sce_core as sce

from ..store import Store
from .context import Json

# The whole numbers and switches of a question, each of which has a box on the page.
FIELDS = [field for field in sce.question_fields() if field["label"]]
_TEXTS = ("score", "aggregator", "algorithm", "priority", "start", "words")
_LISTS = ("constraint", "wish", "prefer")
_PARTS = attrs.fields_dict(sce.Roster).keys() - {"findings", "path", "reading"}
# The keywords that say how to search, and not what is legal or good.
_SEARCH = ("algorithm", "prefer")


@attrs.frozen
class PageQuestion:
    """`options` are keywords of `solve`. None can name a file."""

    options: Json
    roster: sce.Roster | None

    @classmethod
    def of(cls, rules: Json) -> Self:
        boxes = (field["name"] for field in FIELDS)
        options = {key: rules[key] for key in boxes if rules.get(key) is not None}
        options |= {key: str(rules[key]) for key in _TEXTS if rules.get(key)}
        options |= {key: list(map(str, rules[key])) for key in _LISTS if rules.get(key)}
        given = rules.get("roster")
        if not given:
            return cls(options, None)
        roster = sce.Roster(**{key: given[key] for key in _PARTS if key in given})
        _require_distinct(roster.terms)
        return cls(options, roster)

    @property
    def rules(self) -> Json:
        """The keywords of `check`."""
        options = {key: value for key, value in self.options.items() if key not in _SEARCH}
        return options | {"roster": self.roster}


def keywords(store: Store, request: Json) -> Json:
    """All the keywords of `solve`, with a schedule to `keep` or the `saved` file of one."""
    question = PageQuestion.of(request["rules"])
    found = question.options | {"roster": question.roster}
    if saved := request.get("saved"):
        found["keep"] = store.find(saved["token"])
    elif keep := request.get("keep"):
        rows = [list(map(str, row)) for row in keep["committees"]]
        # Terms have come or gone, so the others are told by their names.
        named = question.roster and list(question.roster.terms) != keep["terms"]
        found["keep"] = dict(zip(keep["terms"], rows, strict=True)) if named else rows
    return found | ({"changes": 0} if request.get("fixed") else {})


def _require_distinct(terms: Sequence[str]) -> None:
    seen = set()
    for term in terms:
        if sce.name_key(term) in seen:
            raise sce.InputError(f"Two terms are called {term!r}. Give each its own name.")
        seen.add(sce.name_key(term))
