"""Ten students run lesson 00 at once on a real JupyterHub, configured as docs/hosting.md says.

First: pip install jupyterhub configurable-http-proxy. Everything stays on loopback, in a temporary folder.
"""

from __future__ import annotations

import asyncio
import json
import os
import re
import secrets
import socket
import subprocess
import sys
import sysconfig
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import psutil
from tornado.httpclient import AsyncHTTPClient, HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from ldrn_lab.course.running import WIDGET

STUDENTS = [f"student{n}" for n in range(10)]
LESSON = "api/contents/ldrn-lessons/00-tour.ipynb"
TOKEN = secrets.token_hex(16)
HEADERS = {"Authorization": f"token {TOKEN}"}
# What a real hub gets from its institution: accounts, addresses and a way to start servers.
LOCAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{0}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{1}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{2}"
c.JupyterHub.authenticator_class = "null"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.args = ["--allow-root"]
c.Spawner.env_keep = ["PATH"]
c.JupyterHub.services = [{{"name": "teacher", "api_token": {token!r}}}]
c.JupyterHub.load_roles = [{{"name": "teacher", "services": ["teacher"], "scopes": {scopes!r}}}]
"""


class Hub:
    def __init__(self, port: int) -> None:
        self.host = f"127.0.0.1:{port}"

    async def call(self, path: str, method: str = "GET", body: object = None) -> Any:
        data = json.dumps(body or {}) if method in ("POST", "PUT") else None
        reply = await AsyncHTTPClient().fetch(
            f"http://{self.host}/{path}", method=method, headers=HEADERS, body=data, request_timeout=300
        )
        return json.loads(reply.body or "null")

    async def until(self, student: str, running: bool) -> None:
        for _ in range(1500):
            server = (await self.call(f"hub/api/users/{student}"))["servers"].get("")
            if running and server and server["ready"]:
                return
            if not running and not server:
                return
            await asyncio.sleep(0.2)
        raise TimeoutError(f"{student}'s server did not {'start' if running else 'stop'}.")

    async def start(self, student: str) -> None:
        await self.call(f"hub/api/users/{student}/server", "POST")
        await self.until(student, True)

    async def attend(self, student: str) -> tuple[float, float]:
        """The seconds until the server is up, and then until the lesson's workbench is live."""
        start = time.perf_counter()
        await self.call(f"hub/api/users/{student}", "POST")
        await self.start(student)
        up = time.perf_counter()
        cells = (await self.call(f"user/{student}/{LESSON}"))["content"]["cells"]
        kernel = await self.call(f"user/{student}/api/kernels", "POST")
        address = f"ws://{self.host}/user/{student}/api/kernels/{kernel['id']}/channels"
        channel = await websocket_connect(HTTPRequest(address, headers=HEADERS, request_timeout=300))
        header = {"msg_id": "lesson", "msg_type": "execute_request", "session": student, "version": "5.3"}
        content = {
            "code": "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code"),
            "silent": False,
        }
        request = {
            "header": header,
            "parent_header": {},
            "metadata": {},
            "content": content,
            "channel": "shell",
        }
        await channel.write_message(json.dumps(request))
        while True:
            message = json.loads(await channel.read_message() or "")
            assert message["msg_type"] != "error", message["content"]
            if WIDGET in message["content"].get("data", {}):
                break
        channel.close()
        return up - start, time.perf_counter() - up

    async def keeps_edits(self, student: str) -> bool:
        lesson = await self.call(f"user/{student}/{LESSON}")
        lesson["content"]["cells"][0]["source"] = "my notes"
        await self.call(f"user/{student}/{LESSON}", "PUT", lesson)
        await self.call(f"hub/api/users/{student}/server", "DELETE")
        await self.until(student, False)
        await self.start(student)
        lesson = await self.call(f"user/{student}/{LESSON}")
        first_cell: str = lesson["content"]["cells"][0]["source"]
        return first_cell == "my notes"


async def measure(hub: Hub, process: psutil.Process) -> None:
    def megabytes() -> float:  # shared pages are split between the processes that share them
        return sum(each.memory_full_info().pss for each in [process, *process.children(recursive=True)]) / 1e6

    for _ in range(120):
        try:
            await hub.call("hub/api/users")
            break
        except (OSError, HTTPClientError):
            await asyncio.sleep(0.5)
    empty = megabytes()
    up, live = zip(*await asyncio.gather(*map(hub.attend, STUDENTS)), strict=True)
    each = (megabytes() - empty) / len(STUDENTS)
    print(
        f"{len(STUDENTS)} at once on {os.cpu_count()} cores. The hub: {empty:.0f} MB. Each student: "
        f"{each:.0f} MB."
    )
    print(f"Server up: median {median(up):.0f} s, slowest {max(up):.0f} s.")
    print(f"Lesson 00 run: median {median(live):.0f} s, slowest {max(live):.0f} s.")
    print("One more, alone: server up in {:.1f} s, lesson run in {:.1f} s.".format(*await hub.attend("late")))
    assert await hub.keeps_edits(STUDENTS[0])
    print("An edited lesson survived a restart.")


def main() -> None:
    documented = re.findall(
        r"(?s)```python\n(.*?)```", (Path(__file__).parents[1] / "docs/hosting.md").read_text("utf-8")
    )[0]
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    with TemporaryDirectory() as folder, Path(folder, "log").open("w") as log:
        scopes = ["admin:users", "admin:servers", "access:servers"]
        local = LOCAL.format(*ports, homes=folder + "/{username}", token=TOKEN, scopes=scopes)
        Path(folder, "jupyterhub_config.py").write_text(documented + local)
        with subprocess.Popen(
            [sys.executable, "-m", "jupyterhub"], cwd=folder, stdout=log, stderr=log
        ) as process:
            try:
                asyncio.run(measure(Hub(ports[0]), psutil.Process(process.pid)))
            except Exception:
                print(Path(log.name).read_text()[-4000:], file=sys.stderr)
                raise
            finally:
                process.terminate()


if __name__ == "__main__":
    main()
