"""Seeded elections from prefsampling, and the real ones of a folder."""

import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from prefsampling import approval, ordinal
from prefsampling.core.euclidean import EuclideanSpace

import sce_core as sce

SQUARE = (2, EuclideanSpace.UNIFORM_CUBE, EuclideanSpace.UNIFORM_CUBE)

RANKINGS: dict[str, Callable[[int, int, int], Any]] = {
    "impartial": lambda n, m, seed: ordinal.impartial(n, m, seed=seed),
    "mallows": lambda n, m, seed: ordinal.norm_mallows(n, m, 0.75, seed=seed),
    "urn": lambda n, m, seed: ordinal.urn(n, m, 0.1, seed=seed),
    "euclidean": lambda n, m, seed: ordinal.euclidean(n, m, *SQUARE, seed=seed),
}
APPROVALS: dict[str, Callable[[int, int, int], Any]] = {
    "impartial-approval": lambda n, m, seed: approval.impartial(n, m, _share(m), seed=seed),
    "resampling": lambda n, m, seed: approval.resampling(n, m, 0.75, _share(m), seed=seed),
}


def _share(m: int) -> float:
    """A ballot approves a quarter of the candidates, or six of many."""
    return min(0.25, 6 / m)


def sample(model: str, m: int, voters: int, seed: int) -> dict[str, sce.Election]:
    """One election under the name that its rows get."""
    build = sce.Election.from_rankings if model in RANKINGS else sce.Election.from_approvals
    ballots = (RANKINGS | APPROVALS)[model](voters, m, seed)
    return {f"{model}-m{m}-n{voters}-{seed}": build(ballots, range(m))}


@cache
def real(folder: Path | None) -> tuple[dict[str, sce.Election], list[str]]:
    """The distinct elections in a folder, and the names of the files that could not be read."""
    formats = sce.Registry().formats.values()
    kinds = {extension for each in formats if each.read for extension in each.extensions}
    found: dict[str, tuple[str, sce.Election]] = {}
    unread = []
    for path in sorted(folder.rglob("*")) if folder else []:
        if folder and path.is_file() and path.suffix.lower() in kinds:
            name = path.relative_to(folder).as_posix()
            try:
                with warnings.catch_warnings(action="ignore"):
                    election = sce.read_election(path)
                found.setdefault(election.digest, (name, election))
            except sce.SceError:
                unread.append(name)
    return dict(found.values()), unread
