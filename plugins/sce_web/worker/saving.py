"""Saving the work and opening it, for the page and for `sce solve WORK.sce`."""

import atexit
import hashlib
import shutil
import tempfile
import warnings
from pathlib import Path

import sce_core as sce

from .. import workfile
from ..store import Store, handle
from .context import Context, Json
from .question import keywords
from .reading import election_in


def _version(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def save(context: Context, request: Json) -> Json:
    """Save to the server's own work file if `home`, or else make one to download."""
    data = workfile.pack(request, context.store)
    home = context.home
    if not (home and request.get("home")):
        path = context.store.new(str(request["name"]))
        path.write_bytes(data)
        return handle(path)
    if home.exists() and _version(workfile.read(home)) != request.get("version"):
        raise sce.InputError(
            f"{home.name} has been changed since this tab opened it, so it is left as it is."
        )
    sce.write_file(home, data)
    return {"version": _version(data)}


def _lacking(work: workfile.Work, registry: sce.Registry) -> list[str]:
    """A sentence for each rule or format that is not here."""
    return [
        f"It uses {need['name']} from the plugin {need['plugin']}, which is not installed here."
        for need in work.needs
        if need["kind"] in ("scores", "aggregators", "constraints", "algorithms", "formats")
        and need["name"] not in getattr(registry, need["kind"])
    ]


def open_work(context: Context, request: Json) -> Json:
    """An upload, or with no `source` the server's own work file."""
    source = request.get("source")
    path = context.store.find(source["token"]) if source else context.home
    if path is None or not path.exists():
        return {"document": None}
    work = workfile.unpack(path.name, data := workfile.read(path))
    work.restore(context.store)
    lacking = _lacking(work, context.registry)
    return {"document": work.document, "lacking": lacking, "version": _version(data)}


def question_in(source: sce.Source, registry: sce.Registry) -> tuple[sce.Election, Json]:
    work = workfile.unpack(source.name, source.data)
    if lacking := _lacking(work, registry):
        raise source.error(" ".join(lacking))
    # The readers take paths, and a schedule that is kept is read only when the search begins.
    store = Store(Path(tempfile.mkdtemp(prefix="sce-work-")))
    atexit.register(shutil.rmtree, store.root, ignore_errors=True)
    work.restore(store)
    context = Context(store, registry, lambda _: None)
    try:
        with warnings.catch_warnings(action="ignore"):
            return election_in(context, work.asked["ballots"]), keywords(store, work.asked)
    except sce.SceError:
        raise
    except workfile.MALFORMED:
        raise source.error("It is damaged: its question cannot be read.") from None
