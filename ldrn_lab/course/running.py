"""Running a lesson without a browser."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError

from ..support.errors import InputError
from ..support.progress import progress
from ..views.kit.picture import RECORD
from .folders import LECTURE, NOTEBOOKS

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(path: Path, purpose: str) -> Any:
    """The notebook with fresh outputs, for a "notebook", the "site" or "slides". No widget is live."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    purpose = "slides" if purpose == "site" and path.name == LECTURE.name else purpose
    try:
        notebook = nbformat.read(path, 4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise InputError(f"{path} must be a Jupyter notebook, but it cannot be read as one.") from None
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        extra_arguments=["--log-level=ERROR"],
    )
    client.coalesce_streams = True
    with TemporaryDirectory() as folder:
        # A lecturer's own notebook may read files that lie beside it.
        place = folder if path.parent == NOTEBOOKS else str(path.parent)
        try:
            client.execute(cwd=place, env={**os.environ, RECORD: purpose, "TQDM_DISABLE": "1"})
        except (CellExecutionError, CellTimeoutError) as error:
            ran = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
            line = ran[client.code_cells_executed - 1].source.strip().splitlines()[0]
            why = (
                f"{error.ename}: {error.evalue}"
                if isinstance(error, CellExecutionError)
                else "over ten minutes"
            )
            raise InputError(
                f"{path}: every cell must run, but the one that starts `{line}` did not ({why})."
            ) from None
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]  # warnings
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET, None)
    return notebook


def run_all(paths: Sequence[Path], purpose: str) -> Iterator[tuple[Path, Any]]:
    pool = ThreadPoolExecutor(min(4, os.cpu_count() or 1))
    try:
        jobs = {path: pool.submit(run, path, purpose) for path in paths}
        for path in progress(jobs, "Running the lessons"):
            yield path, jobs[path].result()
    finally:
        pool.shutdown(cancel_futures=True)
