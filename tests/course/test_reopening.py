"""A notebook that was run and saved, opened again when its widgets may be gone."""

import asyncio
import base64
import re
from copy import deepcopy
from types import SimpleNamespace
from unittest.mock import AsyncMock
from xml.dom.minidom import parseString

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect
from traitlets.config import Configurable

import ldrn_lab as lab
from ldrn_lab.course.reopening import NO_PICTURE, STILL, Reopener, show_stills
from ldrn_lab.course.running import WIDGET, WIDGET_STATE
from tools import browser

BOX = {WIDGET: {"model_id": "box"}, "text/plain": "VBox()"}


@pytest.fixture(scope="module")
def ours(net):
    data, _ = lab.workbench(net)._repr_mimebundle_()
    return data | {WIDGET: {"model_id": "ours"}}


def notebook_of(*bundles, **metadata):
    outputs = [new_output("display_data", deepcopy(data)) for data in bundles]
    return new_notebook(cells=[new_code_cell(outputs=outputs, metadata=metadata)])


def shown(*bundles, trusted, live=()):
    notebook = notebook_of(*bundles, trusted=trusted)
    show_stills(notebook, live)
    once = deepcopy(notebook)
    show_stills(notebook, live)
    assert notebook == once and notebook.cells[0].metadata.trusted == trusted
    return [output.data for output in notebook.cells[0].outputs]


def test_a_widget_that_is_gone_gives_way_to_its_picture_or_a_note(ours):
    plot = {WIDGET: {"model_id": "plot"}, "image/png": "AAAA"}
    still, box, image = shown(ours, BOX, plot, trusted=True)
    assert WIDGET not in still and STILL in still["text/html"] and ours["text/html"] in still["text/html"]
    assert WIDGET not in box and NO_PICTURE in box["text/html"] and box["text/plain"] == "VBox()"
    assert image == {"image/png": "AAAA"}


@pytest.mark.parametrize("live", [{"ours", "box"}, None])
def test_a_widget_that_may_be_alive_is_kept(ours, live):
    assert shown(ours, BOX, trusted=True, live=live) == [ours, BOX]


def test_another_widget_whose_state_was_saved_is_kept():
    notebook = notebook_of(BOX, trusted=True)
    notebook.metadata["widgets"] = {WIDGET_STATE: {"state": {"box": {}}}}
    show_stills(notebook, ())
    assert notebook.cells[0].outputs[0].data == BOX


def test_an_untrusted_drawing_becomes_an_image_with_all_its_labels(ours, build):
    for data in (
        ours,
        lab.draw(build.steps[6])._repr_mimebundle_(),
        lab.draw(build.code)._repr_mimebundle_(),
    ):
        (new,) = shown(data, trusted=False, live=None)
        assert WIDGET not in new and "<svg" not in new["text/html"] and "<figcaption" in new["text/html"]
        svg = parseString(base64.b64decode(re.search('base64,(.*?)"', new["text/html"])[1]))
        assert len(svg.getElementsByTagName("text")) == data["text/html"].count("<text")


def test_reading_changes_neither_the_file_nor_its_trust_nor_other_outputs(tmp_path, ours):
    server = Configurable()
    server.session_manager = SimpleNamespace(list_sessions=AsyncMock(return_value=[]))
    notary = NotebookNotary(data_dir=str(tmp_path), db_file=":memory:")
    files = Reopener(parent=server, root_dir=str(tmp_path), notary=notary)
    notebook = notebook_of(ours, {"text/html": "<svg></svg><b>mine</b>"})
    notebook.cells[0].outputs.append(new_output("stream", text="printed"))
    notebook.cells.append(new_markdown_cell("My notes"))
    for name in ("a.ipynb", "b.ipynb"):
        nbformat.write(notebook, tmp_path / name)

    def read(name):
        return asyncio.run(files.get(name))

    model = read("a.ipynb")
    code, notes = model["content"].cells
    assert not code.metadata.trusted and STILL in code.outputs[0].data["text/html"]
    assert code.outputs[1:] == notebook.cells[0].outputs[1:] and notes == notebook.cells[1]
    assert nbformat.read(tmp_path / "a.ipynb", 4) == notebook
    asyncio.run(files.save(model, "a.ipynb"))
    asyncio.run(files.trust_notebook("b.ipynb"))
    assert [read(name)["content"].cells[0].metadata.trusted for name in ("a.ipynb", "b.ipynb")] == [
        False,
        True,
    ]


CELLS = [
    "import ipywidgets, ldrn_lab as lab\nnet = lab.examples.crosstalk()\nprint('printed')\nnet",
    "lab.workbench(net)",
    "ipywidgets.VBox([lab.workbench(net)])",
]


def expect_stills(page):
    page.locator("#jp-main-statusbar").get_by_text("| Idle").wait_for()
    page.locator(".jp-DirListing-item", has_text="mine.ipynb").wait_for()
    expect(page.get_by_text(STILL)).to_have_count(1)
    expect(page.locator("figcaption", has_text="The entry from s.1 to a.0 is now 1.")).to_have_count(1)
    expect(page.get_by_text(NO_PICTURE)).to_have_count(1)
    expect(page.locator(".jp-OutputArea").get_by_text("printed")).to_be_visible()
    expect(page.locator(".ldrn")).to_have_count(0)
    expect(page.get_by_text("Error displaying widget")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.usefixtures("chromium")
def test_jupyterlab_shows_live_widgets_while_it_can_and_then_pictures(tmp_path):
    (tmp_path / "ldrn-lessons").mkdir()
    path = tmp_path / "ldrn-lessons" / "mine.ipynb"
    browser.write_notebook(path, CELLS)
    with browser.opened(height=2200) as (page, _):
        with browser.served(tmp_path) as address:
            address = address.replace("00-tour", "mine")
            widgets = browser.run_all(page, address)
            expect(widgets).to_have_count(2)
            with browser.answered(widgets.first):
                browser.click(widgets.first.get_by_role("button", name="G1, row a.0, column s.1"))
            with page.expect_response(lambda r: r.request.method == "PUT" and "contents/mine" in r.url):
                page.keyboard.press("Control+s")
            page.goto(address)
            expect(widgets).to_have_count(2)
            with browser.answered(widgets.first):
                browser.click(widgets.first.get_by_role("button", name="Next"))

            browser.menu(page, "Kernel", "Restart Kernel…")
            with page.expect_response(re.compile("/restart")):
                page.get_by_role("button", name="Confirm Kernel Restart").click()
            page.goto(address)
            expect_stills(page)
            expect(page.locator(".ldrn-picture .sheet")).to_have_count(2)
            page.screenshot(path=tmp_path / "trusted.png")

        notebook = nbformat.read(path, 4)
        notebook.cells.append(new_markdown_cell("This edit ends the trust."))
        nbformat.write(notebook, path)
        with browser.served(tmp_path) as address:
            page.goto(address.replace("00-tour", "mine"))
            expect_stills(page)
            images = page.locator(".jp-OutputArea img")
            expect(images).to_have_count(2)
            for image in images.all():
                assert image.evaluate("image => image.decode().then(() => image.width)") > 200
            page.screenshot(path=tmp_path / "untrusted.png")
