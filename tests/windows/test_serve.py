import json
import time
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import ProxyHandler, build_opener

import psutil


class Page:
    """Asks the server what the page would."""

    def __init__(self, address):
        self.address = address

    def fetch(self, path, body=None):
        with build_opener(ProxyHandler({})).open(self.address + path, body, timeout=600) as reply:
            return reply.read()

    def upload(self, name, data):
        return json.loads(self.fetch(f"files?name={quote(name)}", data))

    def start(self, task, **request):
        return json.loads(self.fetch("jobs", json.dumps({"task": task, **request}).encode()))["job"]

    def state(self, job):
        return json.loads(self.fetch(f"jobs/{job}"))

    def answer(self, job):
        deadline = time.monotonic() + 600
        while "progress" in (state := self.state(job)):
            assert time.monotonic() < deadline
        assert "answer" in state, state
        return state["answer"]


def test_a_visit_from_start_to_end(sce, large, folder, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(folder))
    server = sce("serve --no-browser --port 0 --plugin probes.py")
    page = Page(server.stdout.readline().strip())
    assert b"<html" in page.fetch("")
    taken = sce(f"serve --no-browser --port {urlsplit(page.address).port}").ends(2)
    assert "cannot be used" in taken.err
    assert "Unknown error" not in taken.err

    device = page.upload("con.csv", large.read_bytes())
    assert page.fetch(f"files/{device['token']}") == large.read_bytes()
    plan = page.answer(page.start("solve", ballots=device, rules={"size": 4, "terms": 4}))
    assert plan["status"] == "optimal"

    ballots = page.upload("moje głosy.csv", Path("głosy.csv").read_bytes())
    job = page.start(
        "solve", ballots=ballots, rules={"size": 1, "terms": 3, "algorithm": "waiting"}
    )
    server.until(lambda: page.state(job)["progress"].get("best"))
    page.fetch(f"jobs/{job}/stop", b"")
    plan = page.answer(job)
    assert (plan["status"], plan["interrupted"]) == ("feasible", True)

    file = page.answer(page.start("export", plan=plan["token"], format="xlsx"))
    Path(file["name"]).write_bytes(page.fetch(f"files/{file['token']}"))
    sce("check głosy.csv", file["name"]).ends()
    asked = {"ballots": ballots, "rules": {"size": 1, "terms": 1}}
    work = page.answer(
        page.start("save", name="moja praca.sce", document={}, asked=asked, needs=[])
    )
    Path(work["name"]).write_bytes(page.fetch(f"files/{work['token']}"))
    sce("solve", work["name"]).ends()

    workers = psutil.Process(server.pid).children()
    assert list(folder.glob("sce-serve-*"))
    server.press_ctrl_c()
    server.ends()
    assert not psutil.wait_procs(workers, timeout=60)[1]
    assert not list(folder.glob("sce-serve-*"))
