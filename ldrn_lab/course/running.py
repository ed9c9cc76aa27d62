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

from ..support.progress import progress
from ..views.kit.picture import RECORD

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(path: Path, purpose: str) -> Any:
    """The notebook with fresh outputs, for a "notebook" or the "site". Widgets leave their static form."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    notebook = nbformat.read(path, 4)
    with TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook,
            timeout=600,
            record_timing=False,
            store_widget_state=False,
            extra_arguments=["--log-level=ERROR"],
        )
        client.coalesce_streams = True
        client.execute(cwd=folder, env={**os.environ, RECORD: purpose, "TQDM_DISABLE": "1"})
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
