"""From the rules on the page to the arguments of `solve`."""

from collections.abc import Sequence
from typing import Self

import attrs

import sce_core as sce

from .context import Json

# The whole numbers and switches of a question, each of which has a box on the page.
FIELDS = [field for field in sce.question_fields() if field["label"]]
# What the page calls the options that a message may point to.
_BOXES = {field["name"]: f"“{field['label']}”" for field in FIELDS} | {
    "seats": "“Seats of each term”",
    "from": "“Plan again from”",
    "priority": "“What comes first”",
    "prefer": "your tie-break",
    "changes": "the limit on changes",
    "memory_limit": "the memory allowed",
}
_TEXTS = ("score", "aggregator", "algorithm", "priority", "start")
_LISTS = ("constraint", "wish", "prefer")
_PARTS = attrs.fields_dict(sce.Roster).keys() - {"findings", "path", "reading"}
# The keywords that say how to search, and not what is legal or good.
_SEARCH = ("algorithm", "prefer")


@attrs.frozen
class PageQuestion:
    """`options` are keywords of `solve`, and flags of the command. None can name a file."""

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


def worded(text: object) -> str:
    """A reason, an error or a warning, with the names of the page's boxes in place of flags."""
    text = text.args[0] if isinstance(text, Exception) and text.args else text
    return text.worded(_BOXES) if isinstance(text, sce.Message) else str(text)


def _require_distinct(terms: Sequence[str]) -> None:
    seen = set()
    for term in terms:
        if sce.name_key(term) in seen:
            raise sce.InputError(f"Two terms are called {term!r}. Give each its own name.")
        seen.add(sce.name_key(term))
