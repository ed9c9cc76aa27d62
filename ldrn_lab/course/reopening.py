"""What JupyterLab is given when it opens a notebook: a picture wherever it could not show the stored output.

The file is not touched until the user saves it, and then each widget's picture is brought up to date.
Which cells are trusted is decided from the file, as always, and JupyterLab still sanitises the HTML of the
others.
"""

# Some of Jupyter's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import base64
import re
from collections.abc import Container
from typing import Any
from uuid import uuid4

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from nbformat import NotebookNode, from_dict

from ..views.kit.picture import Area, Part, Picture
from .running import WIDGET, WIDGET_STATE

STILL = "This is a picture. Run the cell to use the widget. Networks that you drew are in its Network menu."
NO_PICTURE = "Run the cell to show this widget."
TIMEOUT = 10  # seconds to wait for a kernel that may only be starting
_SIZE = r"(\d+(?:\.\d+)?)"
# A drawing as `Picture.element` writes it: its width, its height and its parts.
_SHEET = re.compile(f'<div class="sheet"[^<>]*aspect-ratio:{_SIZE}/{_SIZE}[^<>]*>(.*?)</div>', re.DOTALL)


class Reopener(AsyncLargeFileManager):
    """Jupyter's own manager of files, which passes each notebook that it reads through `show_stills`."""

    async def get(self, path: str, *arguments: Any, **options: Any) -> Any:
        model = await super().get(path, *arguments, **options)
        # A model has a message if the notebook is not valid, and then its outputs could hold anything.
        if model["type"] == "notebook" and model["content"] and "message" not in model:
            notebook = model["content"]
            has_widgets = any(WIDGET in data for _, data in _displays(notebook))
            show_stills(notebook, await self._live_widgets(model["path"]) if has_widgets else ())
        return model

    async def trust_notebook(self, path: str) -> None:
        """The signature must be that of the file, and not of what `get` makes of it."""
        notebook = (await super().get(path))["content"]
        self.notary.mark_cells(notebook, True)
        self.check_and_sign(notebook, path)

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        """Each of our widgets is stored with the picture that it shows now, and not with its first one."""
        notebook = from_dict(model.get("content")) if model.get("type") == "notebook" else None
        shown = [data for _, data in _displays(notebook) if _model_id(data)] if notebook else []
        ours = {_model_id(data): data for data in shown if _SHEET.search(str(data.get("text/html")))}
        if ours:
            for name, still in (await self._stills(path.strip("/"), list(ours))).items():
                ours[name].update(still)
            model = model | {"content": notebook}
        return await super().save(model, path)

    async def _ask(self, path: str, request: str, **options: object) -> dict[str, Any] | None:
        """The reply of a notebook's kernel. It is empty with no kernel, and None if that is too busy."""
        server: Any = self.parent
        sessions = await server.session_manager.list_sessions()
        kernel = next((session["kernel"] for session in sessions if session["path"] == path), None)
        if not kernel or kernel["execution_state"] == "dead":
            return {}
        if kernel["execution_state"] == "busy":
            return None
        client = server.kernel_manager.get_kernel(kernel["id"]).client()
        client.session.session = str(uuid4())  # the kernel tells its clients apart by this
        try:
            return dict((await getattr(client, request)(reply=True, timeout=TIMEOUT, **options))["content"])
        except TimeoutError:
            return None
        finally:
            client.stop_channels()

    async def _live_widgets(self, path: str) -> Container[str] | None:
        """The ids of the widgets in the notebook's kernel, or None if it is too busy to say."""
        reply = await self._ask(path, "comm_info", target_name="jupyter.widget")
        return None if reply is None else set(reply.get("comms", ()))

    async def _stills(self, path: str, ids: list[str]) -> dict[str, dict[str, str]]:
        """The pictures of those widgets that the kernel still has. There are none if it does not say."""
        call = f"__import__('importlib').import_module('ldrn_lab.widgets.jupyter').stills({ids!r})"
        reply = await self._ask(path, "execute", code="", silent=True, user_expressions={"stills": call})
        answer = (reply or {}).get("user_expressions", {}).get("stills", {}).get("data", {})
        stills: dict[str, dict[str, str]] = answer.get("application/json", {})
        return stills


def show_stills(notebook: NotebookNode, live: Container[str] | None) -> None:
    """Change the outputs that would show as an error or as scattered labels.

    `live` has the ids of the widgets that still exist. If it is None, they are all taken to exist.
    """
    saved = notebook.metadata.get("widgets", {}).get(WIDGET_STATE, {}).get("state", {})
    for is_trusted, data in _displays(notebook):
        is_ours = bool(_SHEET.search(data.get("text/html", "")))
        if name := _model_id(data):
            works = is_trusted and (live is None or name in live)
            # JupyterLab can draw a widget from its saved state, but ours would then answer no click.
            if not works and (is_ours or name not in saved):
                del data[WIDGET]
                if is_ours:
                    data["text/html"] = f"<p><em>{STILL}</em></p>{data['text/html']}"
                elif set(data) <= {"text/plain"}:
                    data["text/html"] = f"<p><em>{NO_PICTURE}</em></p>"
        if is_ours and not is_trusted:
            data["text/html"] = _SHEET.sub(_as_image, data["text/html"])


def _model_id(data: NotebookNode) -> str:
    """The id of the widget that an output shows, or nothing if it shows none."""
    return str(data[WIDGET].get("model_id")) if isinstance(data.get(WIDGET), dict) else ""


def _displays(notebook: NotebookNode) -> list[tuple[bool, NotebookNode]]:
    """For each rich output, whether its cell is trusted, and its data by MIME type."""
    return [
        (cell.get("metadata", {}).get("trusted", False), output.data)
        for cell in notebook.get("cells", ())
        for output in cell.get("outputs", ())
        if "data" in output
    ]


def _as_image(sheet: re.Match[str]) -> str:
    """The sanitiser drops inline SVG, but keeps an image, in which a browser runs no script."""
    body = re.sub("</?svg[^>]*>", "", sheet[3])  # every part has the coordinates of the whole
    area = Area(0, 0, float(sheet[1]), float(sheet[2]))
    svg = Picture((Part(area, body),), area.width, area.height, "").encoded("svg")
    return f'<img alt="" src="data:image/svg+xml;base64,{base64.b64encode(svg).decode()}">'
