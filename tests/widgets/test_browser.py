"""The real JupyterLab and Voilà, started by ldrn-lab, in Chromium."""

import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

import ldrn_lab as lab
from ldrn_lab.course.folders import lessons
from tools import browser

from ..oracles import DATA

pytestmark = pytest.mark.usefixtures("chromium")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with browser.served(tmp_path_factory.mktemp("lab")) as address:
        yield address


@pytest.fixture
def page():
    with browser.opened() as (page, outside):
        yield page
        assert outside == []


def click(widget, name):
    with browser.answered(widget):
        widget.get_by_role("button", name=name).first.click()


def choose(widget, name, label):
    with browser.answered(widget):
        widget.get_by_role("combobox", name=name, exact=True).select_option(label=label)


def says(widget, words):
    expect(widget.get_by_role("status")).to_contain_text(words)


def test_the_server_asks_for_its_token(address):
    assert address.startswith("http://127.0.0.1:")
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            address.split("/lab")[0] + "/api/contents"
        )


def test_the_tour(address, page):
    page.goto(address)
    expect(page.locator(".jp-RenderedImage img")).to_have_count(5)  # before anything has run
    expect(page.get_by_text("Error displaying widget")).to_have_count(0)
    bench = browser.run_all(page, address)
    click(bench, "G2, row c.0, column a.0")
    says(bench, "The capacity stays 3, and the code is rebuilt")
    click(bench, "Next")
    expect(bench).to_contain_text("Step 8 of 11")
    with browser.answered(bench):
        page.keyboard.press("ArrowLeft")
    says(bench, "Port b.1")
    expect(bench.get_by_text(", nonsingular")).to_have_count(2)
    with browser.answered(bench):
        bench.get_by_role("button", name="G2, row c.0, column a.0").press("0")
    expect(bench.get_by_role("combobox", name="Network")).to_have_value('"four layers"')
    bench.get_by_label("Message").fill("<b>$x$")
    expect(bench.get_by_text("“<b>$x$”")).to_have_count(2)
    click(bench, "Choose it yourself")
    click(bench, "θ = (1, 0), forbidden by t2")
    expect(bench.get_by_text("→ 0, singular")).to_have_count(1)
    click(bench, "Reset")
    bench.get_by_role("button", name="Play or pause").click()
    expect(bench).to_contain_text("Step 11 of 11")
    box = bench.bounding_box()
    assert box["height"] < 590 and box["x"] + box["width"] < 1240

    click(bench, "Edit")
    with browser.answered(bench):
        bench.get_by_label("Load a file").set_input_files(DATA / "tight-gf3.json")
    bench.get_by_label("Matrix", exact=True).fill("[2 0]")
    click(bench, "Set matrix")
    with page.expect_download() as download:
        choose(bench, "Save", "Network as JSON")
    assert lab.load_network(download.value.path()) == lab.examples.tight(3).with_link("s", "a", "[2 0]")


@pytest.mark.parametrize(
    ("lesson", "uses"),
    [
        (1, [("Bit a.1", "c hears 1100")]),
        (2, [("Node b", "1 + 2 + 0 = 3")]),
        (3, [("Transmit port s.0", "not a flow"), ("Next", "Forward")]),
        (4, [("α, row 0", "factor 1 + vγ"), ("Next", "Port c.0")]),
        (5, [(("|F|", "8"), "exactly 3/4")]),
        (6, [("Next", "Start from c")]),
        (7, [(("Modulus", "D² + 1 (reducible)"), "t2 cannot decode")]),
        (8, [("Next", "Step")]),
        (9, [(("Network", "tight, GF(2)"), "fewest rounds among these is 2")]),
    ],
)
def test_each_widget_answers(address, page, lesson, uses):
    widgets = browser.run_all(page, address.replace(lessons()[0].name, lessons()[lesson].name))
    expect(widgets).to_have_count(len(uses))
    for widget, (control, words) in zip(widgets.all(), uses, strict=True):
        before = widget.text_content()
        click(widget, control) if isinstance(control, str) else choose(widget, *control)
        assert words in widget.text_content() != before
    expect(page.locator("[data-mime-type='application/vnd.jupyter.error'], mjx-merror")).to_have_count(0)


def test_the_demo_fills_the_window_and_follows_a_clicker(tmp_path, page):
    with browser.served(tmp_path, "demo", str(DATA / "tight-gf3.json")) as address:
        page.goto(address)
        bench = page.locator(".ldrn")
        expect(bench).to_contain_text("t3")
        click(bench, "First step")
        page.evaluate("document.activeElement.blur()")
        for key, step in (("PageDown", 2), ("ArrowRight", 3), ("ArrowLeft", 2)):
            with browser.answered(bench):
                page.keyboard.press(key)
            expect(bench).to_contain_text(f"Step {step} of 5")
        caption = bench.get_by_role("status").bounding_box()
        assert caption["width"] > 1000 and caption["y"] + caption["height"] <= 720
        assert "import" not in page.inner_text("body")
