"""Starting JupyterLab for the lessons, and Voilà for the projector. Both stay on loopback, behind a token."""

# Some of Jupyter's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import os
import re
import secrets
import socket
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .. import examples
from ..files.loading import save
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import InputError, require_int
from ..widgets import own_networks
from .folders import lessons

if TYPE_CHECKING:
    from tornado.httpserver import HTTPServer
    from tornado.web import RequestHandler

HOST = "127.0.0.1"
ABANDONED = 30  # seconds after which the demo ends an idle kernel that no page is connected to
DEMO = """from pathlib import Path
from ldrn_lab.files.loading import load
from ldrn_lab.widgets.projector import Projector
from ldrn_lab.widgets.showing import as_widget
as_widget(Projector(load("opening.json"), Path("state")))"""


def jupyterlab(folder: Path, port: int | None, browser: bool) -> int:
    """Serve `folder` in JupyterLab, open at the first lesson, until Ctrl-C. Give the exit status."""
    _ignore_configuration()
    _keep_networks_in(folder)
    from jupyter_server.serverapp import ServerApp
    from jupyterlab.labapp import LabApp

    first = f"/lab/tree/{lessons()[0].name}"
    with _reserved(port, first, browser) as (port, token, serve):

        class Server(ServerApp):
            http_server: Any = None  # a read-only property in ServerApp

            def init_httpserver(self) -> None:
                self.io_loop.add_callback(self.serve_on_reserved_port)

            def serve_on_reserved_port(self) -> None:
                self.http_server = serve(
                    self.web_app, max_body_size=self.max_body_size, max_buffer_size=self.max_buffer_size
                )

        LabApp.serverapp_class = Server
        LabApp.initialize_server(
            [
                f"--ServerApp.ip={HOST}",
                f"--ServerApp.port={port}",
                f"--IdentityProvider.token={token}",
                f"--ServerApp.root_dir={folder.resolve()}",
                f"--ServerApp.contents_manager_class={__package__}.reopening.Reopener",
                f"--LabApp.default_url={first}",
                "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
                "--LabApp.extension_manager=readonly",
                "--LabApp.log_level=ERROR",
                "--ServerApp.log_level=ERROR",
                "--ServerApp.jpserver_extensions=jupyterlab=True",
                "--ServerApp.jpserver_extensions=jupyter_server_terminals=True",
                "--allow-root",
                "--no-browser",
                "-y",
            ],
            tornado_settings={"page_config_hook": _for_students},
        ).start()
    return 0


def _for_students(_: object, page: dict[str, Any]) -> dict[str, Any]:
    """Leave out nbgrader's and Voilà's buttons, and the pop-up that offers news from the internet."""
    extensions = [
        each for each in page["federated_extensions"] if not re.search("nbgrader|voila", each["name"])
    ]
    disabled = [*page["disabledExtensions"], "@jupyterlab/apputils-extension:announcements"]
    return page | {"federated_extensions": extensions, "disabledExtensions": disabled}


def demo(opening: Network | Code | None, port: int | None, browser: bool, working: Path | None = None) -> int:
    """Serve the workbench alone, to fill a projector's screen, until Ctrl-C. Give the exit status.

    It shares the reader's own networks with the lessons in the folder `working`.
    """
    _ignore_configuration()
    if working:
        _keep_networks_in(working)
    import nbformat
    from nbformat.v4 import new_code_cell, new_notebook
    from tornado.ioloop import IOLoop
    from tornado.web import RequestHandler
    from voila.app import Voila

    class Alive(RequestHandler):
        """The page asks every two seconds, so that it can say when the server has stopped."""

        def get(self) -> None:
            self.set_status(204)

    with tempfile.TemporaryDirectory() as folder, _reserved(port, "/", browser) as (port, token, serve):

        class Projector(Voila):  # type: ignore[misc]  # Voilà has no types
            def init_handlers(self) -> list[object]:
                self.voila_configuration.prelaunch_hook = _set_xsrf_cookie
                return [("/alive", Alive), *super().init_handlers()]

            def listen(self) -> None:
                self.ioloop = IOLoop.current()
                self.ioloop.add_callback(serve, self.app)
                try:
                    with suppress(KeyboardInterrupt):
                        self.ioloop.start()
                finally:
                    self.stop()

        save(opening or examples.four_layers(), Path(folder, "opening.json"))
        metadata = {
            "title": "ldrn-lab",
            "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        }
        notebook = Path(folder, "workbench.ipynb")
        nbformat.write(new_notebook(cells=[new_code_cell(DEMO)], metadata=metadata), notebook)
        options = [f"--Voila.ip={HOST}", f"--port={port}", f"--token={token}"]
        # A page that crashes, or is left while it loads, never asks for its kernel to be shut down.
        options += [
            f"--MappingKernelManager.cull_idle_timeout={ABANDONED}",
            "--MappingKernelManager.cull_interval=5",
        ]
        # Voilà's page asks a CDN for icons that we do not use. With no network, it would wait for them.
        policy = f"default-src 'self' 'unsafe-inline' 'unsafe-eval' blob: data: ws://{HOST}:{port}"
        Projector.launch_instance(
            [str(notebook), *options, "--no-browser", "--Voila.log_level=ERROR"],
            config_file_paths=[folder],
            tornado_settings={"headers": {"Content-Security-Policy": policy}},
        )
    return 0


def _set_xsrf_cookie(page: RequestHandler, **_: object) -> None:
    """A page that closes needs this cookie to have its kernel shut down, and Voilà does not set it."""
    page.xsrf_token  # noqa: B018  # reading it sets the cookie


def _keep_networks_in(folder: Path) -> None:
    """The kernels inherit the variable. Each starts in its notebook's folder, so the path is absolute."""
    os.environ.setdefault(own_networks.VARIABLE, str(folder.resolve() / own_networks.FOLDER))


def _ignore_configuration() -> None:
    """The user's Jupyter configuration is for other servers. Only JupyterLab's own preferences are kept."""
    from jupyterlab.commands import get_user_settings_dir, get_workspaces_dir

    os.environ.update(
        JUPYTERLAB_SETTINGS_DIR=get_user_settings_dir(),
        JUPYTERLAB_WORKSPACES_DIR=get_workspaces_dir(),
        JUPYTER_NO_CONFIG="1",
        JUPYTER_PREFER_ENV_PATH="1",  # this environment's kernel, not the user's own
    )


@contextmanager
def _reserved(
    port: int | None, path: str, browser: bool
) -> Iterator[tuple[int, str, Callable[..., HTTPServer]]]:
    """Hold a port from the moment it is chosen, so that another launcher cannot take it.

    Gives the port, a token, and a function that serves an application there and announces its address.
    """
    from tornado.httpserver import HTTPServer

    token = "t" + secrets.token_hex(24)  # the letter stops Jupyter from reading it as a number
    # A browser installed as a snap, like Ubuntu's, cannot read the system's temporary folder.
    place = Path.home() if browser and (Path.home() / "snap").is_dir() else None
    with _listener(port) as listener, tempfile.TemporaryDirectory(prefix="ldrn-lab-", dir=place) as private:
        port = listener.getsockname()[1]
        address = f"http://{HOST}:{port}{path}?token={token}"

        def serve(application: Any, **limits: Any) -> HTTPServer:
            listener.setblocking(False)
            server = HTTPServer(application, **limits)
            server.add_socket(listener)
            print(f"Open {address}\nPress Ctrl-C here to stop.", flush=True)
            if browser:
                _open(address, Path(private))
            return server

        yield port, token, serve


def _listener(port: int | None) -> socket.socket:
    """A socket on the given port, or else on the first free one from Jupyter's usual 8888."""
    wanted = range(8888, 8988) if port is None else [require_int(port, "The port", 1, 65535)]
    for each in wanted:
        with suppress(OSError):
            return socket.create_server((HOST, each))
    raise InputError(f"The port must be free, but {wanted[0]} on {HOST} is not. Choose another with --port.")


def _open(address: str, private: Path) -> None:
    """Other users can read a command line, so the browser is given a private file that leads to the token."""
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ):
        return  # webbrowser would start a text browser in this very terminal
    page = private / "open.html"
    link = escape(address)
    page.write_text(
        f'<!DOCTYPE html><meta http-equiv="refresh" content="0;url={link}"><a href="{link}">ldrn-lab</a>'
    )
    threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()
