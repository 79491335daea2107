"""Who may come in, and what a browser may do with the answer."""

import secrets

import attrs
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_POLICY = (
    "default-src 'none'",
    *(f"{kind}-src 'self'" for kind in ("script", "style", "img", "connect")),
    *(f"{kind} 'none'" for kind in ("base-uri", "form-action", "frame-ancestors", "trusted-types")),
    # With no trusted type, no string can ever be parsed as markup.
    "require-trusted-types-for 'script'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = "This page is private. Open the whole address that `sce serve` printed.\n"


@attrs.frozen
class Guard:
    """Refuses a request before its body is read.

    The key is the first part of the path. A cookie would be sent to every port of this host.
    """

    app: ASGIApp
    port: int
    key: str

    def admits(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host = "127.0.0.1" + f":{self.port}" * (self.port != 80)
        given = scope["path"].removeprefix("/").partition("/")[0]
        return (
            headers.getlist("host") == [host]
            and headers.getlist("origin") in ([], [f"http://{host}"])
            and secrets.compare_digest(given.encode(errors="replace"), self.key.encode())
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self.app if self.admits(scope) else PlainTextResponse(_REFUSAL, 403)
        await app(scope, receive, send_guarded)
