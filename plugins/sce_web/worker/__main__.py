"""A worker's life: requests on standard input, messages on standard output, a line each."""

import _thread
import json
import os
import queue
import shutil
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import sce_core as sce

from ..store import Store
from . import catalogue, explaining, planning, reading
from .context import Context, Json

_TASKS: dict[str, Callable[[Context, Json], Json]] = {
    "catalogue": catalogue.catalogue,
    "ballots": reading.read_ballots,
    "roster": reading.read_roster,
    "solve": planning.solve,
    "edit": planning.edit,
    "export": planning.export,
    "command": planning.command,
    "ties": explaining.ties,
    "why": explaining.why,
}


class _Channel:
    """The pipes to the server, moved to where no plugin's `print` or `input` can reach them."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self.requests: queue.SimpleQueue[Json] = queue.SimpleQueue()
        self.stop_asked = self.stoppable = False
        signal.signal(signal.SIGINT, self._interrupt)
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, message: Json) -> None:
        self._outgoing.write(json.dumps(message).encode() + b"\n")
        self._outgoing.flush()

    def _interrupt(self, *_: object) -> None:
        if self.stoppable:
            raise KeyboardInterrupt

    def _listen(self) -> None:
        for line in self._incoming:
            if (message := json.loads(line)) == "stop":
                self.stop_asked = True
                _thread.interrupt_main()
            else:
                self.requests.put(message)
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


def _ending(context: Context, request: Json, channel: _Channel) -> Json:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", sce.SceWarning)
        try:
            answer = _run(context, request, channel)
        except sce.AmbiguityError as error:
            return {"ambiguity": error.ambiguity.to_json()}
        except sce.SceError as error:
            return {"error": str(error)}
        except KeyboardInterrupt:
            return {"stopped": True}
        except Exception as error:
            traceback.print_exc()
            return {"error": f"That could not be done: {error!r}.", "spent": True}
    said = [str(each.message) for each in caught if each.category is sce.SceWarning]
    return {"answer": {"warnings": list(dict.fromkeys(said)), **answer}}


def main(setup: dict[str, Any]) -> None:
    root = Path(setup.pop("root"))
    channel = _Channel(root)
    # The server has shown these already.
    with warnings.catch_warnings(action="ignore"):
        registry = sce.Registry(**setup)
    flags = [word for name in setup["disabled"] for word in ("--disable-plugin", name)]
    flags += [word for path in setup["files"] for word in ("--plugin", path)]
    context = Context(Store(root), registry, tuple(flags), channel.send)
    while True:
        channel.send(_ending(context, channel.requests.get(), channel))


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
