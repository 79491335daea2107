"""The Condorcet Election Format: `tags || A > B = C ^7 * 42`, under `#/Parameter: value` lines."""

import re

import attrs

from sce_core import Election, Source

from ..shared.tally import Tally, from_groups
from .lines import numbered, spelling

_VOTE = re.compile(r"([^^*]*+)(?:\^\s*+(\d{1,30})\s*+)?(?:\*\s*+(\d{1,30}))?")
_BLANK = ("/EMPTY_RANKING/", "/EMPTY/")
_SEVERAL = re.compile(r"[>*^][^;]*;.*(?:[>*^]|\|\|)")
_RESERVED = re.compile(r"[<>=;,#/*^]|\|\|")


@attrs.frozen
class _Vote:
    place: str
    groups: list[list[str]]
    weight: int
    times: int


def read(source: Source) -> Election:
    settings: dict[str, tuple[str, str]] = {}
    votes: list[_Vote] = []
    for number, text in numbered(source):
        place = f"line {number}"
        if text.startswith("#/"):
            key, _, value = text[2:].partition(":")
            key = " ".join(key.lower().split())
            if votes or key in settings:
                raise source.error("A parameter is given once, before the first vote.", place)
            settings[key] = value.strip(), place
        elif body := text.partition("#")[0].strip():
            # The format reserves the semicolon, and its reference library ends a vote with one.
            for part in filter(str.strip, body.split(";") if _SEVERAL.search(body) else [body]):
                *tags, ranking = part.split("||", 1)
                if tags and (mark := re.search("[>=;*^]", tags[0])):
                    fault = f"A tag cannot hold {mark[0]!r}. Give each vote a line."
                    raise source.error(fault, place)
                votes.append(_vote(source, ranking.strip(), place))
    ranked = {name: vote.place for vote in votes for tie in vote.groups for name in tie}
    names = _declared(source, *settings["candidates"]) if "candidates" in settings else list(ranked)
    columns = {name: column for column, name in enumerate(names)}
    if strangers := [name for name in ranked if name not in columns]:
        shown = ", ".join(map(repr, strangers[:5])) + ", …" * (len(strangers) > 5)
        source.warn(f"Not under #/Candidates, and so left out: {shown}.", ranked[strangers[0]])
    weighted = _switch(source, settings, "weight allowed", False)
    if not weighted and (heavy := [vote.place for vote in votes if vote.weight != 1]):
        source.warn("A ^weight counts only under `#/Weight Allowed: true`.", heavy[0])
    tally = Tally(source, "ranked", len(names))
    implicit = _switch(source, settings, "implicit ranking", True)
    for vote in votes:
        ballot = from_groups([columns[n] for n in tie if n in columns] for tie in vote.groups)
        if not implicit and len(ballot[0]) < len(names):
            message = "Implicit Ranking is false, but a score puts those left out of a ballot last."
            source.warn(message, vote.place)
            implicit = True
        tally.add(ballot, vote.times * (vote.weight if weighted else 1), vote.place)
    return tally.election({name: name for name in names}, "Condorcet rankings")


def _vote(source: Source, text: str, place: str) -> _Vote:
    if not (match := _VOTE.fullmatch(text)):
        raise source.error("Write a whole weight and then a count, as in `A > B ^7 * 8`.", place)
    ranking = match[1].strip()
    ties = [] if ranking in _BLANK else ranking.split(">")
    groups = [[spelling(name) for name in tie.split("=")] for tie in ties]
    _check(source, [name for tie in groups for name in tie], place)
    return _Vote(place, groups, int(match[2] or 1), int(match[3] or 1))


def _declared(source: Source, text: str, place: str) -> list[str]:
    names = [spelling(name) for name in text.split(";") if name.strip()]
    _check(source, names, place)
    return names


def _check(source: Source, names: list[str], place: str) -> None:
    if not all(names):
        raise source.error(f"A rank is empty. A blank ballot is {_BLANK[0]}.", place)
    if _RESERVED.search(" ".join(names)):
        name, mark = next((name, m[0]) for name in names if (m := _RESERVED.search(name)))
        raise source.error(f"{name[:60]!r} is not a name: the format reserves {mark!r}.", place)
    seen = set()
    for name in names:
        if name in seen:
            raise source.error(f"{name[:60]!r} is named twice. Keep one.", place)
        seen.add(name)


def _switch(source: Source, settings: dict[str, tuple[str, str]], key: str, usual: bool) -> bool:
    value, place = settings.get(key, (str(usual), ""))
    if value.lower() not in ("true", "false"):
        raise source.error(f"{key.title()} must be true or false, not {value[:60]!r}.", place)
    return value.lower() == "true"
