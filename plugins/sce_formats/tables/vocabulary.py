"""What headings and cells mean. Patterns are matched against a `name_key`."""

import re
import unicodedata
from fractions import Fraction

from sce_core import name_key

TICKS = frozenset("✓✔☑✅√")
YES = TICKS | {
    "x",
    "х",
    "ｘ",
    "☒",
    "y",
    "yes",
    "true",
    "checked",
    "selected",
    "approve",
    "approved",
}
YES |= {"ja", "oui", "sí", "si", "sim", "tak", "да", "wahr", "vrai", "verdadero", "waar", "○", "●"}
# A cross is a vote on a ballot paper, and a refusal beside ticks.
CROSSES = frozenset("✗✘✕✖×❌")
NOTHING = frozenset({"", "-", "–", "—", "n/a", "none", "(blank)", "nopreference", "abstain"})
NO = NOTHING | {"n", "no", "false", "unchecked", "notselected", "☐", "nein", "non", "não", "nie"}
NO |= {"nee", "нет", "falsch", "faux", "falso", "onwaar"}
MARKS = YES | NO | CROSSES

WEIGHT = re.compile(r"(voter|vote|ballot)?_?(weight|count)s?")
TOTAL = re.compile(r"(grand)?(totals?|sum|average|summe|gesamt):?")
CANDIDATE = re.compile(r"(candidate|nominee|alternative)s?(name)?")
# Never a candidate, whatever the cells hold.
BOOKKEEPING = re.compile(
    r"(voter|ballot|respondent|response|participant|reviewer|judge|user|member|student|topic|"
    r"submission|row)s?[-_]?(id|name|no\.?|number|#)?|id|#|no\.|nr\.?|index|unnamed:\d+|"
    r".*timestamp.*|(total)?(score|points)|" + TOTAL.pattern
)
# A candidate only if the cells hold votes: a club may well choose between e-mail and phone.
DETAIL = re.compile(
    r"(your|full|first|last|sur|user)?name|.*e-?mail.*|(tele)?phone(number)?|age|ipaddress|"
    r"(start|end|completion|lastmodified|submit|submission|recorded)?(time|date)|submitted(at|on)?|"
    r"(any)?(other)?(comment|note|remark)s?\??|feedback|zeitstempel|horodateur|marcatemporal"
)
# These three are matched against the heading itself, or Frank would be a ranking.
ASKS = re.compile(
    r"\b(choices?|choose|chosen|approv\w+|votes?|select\w*|picks?|prefer\w*|who|whose|which|rank)\b",
    re.IGNORECASE,
)
ADDRESSES_VOTER = re.compile(r"\b(me|my|you|your)\b|\?", re.IGNORECASE)
ORDERED = re.compile(r"\brank|\bin order\b|\border of\b|\bbest first\b", re.IGNORECASE)
STAMP = re.compile(r"[^@]+@[^@]+\.\w+$|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d")

_WORDS = [
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
]
_ORDINAL = rf"\d{{1,4}}(?:st|nd|rd|th|\.|e|er|º|ª)|{'|'.join(_WORDS)}"
_CHOICE = "choice|preference|pref|rank|pick|place|wahl|choix|opción|keuze"
_RANK_HEADING = re.compile(
    rf"\b({_ORDINAL}|\d{{1,4}})[ _-]*(?:{_CHOICE})\b|"
    rf"\b(?:{_CHOICE})[ _#-]*(?:no\.? ?)?(\d{{1,4}})\b(?! +[a-z])|(?:^|\[)({_ORDINAL})\]?$"
)
_NUMBER = re.compile(r"[-+]?[0-9]{1,15}(\.[0-9]{1,20})?([eE][-+][0-9]{2})?")


def tidy(name: str) -> str:
    """A name as it is shown."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def number(key: str) -> Fraction | None:
    return Fraction(key) if _NUMBER.fullmatch(key) else None


def place_in(text: str) -> int | None:
    """The number in "2nd choice", "Rank 2" or "Second"."""
    match = _RANK_HEADING.search(tidy(text[-200:]).casefold())
    if match is None:
        return None
    word = match[1] or match[2] or match[3]
    return _WORDS.index(word) + 1 if word in _WORDS else int(re.sub(r"\D", "", word))


def is_vote(text: str) -> bool:
    """Could this be a cell of a grid?"""
    key = name_key(text)
    return key in MARKS or bool(_NUMBER.fullmatch(key)) or (len(key) < 20 and bool(place_in(text)))


def is_heading(text: str) -> bool:
    key = name_key(text)
    known = any(pattern.fullmatch(key) for pattern in (WEIGHT, BOOKKEEPING, DETAIL, CANDIDATE))
    return known or bool(ASKS.search(text))
