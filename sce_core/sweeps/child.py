"""The process that answers questions, one at a time."""

import functools
import pickle
import signal
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..api.solving import solve
from ..base.errors import InputError, RegimeError, SceError, SceWarning, TooLargeError
from ..base.memory import dedicate
from ..engine.posing import constraints_for
from ..engine.running.runner import has_stragglers
from ..io.reading import read_election, reading_options
from ..io.roster_file import read_roster
from ..model.elections.election import Election
from ..model.elections.roster import Roster
from ..model.rules.constraint import named_columns
from .manifest import Loaded
from .plan import NUMBERS, Ballots
from .rows import Row, failure

# How long an algorithm may run on after its time limit before this process is given up.
_PATIENCE = 3


def main(receive: Callable[[], Any], send: Callable[[object], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    dedicate()
    answerer = _Answerer()
    while True:
        send((answerer.answer(*receive()), answerer.fit()))


@contextmanager
def _noted(notes: list[str]) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always", SceWarning)
        try:
            yield
        finally:
            notes += dict.fromkeys(str(warning.message) for warning in heard)


@functools.lru_cache(maxsize=1)
def _loaded(manifest: bytes) -> Loaded:
    loaded: Loaded = pickle.loads(manifest).unpacked()
    return loaded


class _Answerer:
    def __init__(self) -> None:
        # A file's questions come together, so the last file is the only one worth keeping.
        self.last: tuple[Any, Election | SceError, list[str]] | None = None

    def answer(self, request: bytes, threads: int, memory: float) -> Row:
        notes: list[str] = []
        remarks: list[str] = []
        election = None
        try:
            manifest, question, ballots = pickle.loads(request)
            loaded = _loaded(manifest)
            remarks = loaded.remarks()
            rules = loaded.rules(question)
            election = self._election(question, ballots, loaded, notes)
            with _noted(notes):
                roster = _roster(question, election, rules["constraint"] + rules["wish"], loaded)
                result = solve(
                    election,
                    **{each.name: question.get(each.key) for each in NUMBERS},
                    **{key: question.get(key) for key in ("seats", "priority")},
                    time_limit=question["time_limit"],
                    **rules,
                    quality=question.get("asked_quality"),
                    roster=roster,
                    threads=threads,
                    memory_limit=memory,
                    registry=loaded.registry,
                )
            return result.to_json() | {"warnings": notes + remarks}
        except Exception as error:
            outside = election is not None and isinstance(error, RegimeError | TooLargeError)
            cause = str(error) if isinstance(error, SceError) else f"{error!r}."
            row = failure("skipped" if outside else "error", " ".join([cause, *remarks]))
            return row | {"warnings": notes, "digest": election.digest if election else ""}

    def _election(
        self, question: Row, ballots: Ballots, loaded: Loaded, notes: list[str]
    ) -> Election:
        if isinstance(ballots, Election):
            return ballots
        key = question["file"], question["file_digest"]
        if self.last is None or self.last[0] != key:
            self.last = None
            self.last = key, *_read(question, ballots, loaded)
        _, election, heard = self.last
        notes += heard
        if isinstance(election, SceError):
            raise election.with_traceback(None)
        return election

    def fit(self) -> bool:
        """Can this process take another question, with nothing left running to slow it?"""
        deadline = time.monotonic() + _PATIENCE
        while has_stragglers() and time.monotonic() < deadline:
            time.sleep(0.02)
        return not has_stragglers()


def _read(question: Row, data: bytes, loaded: Loaded) -> tuple[Election | SceError, list[str]]:
    notes: list[str] = []
    options = reading_options(question["reading"])[0]
    try:
        with _noted(notes), _copied(question["file"], data) as copy:
            return read_election(copy, registry=loaded.registry, **options), notes
    except SceError as error:
        return error, notes


def _roster(
    question: Row, election: Election, constraints: list[Any], loaded: Loaded
) -> Roster | None:
    given = loaded.manifest.roster
    registry = loaded.registry
    if not isinstance(given, bytes):
        return given
    columns = named_columns(constraints_for(constraints, registry))
    options = reading_options(question["reading"])[1]
    with _copied(question["roster_file"], given) as copy:
        return read_roster(copy, election, columns=columns, registry=registry, **options)


@contextmanager
def _copied(name: str, data: bytes) -> Iterator[Path]:
    """A file with these bytes. Errors and warnings about it give the user's own name for it."""
    notes: list[str] = []
    with tempfile.TemporaryDirectory(prefix="sce-") as folder:
        copy = Path(folder, Path(name).name)
        copy.write_bytes(data)
        try:
            with _noted(notes):
                yield copy
        except SceError as error:
            raise InputError(str(error).replace(str(copy), name)) from None
        finally:
            for note in notes:
                warnings.warn(note.replace(str(copy), name), SceWarning, stacklevel=1)
