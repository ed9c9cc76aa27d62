"""What a user waits for: a click in Chromium, a fresh kernel, and the site."""

from __future__ import annotations

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_client.manager import run_kernel

from ldrn_lab.course.folders import lessons
from ldrn_lab.course.site import export
from tools import browser

# From the event until the frame after the one that shows Python's answer.
TIMED = """(widget, [selector, value]) => new Promise((done) => {
  const target = widget.querySelector(selector), start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() - start)));
  }).observe(widget, { attributeFilter: ["data-turn"] });
  if (value) target.value = value;
  target.dispatchEvent(new Event(value ? "change" : "click", { bubbles: true }));
})"""


def clicks() -> tuple[float, float, float]:
    """In milliseconds: the median click on the running example and at lab size, and the slowest new field."""
    examples = ("lab.examples.four_layers()", "lab.examples.random(6, 4, 4, 6)")
    cells = [f"import ldrn_lab as lab\nlab.workbench({net})" for net in examples]
    with (
        TemporaryDirectory() as folder,
        browser.served(Path(folder), "open", ".") as address,
        browser.opened() as (page, _),
    ):
        browser.write_notebook(Path(folder, "bench.ipynb"), cells)
        widgets, medians = browser.run_all(page, address.replace(lessons()[0].name, "bench.ipynb")), []
        for widget in (widgets.nth(1), widgets.nth(0)):
            widget.scroll_into_view_if_needed()
            acts = [entry.get_attribute("data-act") for entry in widget.locator(".entry").all()]
            # Each click makes a network that has not been seen, so no cache helps.
            medians.append(median(widget.evaluate(TIMED, [f"[data-act='{act}']", None]) for act in acts[:30]))
        fields = [widget.evaluate(TIMED, ["[aria-label=Field]", str(q)]) for q in (3, 4, 5, 7, 8, 9, 16, 256)]
    return medians[1], medians[0], max(fields)


def site() -> tuple[float, float, float]:
    """The export's seconds, its largest page's megabytes, and the median click there in milliseconds."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        export(Path(folder))
        took, largest = (
            time.perf_counter() - start,
            max(p.stat().st_size for p in Path(folder).glob("*.html")),
        )
        with browser.opened() as (page, _):
            page.goto(Path(folder, "index.html").as_uri())
            (widget := page.locator(".ldrn")).scroll_into_view_if_needed()
            times = []
            for act in [entry.get_attribute("data-act") for entry in widget.locator(".entry").all()[:30]]:
                times.append(widget.evaluate(TIMED, [f"[data-act='{act}']", None]))
                widget.evaluate(TIMED, [".undo", None])
    return took, largest / 1e6, median(times)


def first_cell(source: str) -> float:
    """The seconds that a cell takes in a kernel that has only just started."""
    client: Any
    with run_kernel(extra_arguments=["--log-level=ERROR"]) as client:
        start = time.perf_counter()
        reply = client.execute_interactive(source, output_hook=lambda message: None)
        assert reply["content"]["status"] == "ok"
        return time.perf_counter() - start
