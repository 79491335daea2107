"""A worker's life: for each request in JSON, messages of progress and then an ending."""

import _thread
import json
import os
import queue
import shutil
import signal
import threading
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import sce_core as sce

from ..store import Store
from . import catalogue, explaining, exporting, planning, reading, results, saving
from .context import Context, Json
from .wording import boxes, worded

_TASKS: dict[str, Callable[[Context, Json], Json]] = {
    "catalogue": catalogue.catalogue,
    "ballots": reading.read_ballots,
    "roster": reading.read_roster,
    "save": saving.save,
    "work": saving.open_work,
    "result": results.read_result,
    "adopt": results.adopt,
    "solve": planning.solve,
    "edit": planning.edit,
    "export": exporting.export,
    "ties": explaining.ties,
    "why": explaining.why,
}


class _Channel:
    """The line to the server, which sends None to stop the present task."""

    def __init__(self, receive: Callable[[], str | None], root: Path) -> None:
        self._receive = receive
        self._root = root
        self.requests: queue.SimpleQueue[Json] = queue.SimpleQueue()
        self.stop_asked = self.stoppable = False
        signal.signal(signal.SIGINT, self._interrupt)
        threading.Thread(target=self._listen, daemon=True).start()

    def _interrupt(self, *_: object) -> None:
        if self.stoppable:
            raise KeyboardInterrupt

    def _listen(self) -> None:
        with suppress(EOFError):
            while True:
                if (request := self._receive()) is None:
                    self.stop_asked = True
                    _thread.interrupt_main()
                else:
                    self.requests.put(json.loads(request))
        # The server ends its workers itself, so it has been killed, and has left the uploads.
        shutil.rmtree(self._root, ignore_errors=True)
        os._exit(0)


def _run(context: Context, request: Json, channel: _Channel) -> Json:
    task = _TASKS.get(str(request.get("task")))
    if task is None:
        raise sce.InputError("There is no such task.")
    channel.stoppable = True
    try:
        if channel.stop_asked:
            raise KeyboardInterrupt
        return task(context, request)
    finally:
        channel.stoppable = False


def _refusal(error: sce.SceError) -> Json:
    draft = {"reading": reading.sheet(getattr(error, "reading", None))}
    if isinstance(error, sce.AmbiguityError):
        asked = error.ambiguity
        return {"ambiguity": asked.to_json() | {"question": worded(asked.question)}, **draft}
    culprit = getattr(error, "culprit", None)
    return {"error": worded(error), "boxes": boxes(error), "culprit": culprit, **draft}


def _ending(context: Context, request: Json, channel: _Channel) -> Json:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", sce.SceWarning)
        try:
            answer = _run(context, request, channel)
        except sce.SceError as error:
            return _refusal(error)
        except KeyboardInterrupt:
            return {"stopped": True}
        except Exception as error:
            traceback.print_exc()
            return {"error": f"That could not be done: {error!r}.", "spent": True}
    said = [worded(each.message) for each in caught if each.category is sce.SceWarning]
    return {"answer": {"warnings": list(dict.fromkeys(said)), **answer}}


def main(
    receive: Callable[[], str | None], send: Callable[[str], None], setup: dict[str, Any]
) -> None:
    root = Path(setup.pop("root"))
    home = setup.pop("home", None)
    channel = _Channel(receive, root)
    # The server has shown these already.
    with warnings.catch_warnings(action="ignore"):
        registry = sce.Registry(**setup)
    flags = [word for name in setup["disabled"] for word in ("--disable-plugin", name)]
    flags += [word for path in setup["files"] for word in ("--plugin", path)]
    context = Context(
        Store(root),
        registry,
        lambda news: send(json.dumps(news)),
        tuple(flags),
        home and Path(home),
    )
    while True:
        context.send(_ending(context, channel.requests.get(), channel))
