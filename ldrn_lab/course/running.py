"""Running a lesson without a browser."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbclient.output_widget import OutputWidget
from nbformat import NotebookNode
from nbformat.v4 import new_output

from ..support.errors import InputError
from ..support.progress import progress
from ..views.kit.picture import RECORD
from .folders import LECTURE, NOTEBOOKS

WIDGET = "application/vnd.jupyter.widget-view+json"
WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
NOT_SHOWN = "(These controls work in JupyterLab.)"


class _SilentOutput(OutputWidget):
    def send(self, *arguments: object, **options: object) -> None:
        pass


def silence_output_widgets(client: NotebookClient) -> None:
    """Keep what an Output widget captures, as in `ipywidgets.interact`, but do not report it to the kernel.

    That report can make nbclient miss the cell's reply, and wait until its timeout (jupyter/nbclient#312).
    """
    client.widget_registry["@jupyter-widgets/output"]["OutputModel"] = _SilentOutput


def run(path: Path, purpose: str) -> NotebookNode:
    """The notebook with fresh outputs, for a "notebook", the "site" or "slides". No widget is live."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    if purpose == "site" and path.name == LECTURE.name:
        purpose = "slides"
    try:
        notebook: NotebookNode = nbformat.read(path, 4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} must be a Jupyter notebook, but it cannot be read as one.") from None
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        extra_arguments=["--log-level=ERROR"],
    )
    client.coalesce_streams = True
    silence_output_widgets(client)
    with TemporaryDirectory() as folder:
        # A lecturer's own notebook may read files that lie beside it.
        place = folder if path.parent == NOTEBOOKS else str(path.parent)
        try:
            client.execute(cwd=place, env={**os.environ, RECORD: purpose, "TQDM_DISABLE": "1"})
        except (CellExecutionError, CellTimeoutError) as error:
            raise InputError(f"{path}: {_failure(client, error)}") from None
    notebook.metadata["language_info"] = {"name": "python"}
    _without_live_widgets(notebook, warnings=path.parent != NOTEBOOKS)
    return notebook


def _failure(client: NotebookClient, error: CellExecutionError | CellTimeoutError) -> str:
    """Say at which cell the client stopped, and why."""
    code_cells = [cell for cell in client.nb.cells if cell.cell_type == "code" and cell.source.strip()]
    first_line = code_cells[client.code_cells_executed - 1].source.strip().splitlines()[0]
    reason = "over ten minutes"
    if isinstance(error, CellExecutionError):
        reason = f"{error.ename}: {error.evalue}"
    return f"every cell must run, but the one that starts `{first_line}` did not ({reason})."


def _without_live_widgets(notebook: NotebookNode, warnings: bool) -> None:
    """Ours have a picture too. Any other widget gives way to a note, and to what has been printed in it."""
    models = notebook.metadata.pop("widgets", {}).get(WIDGET_STATE, {}).get("state", {})
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        outputs = []
        for output in cell.outputs:
            data = output.get("data", {})
            widget = data.pop(WIDGET, None)
            if widget and set(data) <= {"text/plain"}:
                outputs += [
                    new_output("display_data", {"text/plain": NOT_SHOWN}),
                    *_captured(models, widget["model_id"]),
                ]
            elif warnings or output.get("name") != "stderr":
                outputs.append(output)
        cell.outputs = outputs


def _captured(models: NotebookNode, name: str) -> Iterator[NotebookNode]:
    """The outputs that a widget holds, or that its children hold."""
    state = models.get(name.removeprefix("IPY_MODEL_"), {}).get("state", {})
    yield from map(nbformat.from_dict, state.get("outputs", ()))
    for child in state.get("children", ()):
        yield from _captured(models, child)


def run_all(paths: Sequence[Path], purpose: str) -> Iterator[tuple[Path, NotebookNode]]:
    """Each path with its notebook, in the order given. Up to four kernels work at once."""
    pool = ThreadPoolExecutor(min(4, os.cpu_count() or 1))
    try:
        jobs = {path: pool.submit(run, path, purpose) for path in paths}
        for path in progress(jobs, "Running the lessons"):
            yield path, jobs[path].result()
    finally:
        pool.shutdown(cancel_futures=True)
