"""The real servers in a real Chromium, for the tests, the benchmarks and the screenshot."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Locator, Page, Route, expect, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--no-first-run"]
TIMEOUT = 120_000  # milliseconds
AT_REST = """async element => {
  for (let place, since, frames = 0; frames < 10 || performance.now() - since < 300; frames++) {
    await new Promise(requestAnimationFrame);
    const now = JSON.stringify(element.getBoundingClientRect());
    if (now !== place) [place, since, frames] = [now, performance.now(), 0];
  }
}"""


@contextmanager
def served(folder: Path, *arguments: str) -> Iterator[str]:
    """Run `ldrn-lab` with Jupyter settings of its own, and give the address that it prints."""
    settings = {
        f"JUPYTER{name}_DIR": str(folder / ".jupyter" / name)
        for name in ("_CONFIG", "_DATA", "LAB_SETTINGS", "LAB_WORKSPACES")
    }
    command = [sys.executable, "-m", "ldrn_lab", *arguments, "--no-browser"]
    with subprocess.Popen(
        command, cwd=folder, env=os.environ | settings, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            assert server.stdout
            yield next(line.split()[1] for line in server.stdout if line.startswith("Open "))
        finally:
            server.terminate()


class _QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def hosted(site: Path) -> Iterator[str]:
    """Serve a site as GitHub Pages does, under a subfolder, and give its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_QuietFiles, directory=str(site.parent))) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()


@contextmanager
def opened(width: int = 1280, height: int = 720, scale: float = 1) -> Iterator[tuple[Page, list[str]]]:
    """A page, and the list of the outside addresses that it asked for. Those requests are blocked."""
    outside: list[str] = []

    def block(route: Route) -> None:
        outside.append(route.request.url)
        route.abort()

    expect.set_options(timeout=TIMEOUT)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        page = browser.new_page(viewport={"width": width, "height": height}, device_scale_factor=scale)
        page.set_default_timeout(TIMEOUT)
        page.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), block)
        yield page, outside
        browser.close()


def write_notebook(path: Path, cells: list[str]) -> None:
    metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    nbformat.write(new_notebook(cells=[new_code_cell(cell) for cell in cells], metadata=metadata), path)


def menu(page: Page, *labels: str) -> None:
    page.locator(".lm-MenuBar-itemLabel").get_by_text(labels[0], exact=True).click()
    for label in labels[1:]:
        page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()


def run_all(page: Page, address: str) -> Locator:
    """Open a notebook, run it as a user would, and give its live widgets."""
    page.goto(address + "&reset")
    page.locator("#jp-main-statusbar").get_by_text("| Idle").wait_for()
    menu(page, "Run", "Run All Cells")
    widgets = page.locator(".ldrn")
    widgets.first.wait_for(state="attached")
    expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
    # The command's last act is to select the last cell and scroll to it. A click made meanwhile can be lost.
    last = page.locator(".jp-Notebook .jp-Cell").last
    expect(last).to_have_class(re.compile("jp-mod-active"))
    last.evaluate(AT_REST)
    return widgets


def click(target: Locator) -> None:
    """Click once the target has stopped moving: JupyterLab lays out cells only as they scroll into view."""
    target.scroll_into_view_if_needed()
    target.evaluate(AT_REST)
    target.click()


@contextmanager
def answered(widget: Locator) -> Iterator[None]:
    """Wait for Python's answer to what is done inside."""
    turn = int(widget.get_attribute("data-turn") or 0)
    yield
    expect(widget).not_to_have_attribute("data-turn", str(turn))
    # On the site, a redraw that was already under way also ends a turn, and it may end before the click.
    expect(widget).not_to_have_class(re.compile("unanswered"))
