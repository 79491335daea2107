"""What a heading says of its column. It is evidence, and the cells have the last word."""

import re

import attrs

from sce_core import name_key

from .vocabulary import heading as whole
from .vocabulary import word

WEIGHT = whole("weight")
AMOUNT = whole("amount")
CANDIDATE = whole("candidate")
OPTION = whole("option")
VOTER = whole("voter")
BOOKKEEPING = whole("voter", "bookkeeping")
PERSON = whole("person")
DETAIL = whole("person", "detail")
TRAIT = whole("trait")
FLAG = whole("flag")
OTHER = whole("other")

ELECTS = word("elects", "office")
ASKS = word("elects", "asks", "office")
OFFICE = word("office")
# A title names the office as well.
_HEADS = word("elects", "asks")
YOU = word("you")
ASIDE = word("aside")
PAPERWORK = word("paperwork")
ORDERED = word("ordered")
POINTS = word("points")
HONOURS = word("honours")
CONSENT = word("consent")
PREFERS = word("prefers")
APPROVES = word("approves")
WEIGHS = word("weighs")
OBJECTS = word("objects")
HIGH_WINS = word("high-wins")


def key(heading: str) -> str:
    folded = name_key(heading[:200])
    return folded if folded == "no." else re.sub(r"[-_.:?*()/]", "", folded)


def is_known(heading: str) -> bool:
    """Is this a heading for something other than one candidate's votes?"""
    folded = key(heading)
    return any(p.fullmatch(folded) for p in (WEIGHT, BOOKKEEPING, DETAIL, CANDIDATE))


def labels_voters(text: str) -> bool:
    """In the first column these head the voters, though elsewhere they may be candidates."""
    return key(text) in ("judge", "topic", "row") or bool(BOOKKEEPING.fullmatch(key(text)))


def is_heading(text: str) -> bool:
    return is_known(text) or labels_voters(text) or bool(_HEADS.search(text[:500]))


def is_question(text: str) -> bool:
    """Does this put a question or name a contest, and so is no part of a name?"""
    if "?" in text or "？" in text or re.fullmatch(r"[QV]\d+\w*", text):
        return True
    sentence = sum(map(str.islower, text.split())) > 1 and text[:1].isupper()
    return sentence or any(p.search(text) for p in (ASKS, ORDERED, POINTS, YOU))


def shared(texts: list[str]) -> str:
    """The words that all of these headings have, which are about the question."""
    split = [text[:300].replace("_", " ").split() for text in texts[:200]]
    common = set(split[0]).intersection(*split[1:]) if split[1:] else set()
    return " ".join(filter(common.__contains__, split[0]))


@attrs.frozen
class Heading:
    """`name` tells the column from the others of its `question`. `parts` are its header rows."""

    name: str
    question: str = ""
    parts: tuple[str, ...] = ()
