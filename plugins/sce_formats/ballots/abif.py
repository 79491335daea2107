"""ABIF, the Aggregated Ballot Information Format: `27: A/5 > B/2 = [Cy Lee]/2`."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby, pairwise

import attrs

from sce_core import Election, Source

from ..shared.tally import Tally, compare, from_groups
from ..shared.weights import parse_weight
from .lines import numbered, spelling

_NAME = r'\[[^\]]*+\]|"(?:[^"\\]|\\.)*+"|[^\[\]"<>=,;/*:#{}]++'
_ENTRY = re.compile(rf"\s*+({_NAME})\s*+(?:[/*]\s*+(-?\d{{1,15}}(?:\.\d{{1,15}})?)\s*+)?([>=,]?)")
_DECLARATION = re.compile(rf"=\s*+({_NAME})\s*+:\s*+({_NAME})\s*+(?:#.*)?")
_BALLOT = re.compile(r"(\d[\d.,]*+)\s*+:(.*)")
# A comment, or the extended data of a ballot.
_END = re.compile(r"\s*+(?::\s*+\{.*\}\s*+)?(?:#.*)?")
_SETTING = re.compile(r'[{,]\s*+"?(\w++)"?\s*+:\s*+("(?:[^"\\]|\\.)*+"|[^,}]*+)')
_APPROVAL = ("approval", "choose_many", "choose_one", "plurality")
_RANKED = ("ranked", "ordinal")


@attrs.frozen
class _Line:
    """A ballot: its candidates, their ratings, and the marks between them."""

    place: str
    count: str
    keys: list[str]
    ratings: list[Fraction]
    marks: str


def read(source: Source) -> Election:
    names: dict[str, str] = {}
    settings: dict[str, str] = {}
    bodies = []
    for number, text in numbered(source):
        place = f"line {number}"
        if ballot := _BALLOT.fullmatch(text):
            bodies.append((place, ballot[1], ballot[2]))
        elif declared := _DECLARATION.fullmatch(text):
            key, name = map(_plain, declared.groups())
            if names.setdefault(key, name) != name:
                raise source.error(f"{key!r} is declared twice. Give each a token.", place)
        elif text.startswith("{"):
            settings |= {key.lower(): _plain(value) for key, value in _SETTING.findall(text)}
        elif not text.startswith("#"):
            raise source.error(
                f"{text[:60]!r} is not a ballot such as `3: A>B`, a candidate such as "
                "`=A:[Ann Lee]`, {metadata} or a # comment.",
                place,
            )
    lines = [_line(source, *body) for body in bodies]
    columns = _columns(source, names, lines)
    kind = source.arguments.get("kind") or _kind(settings, lines)
    tally = Tally(source, "ranked" if kind == "ranked" else "approval", len(names))
    rated = any(line.ratings for line in lines) and all(x.ratings or not x.keys for x in lines)
    for line in lines:
        groups = _ranking(source, line) if kind == "ranked" else [_approved(source, line)]
        weight = parse_weight(source, line.count, line.place)
        order = from_groups([columns[key] for key in keys] for keys in groups)
        ratings = tuple(zip(map(columns.__getitem__, line.keys), line.ratings, strict=False))
        tally.add(order, weight, line.place, ratings if rated else None)
    notes = []
    if any(line.ratings for line in lines):
        ranked = f"The ratings rank. {source.flag('kind')} approval approves those above 0."
        notes.append(ranked if kind == "ranked" else "A rating above 0 approves.")
        notes += ["The scores rating and rating-cc count their amounts."] * rated
    if claimed := settings.get("ballotcount"):
        compare(source, claimed, tally.voters, "voters")
    what = "ABIF rankings" if kind == "ranked" else "ABIF approvals"
    return tally.election(names, what, notes, settings.get("title", ""))


def _plain(token: str) -> str:
    token = token.strip()
    if token.startswith('"'):
        return spelling(re.sub(r'\\(["\\])', r"\1", token[1:-1]))
    return spelling(token[1:-1] if token.startswith("[") else token)


def _line(source: Source, place: str, count: str, body: str) -> _Line:
    keys = []
    ratings = []
    at = 0
    marks: list[str] = []
    while (not marks or marks[-1]) and (entry := _ENTRY.match(body, at)):
        keys.append(_plain(entry[1]))
        ratings += [Fraction(entry[2])] if entry[2] else []
        marks.append(entry[3])
        at = entry.end()
    if not _END.fullmatch(body, at) or not all(keys) or (marks and marks[-1]):
        raise source.error(
            f"This ballot breaks off at {body[at : at + 30].strip() or body[-30:]!r}. Write as in "
            "`3: A > B = [Cy Lee]` or `3: A/5, B/2`.",
            place,
        )
    if 0 < len(ratings) < len(keys) and "," in marks:
        raise source.error("Only some candidates on this ballot have a rating.", place)
    return _Line(place, count, keys, ratings if len(ratings) == len(keys) else [], "".join(marks))


def _columns(source: Source, names: dict[str, str], lines: list[_Line]) -> dict[str, int]:
    """The column of each token. Those that were not declared are added to `names`."""
    columns = {key: column for column, key in enumerate(names)}
    by_name: dict[str, list[str]] = {}
    for key, name in names.items():
        by_name.setdefault(name, []).append(key)
    warn = bool(names)
    for line in lines:
        for key in (key for key in line.keys if key not in columns):
            if len(meant := by_name.get(key, [])) > 1:
                raise source.error(f"Two candidates are called {key!r}. Use a token.", line.place)
            columns[key] = columns[meant[0]] if meant else len(names)
            if not meant:
                names[key] = key
                source.check_size(len(names), place=line.place)
                if warn:
                    source.warn(f"{key!r} is not declared, and counts as a candidate.", line.place)
                warn = False
    return columns


def _kind(settings: dict[str, str], lines: list[_Line]) -> str:
    declared = settings.get("ballot_type", "").lower()
    if declared in (*_APPROVAL, *_RANKED):
        return "ranked" if declared in _RANKED else "approval"
    # The format writes approvals as one tie, or as ratings of 1 and 0.
    marked = (set(x.ratings) <= {0, 1} if x.ratings else ">" not in x.marks for x in lines)
    return "approval" if all(marked) else "ranked"


def _approved(source: Source, line: _Line) -> list[str]:
    if line.ratings:
        return [key for key, rating in zip(line.keys, line.ratings, strict=True) if rating > 0]
    groups = _ranking(source, line)
    if len(groups) > 2:
        raise source.error(
            f"This is a ranking, not an approval ballot. Give {source.flag('kind')} ranked, and "
            f"{source.flag('approve_top')} N for approvals.",
            line.place,
        )
    return groups[0] if groups else []


def _ranking(source: Source, line: _Line) -> list[list[str]]:
    if line.ratings and ("," in line.marks or not line.marks):
        return list(_by_rating(line))
    for mark, (left, right) in zip(line.marks, pairwise(line.ratings), strict=False):
        if left < right or (mark == "=" and left != right):
            ratings = f"{float(left):g} and {float(right):g}"
            fault = f"The ratings {ratings} contradict the {mark!r} between them."
            raise source.error(fault, line.place)
    if line.ratings and len(set(line.ratings)) > line.marks.count(">"):
        return list(_by_rating(line))
    groups = [line.keys[:1]] if line.keys else []
    for mark, key in zip(line.marks, line.keys[1:], strict=True):
        if mark == ">":
            groups.append([])
        groups[-1].append(key)
    return groups


def _by_rating(line: _Line) -> Iterator[list[str]]:
    rated = sorted(zip(line.ratings, line.keys, strict=True), reverse=True)
    # A lowest rating of 0 is no better than being left out.
    for rating, group in groupby(rated, key=lambda pair: pair[0]):
        if rating != 0 or rated[-1][0] < 0:
            yield [key for _, key in group]
