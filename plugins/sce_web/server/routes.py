"""What the page may ask for: its own files, uploads, jobs and downloads."""

import asyncio
import json
from collections.abc import AsyncIterator
from pathlib import Path

import attrs
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, JSONResponse, Response
from starlette.routing import Mount, Route

import sce_core as sce

from ..store import MAX_KEPT, MAX_REQUEST, MAX_UPLOAD, Store, handle, plain_name
from .jobs import Jobs

# Said here, since a system's own table may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
}
_FOLDER = Path(__file__).parents[1] / "static"
_STATIC = {
    path.relative_to(_FOLDER).as_posix(): path
    for path in _FOLDER.rglob("*")
    if path.suffix in _TYPES
}


class _Json(JSONResponse):
    def render(self, content: object) -> bytes:
        # Escaped, even half a surrogate pair in a name can be sent.
        return json.dumps(content).encode()


async def _body(request: Request, most: int, refusal: str) -> AsyncIterator[bytes]:
    """The body, refused as soon as it is known to be too long."""
    if int(request.headers.get("content-length", 0)) > most:
        raise sce.TooLargeError(refusal)
    async for block in request.stream():
        most -= len(block)
        if most < 0:
            raise sce.TooLargeError(refusal)
        yield block


@attrs.frozen
class _Routes:
    store: Store
    jobs: Jobs

    async def static(self, request: Request) -> Response:
        path = _STATIC.get(request.path_params["name"] or "index.html")
        if path is None:
            return _Json({"error": "There is no such page."}, 404)
        return FileResponse(path, media_type=_TYPES[path.suffix])

    async def upload(self, request: Request) -> Response:
        name = plain_name(request.query_params.get("name", ""))
        most = MAX_UPLOAD
        refusal = f"{name} is past the limit of {MAX_UPLOAD // 10**6} MB."
        if (room := MAX_KEPT - self.store.used()) < most:
            most = room
            refusal = f"There is no room left for {name}. Start sce serve again."
        path = self.store.new(name)
        try:
            with path.open("xb") as file:
                async for block in _body(request, most, refusal):
                    file.write(block)
        except BaseException:
            path.unlink(missing_ok=True)
            path.parent.rmdir()
            raise
        return _Json(handle(path))

    async def download(self, request: Request) -> Response:
        path = self.store.find(request.path_params["token"])
        return FileResponse(path, filename=path.name, media_type="application/octet-stream")

    async def start(self, request: Request) -> Response:
        refusal = f"These rules are past the limit of {MAX_REQUEST // 10**6} MB."
        data = b"".join([block async for block in _body(request, MAX_REQUEST, refusal)])
        try:
            asked = json.loads(data)
        except (ValueError, RecursionError):
            asked = None
        if not isinstance(asked, dict):
            raise sce.InputError("A job is a JSON object.")
        return _Json({"job": self.jobs.start(asked)})

    async def watch(self, request: Request) -> Response:
        """The ending as soon as there is one, or else the progress after a quarter of a second."""
        job = self.jobs.find(request.path_params["token"])
        for _ in range(25):
            if job.ending is None:
                await asyncio.sleep(0.01)
        return _Json(job.state())

    async def stop(self, request: Request) -> Response:
        self.jobs.stop(self.jobs.find(request.path_params["token"]))
        return _Json({})


def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, OSError):
        return _Json({"error": f"This computer could not do that: {error.strerror}."}, 507)
    return _Json({"error": str(error)}, 413 if isinstance(error, sce.TooLargeError) else 400)


def application(key: str, store: Store, jobs: Jobs) -> Starlette:
    own = _Routes(store, jobs)
    routes = [
        Route("/files", own.upload, methods=["POST"]),
        Route("/files/{token}", own.download),
        Route("/jobs", own.start, methods=["POST"]),
        Route("/jobs/{token}", own.watch),
        Route("/jobs/{token}/stop", own.stop, methods=["POST"]),
        Route("/{name:path}", own.static),
    ]
    return Starlette(
        routes=[Mount(f"/{key}", routes=routes)],
        exception_handlers=dict.fromkeys([sce.SceError, OSError, ClientDisconnect], _refuse),
    )
