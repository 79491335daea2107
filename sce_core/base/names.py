"""Candidates as people type them: in any letter case, spacing or Unicode form."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping

from .cells import unguarded
from .errors import InputError
from .words import listing, nearest

_QUOTES = str.maketrans("‘’“”‐‑", "''\"\"--")


def name_key(name: str) -> str:
    """Reduce a name, so that spellings which differ in case, spacing or Unicode form are equal.

    Args:
        name: As it was typed.

    Returns:
        The text to compare.

    Example:
        >>> name_key(" Zoë  LEE") == name_key("zoe\\u0308 lee")
        True
    """
    if name.isascii() and name.isprintable():
        return name.lower().replace(" ", "")
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
    return "".join(char for char in folded.translate(_QUOTES) if not _unseen(char))


def _unseen(char: str) -> bool:
    # U+FE0F only asks for the emoji look of the character before it.
    return char.isspace() or char == "\ufe0f" or unicodedata.category(char) in ("Cc", "Cf")


def labels(names: Mapping[str, str]) -> dict[str, str]:
    """For each id, the name, followed by the id where the name alone could mean another."""
    keys = {key: name_key(name) for key, name in names.items()}
    uses = Counter(text for key in names for text in {keys[key], name_key(key)})
    return {
        key: name if keys[key] and uses[keys[key]] == 1 else f"{name} [{key}]"
        for key, name in names.items()
    }


class Directory:
    """Finds a candidate's id from an id, a name or a label."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self.labels = labels(names)
        self._exact = {label.strip(): key for key, label in self.labels.items()}
        self._folded: dict[str, list[str]] = defaultdict(list)
        for key, name in names.items():
            for text in {name_key(key), name_key(name), name_key(f"{name} [{key}]")}:
                self._folded[text].append(key)

    def matches(self, text: str) -> list[str]:
        # A CSV file guards a name such as =1+1 with an apostrophe.
        for typed in (text, unguarded(text), text.removeprefix("'")):
            if typed in self._exact:
                return [self._exact[typed]]
            if found := self._folded.get(name_key(typed)):
                return list(found)
        return []

    def find(self, text: str) -> str:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            choices = listing((repr(self.labels[key]) for key in found), "or")
            raise InputError(f"{text!r} could be more than one candidate. Write {choices}.")
        hint = nearest(text[:200], self.labels.values(), cutoff=0)
        raise InputError(f"{text!r} is not a candidate in this election.{hint}")
