"""Forms head each column of a question with the question and a name, as in "Who? [Ann]"."""

import re
from collections import defaultdict
from itertools import groupby

from . import headings, words
from .headings import Heading

# The stem and the name. A name in brackets may have brackets of its own.
_BRACKETS = re.compile(r"(.*?)\s*\[((?:[^\[\]]|\[[^\[\]]*\])+)\]")
_SURE = [
    re.compile(r"(.+?) ?(?:!!|>>) ?(.+)"),
    re.compile(r"(.+?) \(choice=(.+)\)"),
    re.compile(r"(Q\d+_.*?)->(.+)"),
    re.compile(r"Choice_\w+:(.+?):(?:Vote For \d+:)?([^:]+)(?::[^:]*)?"),
]
_NAME_FIRST = re.compile(r"([^:]+):([^:]+\?)")
# These stand in names too, so the stem must read like a question.
_LOOSE = [
    re.compile(r"(.+\?)[-–:./_ ]+\(([^()]+)\)"),
    re.compile(r"(.+?\?(?: \([^()]*\))?)[-–:./_ ]+(.+)"),
    re.compile(r"(.+?) [-–—|] (.+)"),
    re.compile(r"(.+?)(?:(?<!\d):|:(?!\d\d)) ?(.+)"),
    re.compile(r"(.+?) ?(?:/|_++) ?(\D.*)"),
    re.compile(r"(.+?)\.(\w.*)"),
    re.compile(r"(.+?) \(([^()]+)\)"),
]
_OFFICE_LAST = re.compile(r"(?P<name>.+?) (?:[(\[]|[-–] )(?P<stem>[^()\[\]]+)[)\]]?")
_UNIT = "scores?|points|pts|ratings?|rank(?:ing)?|votes?|approval|punkte|stimme|rang"
# Here no sign parts the question from the name, so its words must be beyond doubt.
_FRAMES = [
    re.compile(rf"(?P<stem>(?i:(?:your )?(?:{_UNIT})) (?:for|of|to|für)) (?P<name>[^a-z].*)"),
    re.compile(r"(?P<stem>(?:Do|Would) you(?: [a-z]+)+) (?P<name>[^a-z].*)\?"),
    re.compile(rf"(?P<name>.+?)[ _](?P<stem>{_UNIT}|\((?i:{_UNIT})\))"),
]


def of_ballots(found: list[Heading]) -> list[Heading]:
    """As `split`, and for "Score for Ann" or "Ann (Board)" where all the names are headed so."""
    found = split(found)
    plain = [
        n
        for n, heading in enumerate(found)
        if 0 < len(heading.name) < 300 and not heading.question
        if not headings.is_known(heading.name)
        and not headings.TRAIT.fullmatch(headings.key(heading.name))
    ]
    for pattern in (_OFFICE_LAST, *_FRAMES):
        matches: dict[int, re.Match[str]] = {}
        for n in plain:
            if match := pattern.fullmatch(found[n].name):
                matches[n] = match
            elif not found[n].name.endswith("?"):
                matches = {}
                break
        if _are_questions(list(matches.values()), contests=pattern is _OFFICE_LAST):
            for n, match in matches.items():
                found[n] = Heading(match["name"], match["stem"], (*found[n].parts, match[0]))
            break
    return found


def _are_questions(matches: list[re.Match[str]], contests: bool) -> bool:
    """Is it one question for all these headings, or one office for each run of them?"""
    runs = [(stem, len(list(run))) for stem, run in groupby(match["stem"] for match in matches)]
    if not runs or any(size < 2 for _, size in runs) or any(words.place_in(m[0]) for m in matches):
        return False
    if contests:
        return len(dict(runs)) == len(runs) > 1 and all(map(headings.OFFICE.search, dict(runs)))
    return len(runs) == 1


def split(found: list[Heading]) -> list[Heading]:
    """The headings, each parted into question and name where several share a question."""
    result = list(found)
    left = {
        n for n, heading in enumerate(found) if not heading.question and len(heading.name) < 1000
    }
    plain = sum(not headings.is_known(found[n].name) and bool(found[n].name) for n in left)
    marked = {n for n in left if re.search(r"[\[!>(?:/_.|]| [-–—] ", found[n].name)}
    for pattern in (_BRACKETS, *_SURE, _NAME_FIRST, *_LOOSE):
        groups: dict[str, dict[int, str]] = defaultdict(dict)
        for n in sorted(left & marked):
            if match := pattern.fullmatch(found[n].name):
                stem, name = match.group(2, 1) if pattern is _NAME_FIRST else match.group(1, 2)
                groups[stem][n] = name.strip()
        shared = {stem: names for stem, names in groups.items() if len(names) > 1}
        rest = plain - sum(map(len, groups.values()))
        asked = any(map(headings.is_question, shared))
        # A lone name under another question is a contest of its own.
        for stem, names in (groups if shared else {}).items():
            if len(names) == 1:
                taken = pattern in _SURE or (asked and headings.is_question(stem))
            elif pattern in _SURE or headings.is_question(stem) or _is_coded(found[min(names)]):
                taken = True
            elif pattern is _BRACKETS:
                # "Lee [north]" and "Lee [south]" among plain names are namesakes.
                taken = not stem or not _namesakes(stem, len(names), rest)
            else:
                taken = len(shared) == len(groups) > 1 and rest <= 0 and pattern in _LOOSE[2:5]
            if taken:
                for n, name in names.items():
                    name = re.sub(r"^Selected Choice -? ?(?=.)", "", name)
                    result[n] = Heading(name, stem or "?", (*found[n].parts, found[n].name))
                left -= names.keys()
    return result


def _namesakes(stem: str, sharing: int, others: int) -> bool:
    return others > 0 and (others >= sharing or (sharing == 2 and stem.istitle()))


def _is_coded(heading: Heading) -> bool:
    """Does a code such as Q1_2 stand over it? Then a tool made the heading."""
    return len(heading.parts) > 1 and bool(re.fullmatch(r"\w+_\d+", heading.parts[0]))
