"""Starting JupyterLab for the lessons, and Voilà for the projector. Both stay on loopback, behind a token."""

from __future__ import annotations

import os
import re
import secrets
import socket
import sys
import tempfile
import threading
import time
import webbrowser
from pathlib import Path
from typing import Any

from .. import examples
from ..files.loading import save
from ..network.layers import Network
from ..support.errors import InputError, whole
from .folders import lessons

HOST = "127.0.0.1"
# Installed beside the lessons, but of no use to a student.
UNWANTED = ["voila.server_extension"] + [
    f"nbgrader.server_extensions.{part}"
    for part in ("formgrader", "validate_assignment", "assignment_list", "course_list")
]
DEMO = """import ldrn_lab as lab
bench = lab.workbench(lab.load_network("network.json"))
bench._projector = True
bench"""


def jupyterlab(folder: Path, port: int | None, browser: bool) -> int:
    from jupyterlab.labapp import LabApp

    first = f"/lab/tree/{lessons()[0].name}"
    port, token = _announce(port, first, browser)
    server = LabApp.initialize_server(
        [
            f"--ServerApp.ip={HOST}",
            f"--ServerApp.port={port}",
            "--ServerApp.port_retries=0",
            f"--IdentityProvider.token={token}",
            f"--ServerApp.root_dir={folder.resolve()}",
            f"--LabApp.default_url={first}",
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
            "--LabApp.extension_manager=readonly",
            "--LabApp.log_level=ERROR",
            "--ServerApp.log_level=ERROR",
            *(f"--ServerApp.jpserver_extensions={name}=False" for name in UNWANTED),
            "--ServerApp.jpserver_extensions=jupyterlab=True",
            "--allow-root",
            "--no-browser",
            "-y",
        ],
        tornado_settings={"page_config_hook": _for_students},
    )
    server.start()
    return 0


def _for_students(_: object, page: dict[str, Any]) -> dict[str, Any]:
    """Leave out nbgrader's and Voilà's buttons, and the pop-up that offers news from the internet."""
    extensions = [
        each for each in page["federated_extensions"] if not re.search("nbgrader|voila", each["name"])
    ]
    disabled = [*page["disabledExtensions"], "@jupyterlab/apputils-extension:announcements"]
    return page | {"federated_extensions": extensions, "disabledExtensions": disabled}


def demo(network: Network | None, port: int | None, browser: bool) -> int:
    import nbformat
    from voila.app import Voila

    with tempfile.TemporaryDirectory() as folder:
        save(network or examples.four_layers(), Path(folder, "network.json"))
        metadata = {
            "title": "ldrn-lab",
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        }
        notebook = Path(folder, "workbench.ipynb")
        nbformat.write(
            nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(DEMO)], metadata=metadata), notebook
        )
        port, token = _announce(port, "/", browser)
        options = [f"--Voila.ip={HOST}", f"--port={port}", "--Voila.port_retries=0", f"--token={token}"]
        # Voilà's page asks a CDN for icons that we do not use. With no network, it would wait for them.
        policy = f"default-src 'self' 'unsafe-inline' 'unsafe-eval' blob: data: ws://{HOST}:{port}"
        Voila.launch_instance(
            [str(notebook), *options, "--no-browser", "--Voila.log_level=ERROR"],
            tornado_settings={"headers": {"Content-Security-Policy": policy}},
        )
    return 0


def _announce(port: int | None, path: str, browser: bool) -> tuple[int, str]:
    """Choose a port and a token. Once the server answers there, print its address and open it."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # this environment's kernel, not the user's own
    wanted = range(8888, 8988) if port is None else [whole(port, "The port", 1, 65535)]
    if (free := next(filter(_free, wanted), None)) is None:
        raise InputError(
            f"The port must be free, but {wanted[0]} on {HOST} is not. Choose another with --port."
        )
    token = "t" + secrets.token_hex(24)  # the letter stops Jupyter from reading it as a number
    address = f"http://{HOST}:{free}{path}?token={token}"

    def when_up() -> None:
        while True:
            with socket.socket() as probe:
                if probe.connect_ex((HOST, free)) == 0:
                    break
            time.sleep(0.1)
        print(f"Open {address}\nPress Ctrl-C here to stop.", flush=True)
        # Without a display, webbrowser would start a text browser in this very terminal.
        if browser and (
            sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ)
        ):
            webbrowser.open(address)

    threading.Thread(target=when_up, daemon=True).start()
    return free, token


def _free(port: int) -> bool:
    try:
        socket.create_server((HOST, port)).close()
    except OSError:
        return False
    return True
