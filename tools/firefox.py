"""A real Firefox, driven by WebDriver BiDi. Playwright can drive only a build of its own."""

from __future__ import annotations

import itertools
import json
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from websockets.sync.client import ClientConnection, connect

from .browser import AT_REST

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
TIMEOUT = 120  # seconds
OFFLINE = 'user_pref("network.dns.disabled", true);\nuser_pref("network.proxy.type", 0);\n'


class Tab:
    def __init__(self, connection: ClientConnection) -> None:
        self._connection = connection
        self._numbers = itertools.count()
        self._call("session.new", capabilities={})
        self._context = self._call("browsingContext.create", type="tab")["context"]

    def goto(self, address: str) -> None:
        self._call("browsingContext.navigate", context=self._context, url=address, wait="complete")

    def until(self, expression: str) -> Any:
        """Wait until some JavaScript gives a true value, and give that in BiDi's form."""
        script = f"""new Promise(done => {{
            const look = () => {{ const value = {expression}; value ? done(value) : setTimeout(look, 100); }};
            look();
        }})"""
        target = {"context": self._context}
        return self._call("script.evaluate", expression=script, target=target, awaitPromise=True)["result"]

    def click(self, selector: str) -> None:
        """Click with the mouse, as a user does."""
        element = f"document.querySelector({json.dumps(selector)})"
        found = self.until(f"({element}?.scrollIntoView({{block: 'center'}}), {element})")
        self.until(f"({AT_REST})({element}).then(() => true)")  # a click on something that moves can be lost
        origin = {"type": "element", "element": {"sharedId": found["sharedId"]}}
        moves = [
            {"type": "pointerMove", "x": 0, "y": 0, "origin": origin},
            {"type": "pointerDown", "button": 0},
            {"type": "pointerUp", "button": 0},
        ]
        mouse = {"type": "pointer", "id": "mouse", "actions": moves}
        self._call("input.performActions", context=self._context, actions=[mouse])

    def _call(self, method: str, **params: object) -> Any:
        number = next(self._numbers)
        self._connection.send(json.dumps({"id": number, "method": method, "params": params}))
        reply = json.loads(self._connection.recv(TIMEOUT))
        while reply.get("id") != number:  # an event, and not our answer
            reply = json.loads(self._connection.recv(TIMEOUT))
        if reply["type"] == "error" or reply["result"].get("type") == "exception":
            raise RuntimeError(f"{method}: {reply}")
        return reply["result"]


def _address(log: Path) -> str:
    """Wait until Firefox has written where it listens."""
    for _ in range(10 * TIMEOUT):
        for word in log.read_text().split():
            if word.startswith("ws://"):
                return word
        time.sleep(0.1)
    raise TimeoutError(f"Firefox gave no address in {TIMEOUT} s. It wrote: {log.read_text()}")


@contextmanager
def opened() -> Iterator[Tab]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        Path(profile, "user.js").write_text(OFFLINE)
        command = [str(FIREFOX), "--headless", "--no-remote", "--profile", profile]
        log = Path(profile, "log")
        with log.open("w") as output:
            firefox = subprocess.Popen([*command, "--remote-debugging-port=0"], stdout=output, stderr=output)
        try:
            with connect(f"{_address(log)}/session", proxy=None, open_timeout=TIMEOUT) as connection:
                yield Tab(connection)
        finally:
            firefox.terminate()
            firefox.wait()
