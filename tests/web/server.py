"""A real `sce serve`, and a client that asks it what the page would."""

import http.client
import json
import os
import subprocess
import sys
from urllib.parse import quote, urlsplit

import psutil


class Server:
    """Its temporary files go to `folder`."""

    def __init__(self, folder, *options, command=(sys.executable, "-m", "sce_core"), env=None):
        self.folder = folder
        self.process = subprocess.Popen(
            [*command, "serve", *map(str, options)],
            stdout=subprocess.PIPE,
            text=True,
            cwd=folder,
            env={**(env or os.environ), "TMPDIR": str(folder)},
        )
        self.address = self.process.stdout.readline().strip()
        self.port, self.path = urlsplit(self.address).port, urlsplit(self.address).path

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate(timeout=30)

    @property
    def workers(self):
        return psutil.Process(self.process.pid).children()

    def request(self, path, body=None, headers=None):
        """A path that starts with a slash is sent without the key."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        path = path if path.startswith("/") else self.path + path
        connection.request("GET" if body is None else "POST", path, body, headers or {})
        reply = connection.getresponse()
        reply.data = reply.read()
        connection.close()
        return reply

    def json(self, path, body=None):
        return json.loads(self.request(path, body).data)

    def upload(self, name, data, **options):
        data = data.encode() if isinstance(data, str) else data
        return self.json(f"files?name={quote(name)}", data) | {"options": options}

    def start(self, task, **request):
        return self.json("jobs", json.dumps({"task": task, **request}).encode())["job"]

    def wait(self, job, until=lambda progress: False):
        while "progress" in (state := self.json(f"jobs/{job}")) and not until(state["progress"]):
            pass
        return state

    def ending(self, task, **request):
        return self.wait(self.start(task, **request))

    def answer(self, task, **request):
        ending = self.ending(task, **request)
        assert "answer" in ending, ending
        return ending["answer"]

    def download(self, file):
        return self.request(f"files/{file['token']}").data
