"""What the text in a cell says. A word that is not listed here is asked about, never guessed."""

import functools
import re
import unicodedata
from collections.abc import Collection
from fractions import Fraction
from itertools import takewhile
from operator import eq
from typing import Literal

from sce_core import name_key

from .vocabulary import PATTERNS, WORDS, cell, either, keys, word

# "none" is no answer. A cross or a ring is a vote on its own, and a refusal beside a tick.
Kind = Literal["yes", "no", "none", "maybe", "cross", "ring", "number", "place", "stamp", "text"]

TICKS = keys("ticks")
EXES = keys("exes")
_YES = keys("ticks", "yes")
_NO = keys("no") | {no + yes for no in keys("not") for yes in _YES if yes[2:]}
_AROUND = (("", ""), ("(", ")"), ("[", "]"), ("<", ">"), ("-", "-"), ("--", "--"))
NOTHING = {"", *(f"{a}{key}{b}" for key in keys("nothing") for a, b in _AROUND)}
_MISSING = WORDS["missing"]
NO_CANDIDATE = cell("no-candidate")
DENIAL = cell("denial")
STAND_IN = cell("stand-in")
UNSURE = keys("unsure")
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(keys("crosses"), "cross"),
    **dict.fromkeys(keys("rings"), "ring"),
    **dict.fromkeys(_YES, "yes"),
    **dict.fromkeys(_NO, "no"),
    **dict.fromkeys(NOTHING, "none"),
    **dict.fromkeys(keys("maybe"), "maybe"),
}

_STAMP = re.compile(
    r"[^@]{1,99}@[^@]{1,99}\.\w+$|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?:\d\d|[a-z]{3,9}\.?\d\d?,20\d\d"
)
ERROR = re.compile(r"#ERROR|#[A-Z/0]+[!?A]")
FAULTY = "is an error or an uncomputed formula. Open the workbook, mend it and save it again."
NUMBER = re.compile(r"[-+]?[0-9]{1,15}(\.[0-9]{1,20})?([eE][-+][0-9]{2})?")
_LABELLED = re.compile(
    r"(\d{1,3}) ?[-–=:( ] ?([^\d,;()]{2,40})\)?|([^\d,;()]{2,40}) ?[-–=(] ?(\d{1,3})\)?"
)
_FIGURE = re.compile(r"(?:[^\W\d]{2,20} )?([0-9]{1,9}(?:[.,][0-9]{1,9})?)(?: ?%| ?/ ?[0-9]{1,3})?")
_WORST = word("worst")
_BEST = word("best")
_UNIT = re.compile(r"stars?|points?|pts|punkte?", re.IGNORECASE)

_ORDINAL = rf"\d{{1,4}}(?:st|nd|rd|th|\.|e|er|ère|ème|º|ª|°)|{either('ordinals')}"
_CHOICE = either("choice")
PLACE = re.compile(
    rf"\b({_ORDINAL}|\d{{1,4}})[ _-]*(?:{_CHOICE})\b|"
    rf"(?<![^\W_])(?:{_CHOICE})[ _#.-]*(?:no\.? ?)?(\d{{1,4}})\b(?! +(?!of \d)[a-z])|"
    rf"(?:^|\[|- )({_ORDINAL})(?: \([^()]*\))?\]?$|"
    r"^(?:#(?=\d+$)|第?(?=\d+(?:希望|志望|志愿|位|순위|지망)))(\d{1,4})"
)
_SCALES = [list(map(name_key, scale)) for scale in WORDS["scales"]]


def tidy(name: str) -> str:
    """A name as it is shown."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def place_in(text: str) -> int | None:
    """The number in "2nd choice", "Rank 2" or "Second"."""
    match = PLACE.search(tidy(text[-200:]).lower())
    if match is None:
        return None
    found = next(filter(None, match.groups()))
    spelt = (n for n, forms in enumerate(PATTERNS["ordinals"], 1) if re.fullmatch(forms, found))
    return next(spelt, None) or int(re.sub(r"\D", "", found))


def number(text: str) -> Fraction | None:
    """The number in a cell, which may have a label, as in "1 (best)"."""
    if NUMBER.fullmatch(key := name_key(text)):
        return Fraction(key)
    if key and len(key) < 11 and set(key) <= set("★⭐☆"):
        return Fraction(len(key) - key.count("☆"))
    match = _LABELLED.fullmatch(tidy(text))
    return Fraction(int(match[1] or match[4])) if match else None


def figure(text: str) -> Fraction | None:
    """The number in a cell that is said to hold one, as in "40%", "4,5", "4/5" or "Level 4"."""
    match = _FIGURE.fullmatch(text)
    return Fraction(match[1].replace(",", ".")) if match else number(text)


def extreme(label: str) -> Literal["best", "worst"] | None:
    return "worst" if _WORST.search(label) else "best" if _BEST.search(label) else None


def end_of_scale(text: str) -> Literal["best", "worst", "more"] | None:
    """What the label of a number says of it. "more" is a unit, of which more is better."""
    if text[:1] in "★⭐☆":
        return "more"
    match = _LABELLED.fullmatch(tidy(text))
    label = (match[2] or match[3]).strip() if match else ""
    if _UNIT.fullmatch(label):
        return "more"
    return extreme(label)


def graded(texts: Collection[str]) -> list[str]:
    """These words from the best to the worst, if they are three or more steps of one scale."""
    for scale in _SCALES if 2 < len(texts) < 30 else ():
        if all(name_key(text) in scale for text in texts):
            return sorted(texts, key=lambda text: scale.index(name_key(text)))
    return []


def is_slip(typed: str, meant: str) -> bool:
    """Is one letter wrong, missing, added or swapped? Numbers and initials tell names apart."""
    a, b = name_key(typed[:99]), name_key(meant[:99])
    start = _in_common(a, b)
    end = _in_common(a[start:][::-1], b[start:][::-1])
    ours, theirs = a[start : len(a) - end], b[start : len(b) - end]
    near = max(len(ours), len(theirs)) < 2 or (len(ours) == 2 and ours == theirs[::-1])
    lettered = not end and len(meant.split()[-1]) < 2
    return near and start > 0 and len(b) > 2 and not (lettered or re.search(r"\d", ours + theirs))


def _in_common(a: str, b: str) -> int:
    return sum(1 for _ in takewhile(bool, map(eq, a, b)))


def is_phrase(text: str) -> bool:
    """Is a later word in small letters, as hardly any is in a person's name?"""
    return text[:1].isupper() and text.split()[-1].islower() and " " in text


def is_nothing(text: str) -> bool:
    return text in _MISSING or name_key(text) in NOTHING


def is_anonymous(text: str) -> bool:
    return is_nothing(text) or name_key(text).startswith(("anonym", "anónim", "anoniem"))


@functools.lru_cache(maxsize=2**15)
def kind(text: str) -> Kind:
    if len(text) > 200:
        return "text"
    key = name_key(text).rstrip("🏻🏼🏽🏾🏿")
    if key in _KINDS:
        return _KINDS[key]
    if text in _MISSING:
        return "none"
    if NUMBER.fullmatch(key):
        return "number"
    if _STAMP.match(key):
        return "stamp"
    # "✅ Yes" and "No." say no more than the word.
    if len(bare := key.strip("✓✔✅❌✗✘👍👎.!")) > 1 and bare in _KINDS:
        return _KINDS[bare]
    if len(key.partition("(")[0]) < 20 and place_in(text):
        return "place"
    return "number" if end_of_scale(text) and number(text) is not None else "text"


def is_vote(text: str) -> bool:
    """Could this be a cell of a grid?"""
    return kind(text) not in ("text", "stamp")


def is_mark(text: str) -> bool:
    return is_vote(text) and kind(text) not in ("number", "place")
