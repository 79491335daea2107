"""The server lets nobody else in, does nothing on a request's say-so, and leaves nothing."""

import asyncio
import json
import os
import re
import signal
import socket
import time
from types import SimpleNamespace

import psutil
import pytest

import sce_core as sce
from sce_core.model.files.source import MAX_BYTES
from sce_web import store
from sce_web.server import routes
from tests.plugin.kit import WORKSHOP, run
from tests.web.server import Server

RULES = {"size": 1, "terms": 2}


def uploads(server):
    return sorted(server.folder.glob("sce-serve-*/*/*"))


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.05)
    return False


def test_it_listens_on_the_loopback_address_alone(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", server.address)
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [s.laddr for s in sockets if s.status == "LISTEN"] == [("127.0.0.1", server.port)]
    (folder,) = server.folder.glob("sce-serve-*")
    assert folder.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("path", ["", "main.js", "files?name=a.csv", "jobs"])
def test_a_request_needs_the_key_and_our_own_host_and_origin(server, path):
    body = b"{}" if path.startswith(("files", "jobs")) else None
    own, before = f"127.0.0.1:{server.port}", uploads(server)
    for key in ("/", server.path[:-2] + "/", server.path[:-1] + "x/", "/%C3%A9/"):
        refused = server.request(key + path, body)
        assert refused.status == 403
        assert server.path.strip("/") not in f"{refused.data}{refused.headers}"
    strangers = [{"Host": h} for h in (f"other.invalid:{server.port}", "127.0.0.1", f"{own}0")]
    strangers += [{"Origin": o} for o in ("null", "http://other.invalid", f"http://{own}0")]
    assert {server.request(path, body, headers).status for headers in strangers} == {403}
    assert uploads(server) == before
    assert server.request(path, body, {"Origin": f"http://{own}"}).status == 200


@pytest.mark.parametrize("path", ["", "/", "missing", "files/0"])
def test_every_answer_has_the_strict_policy(server, path):
    headers = server.request(path).headers
    policy = headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert set(re.findall(r"(?<=[^;]) ([^ ;]+)", policy)) == {"'none'", "'self'", "'script'"}
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")


def test_a_request_names_no_path(server, tmp_path):
    saved = tmp_path / "saved.json"
    saved.write_text('{"committees": [["Amara"], ["Bruno"]]}')
    ballots = server.upload("votes.csv", WORKSHOP.read_bytes())
    for path in ("../store.py", "%2e%2e/store.py", "files/..", f"files/%2e%2e%2f{saved}"):
        assert server.request(path).status in (400, 404)
    for token in (str(tmp_path), "..", ".", "", None):
        assert "no longer here" in server.ending("ballots", source={"token": token})["error"]
    refused = server.ending("solve", ballots=ballots, rules=RULES, saved={"token": str(saved)})
    assert "no longer here" in refused["error"]
    plan = server.answer("solve", ballots=ballots, rules=RULES | {"keep": str(saved)})
    assert not plan["replanned"]
    for option in ("path", "registry", "plugin"):
        source = ballots | {"options": {option: str(saved)}}
        assert "no reading option" in server.ending("ballots", source=source)["error"]


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../up.csv", "up.csv"),
        ("C:\\x\\y.csv", "y.csv"),
        ("-", "file"),
        ("..", "file"),
        ("--plugin=a\0.csv", "plugin=a_.csv"),
        ("é" * 200 + ".csv", "é" * 78 + ".csv"),
    ],
    ids=range(6),
)
def test_an_upload_stays_in_its_own_folder(server, given, kept):
    stored = server.upload(given, "x")
    assert stored["name"] == kept
    assert (stored["token"], kept) in [path.parts[-2:] for path in uploads(server)]


def test_an_upload_is_never_code_or_a_page(server, tmp_path):
    stored = server.upload("csv.py", f"open({str(tmp_path / 'ran')!r}, 'w')", format="xlsx")
    assert "csv.py" in server.ending("ballots", source=stored)["error"]
    assert not (tmp_path / "ran").exists()
    page = server.upload("page.html", "<b>x</b>")
    headers = server.request(f"files/{page['token']}").headers
    assert headers["Content-Type"] == "application/octet-stream"
    assert headers["Content-Disposition"].startswith("attachment")


def test_an_upload_past_the_limit_is_refused_before_it_is_sent(server):
    assert store.MAX_UPLOAD == MAX_BYTES
    before = uploads(server)
    reply = server.request("files?name=big.csv", b"", {"Content-Length": str(MAX_BYTES + 1)})
    assert reply.status == 413
    assert json.loads(reply.data)["error"] == "big.csv is past the limit of 300 MB."
    assert uploads(server) == before


def test_an_upload_of_no_stated_length_is_counted(tmp_path, monkeypatch):
    async def stream():
        for _ in range(100):
            yield b"x" * 100

    request = SimpleNamespace(headers={}, query_params={"name": "a.csv"}, stream=stream)
    own = routes._Routes(store.Store(tmp_path), None)
    monkeypatch.setattr(routes, "MAX_KEPT", 15_000)
    asyncio.run(own.upload(request))
    with pytest.raises(sce.TooLargeError, match="no room left for a"):
        asyncio.run(own.upload(request))
    assert len(list(tmp_path.iterdir())) == 1


def test_a_request_that_is_no_job_is_refused(server):
    assert {server.request("jobs", body).status for body in (b"[1]", b"{", b"\xff")} == {400}
    assert server.request("jobs/unknown").status == 400
    assert "no such task" in server.ending("__import__")["error"]


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
@pytest.mark.usefixtures("default_signals")
def test_uploads_and_workers_are_gone_when_it_ends(tmp_path, name):
    with Server(tmp_path, "--no-browser") as server:
        server.upload("votes.csv", WORKSHOP.read_bytes())
        workers = server.workers
        assert uploads(server)
        assert workers
        server.process.send_signal(getattr(signal, name))
        assert server.process.wait(30) == (-9 if name == "SIGKILL" else 0)
    assert eventually(lambda: not any(tmp_path.iterdir()))
    assert eventually(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))


def test_it_opens_the_browser_on_the_port_that_is_asked_for(server, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}\n')
    browser.chmod(0o700)
    with Server(tmp_path, "--port", port, env=os.environ | {"BROWSER": str(browser)}) as second:
        assert second.port == port
        assert second.path != server.path
        assert eventually(lambda: opened.exists() and opened.read_text() == second.address + "\n")


def test_a_port_in_use_is_named(server, capsys):
    ran = run(capsys, "serve", "--no-browser", "--port", server.port)
    assert ran.code == 2
    assert f"Port {server.port} cannot be used" in ran.err
