"""The live site, served under a subfolder, with every other host blocked."""

import base64
import gzip
import io
import json
import pickle
import random
import re
import shutil
import subprocess
from hashlib import sha256
from urllib.parse import urlsplit

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import ldrn_lab as lab
from ldrn_lab.course.folders import lessons
from ldrn_lab.course.site.pages import CHECK
from tools import browser, firefox

from ..widgets.acting import do, random_act
from .test_site import act

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]

# A browser with no screen shows no print dialogue. So we keep the page that a frame was asked to print.
NOTE_PRINTING = """(document.addEventListener("load", ({ target: { contentWindow: frame } }) => {
    if (frame) frame.print = () => (window.printed = frame.document.documentElement.outerHTML);
}, true), true)"""


@pytest.fixture(scope="module")
def address(site):
    with browser.hosted(site) as address:
        yield address


@pytest.fixture
def page(address):
    with browser.opened() as (page, outside):
        page.on("pageerror", lambda error: outside.append(str(error)))
        page.context.on(
            "request", lambda r: urlsplit(r.url).hostname in (None, "127.0.0.1") or outside.append(r.url)
        )
        yield page
        assert outside == []


def ready(page):
    expect(page.locator("body")).to_have_attribute("data-python", "ready")


def write(page, exercise, source):
    editor = page.locator(f"[data-exercise={exercise}]")
    editor.locator(".CodeMirror").click()
    page.keyboard.press("Control+A")
    page.keyboard.insert_text(source)
    page.keyboard.press("Control+Enter")
    return editor.get_by_role("status")


def after(*acts):
    """What JupyterLab's workbench says after those acts."""
    bench = lab.workbench()
    return [do(bench, *each) for each in acts][-1]


def test_no_click_is_lost_while_python_loads_or_after_a_reload(page, address):
    held = []
    page.route("**/worker.js*", lambda route: held.append(route))
    page.goto(address)
    bench, clicks = (
        page.locator(".ldrn"),
        [("entry", 2, 0, 0), ("entry", 1, 0, 0), ("mode", "freeze"), ("entry", 3, 0, 0)],
    )
    for click in clicks:
        bench.locator(f"[data-act='{json.dumps(click)}']").click()
    expect(bench.get_by_role("status")).to_have_text(after(clicks[0]))
    expect(page.get_by_role("progressbar")).to_be_visible()
    held[0].continue_()
    page.unroute("**/worker.js*")
    expect(bench.get_by_role("status")).to_have_text(after(*clicks))
    page.route("**/worker.js*", lambda route: held.append(route))
    page.reload()
    expect(bench).to_have_attribute("inert", "")  # it shows an earlier state, which must not be clicked
    while len(held) < 2:
        page.wait_for_timeout(50)
    held[1].continue_()
    page.unroute("**/worker.js*")
    expect(bench.get_by_role("status")).to_have_text(after(*clicks))
    act(bench, ["undo"])
    expect(bench.get_by_role("status")).to_have_text(after(*clicks[:3]))


def test_files_go_in_and_out_and_a_link_opens_the_same_state(page, address, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    (tmp_path / "links.csv").write_text(f"from,to,capacity\ns,a,2\na,s,1\na,{name},2\n")
    page.goto(address)
    bench = page.locator(".ldrn")
    for each in (["edit"], ["form", "load"]):
        act(bench, each)
    bench.get_by_label("its source").fill("s")
    bench.get_by_label("destinations", exact=True).fill(name)
    bench.locator("[type=file]").set_input_files(tmp_path / "links.csv")
    expect(bench).to_contain_text("Loaded links.csv")
    for each in (["view", "chance"], ("Field", "GF(9)"), ("The code's rule", "random rule"), ["goto", 3]):
        act(bench, each)
    with page.expect_download() as saved:
        act(bench, ["save", "code"])
    assert lab.load_code(saved.value.path()).send("hi")[name] == "hi"
    shown = bench.locator(".sheet").text_content()
    page.reload()
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_label("The link")).to_have_value(re.compile("workbench.html#link1"))
    link = page.get_by_label("The link").input_value()
    page.set_viewport_size({"width": 1160, "height": 720})
    page.goto(link)
    expect(bench.get_by_role("button", name="Chance")).to_have_attribute("aria-pressed", "true")
    assert bench.locator(".sheet").text_content() == shown and page.locator("main img").count() == 0
    page.goto(link[:-20])
    expect(page.locator("#notices")).to_contain_text("only a part of it was copied")


def test_a_drawing_is_in_every_pages_menu_in_another_tab_and_the_next_day(address):
    with browser.opened() as (first, _):
        tabs = first.context.browser.new_context()
        page, lesson = tabs.new_page(), tabs.new_page()
        lesson.goto(f"{address}07-d-transform.html")
        page.goto(address)
        for each in (("Network", "draw a new one…"), ["port", "tx", 1, 0, 0], ["port", "rx", 2, 0, 0]):
            act(page.locator(".ldrn"), each)
        page.close()
        for _ in range(2):
            expect(lesson.get_by_role("option", name="mine: drawing 1")).to_have_count(1)
            lesson.reload()
        expect(lesson.get_by_role("option", name="mine: drawing 1")).to_have_count(1)
        act(lesson.locator(".ldrn"), ("Network", "mine: drawing 1"))
        expect(lesson.locator(".ldrn")).to_contain_text("One round is enough")
        kept = lesson.evaluate("saved.get('network drawing 1')")
        assert json.loads(kept)["format"] == "ldrn-network/1"


def test_stored_clicks_open_and_give_way_to_a_stored_state(page, address):
    clicks = [
        {"act": ["entry", 2, 0, 0]},
        {"act": ["mode", "freeze"]},
        {"act": ["entry", 2, 1, 1]},
        {"act": ["step", 1]},
    ]
    old, new = (f"workbench.html {kind} Workbench 0 " for kind in ("widget", "state"))
    page.goto(f"{address}workbench.html")
    page.evaluate("([key, clicks]) => saved.set(key, clicks)", [old, clicks])
    page.reload()
    bench = page.locator(".ldrn")
    expect(bench.get_by_role("status")).to_have_text(after(*(click["act"] for click in clicks)))
    act(bench, ["view", "rounds"])
    page.reload()
    expect(bench).to_contain_text("Hop 1, round 0")
    act(bench, ["undo"])
    assert page.evaluate("key => saved.get(key)", old) == clicks
    stored = page.evaluate("key => saved.get(key)", new)
    assert stored["format"] == "ldrn-widget/1" and stored["states"][-1]["view"] == "rounds"


def test_a_picture_is_saved_as_png_and_printed_as_pdf(pdftotext, page, address, tmp_path):
    page.goto(address)
    bench = page.locator(".ldrn")
    with page.expect_download() as saved:
        bench.get_by_text("Save…").click()
        bench.get_by_text("Picture as PNG").click()
    ours = Image.open(saved.value.path()).convert("L")
    native = Image.open(io.BytesIO(lab.draw(lab.workbench()).encoded("png"))).convert("L")
    assert saved.value.suggested_filename == "picture.png" and ours.size == native.size
    assert np.corrcoef([np.ravel(each.reduce(8)) for each in (ours, native)])[0, 1] > 0.95

    page.evaluate(NOTE_PRINTING)
    act(bench, ["save", "pdf"])
    page.set_content(page.wait_for_function("window.printed").json_value())
    page.pdf(path=tmp_path / "picture.pdf", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", tmp_path / "picture.pdf", "-"], text=True)
    assert text.count("\f") == 1 and "t1" in text and "t2" in text  # one page, whose text is still text


@pytest.mark.parametrize("path", lessons()[1:], ids=lambda path: path.stem)
def test_every_model_solution_passes_in_the_pages_own_editor(page, address, path):
    page.goto(f"{address}{path.stem}.html")
    cells = nbformat.read(path, 4).cells
    for cell, folded in zip(cells, cells[1:], strict=False):
        call = "exercise" in cell.metadata.get("tags", ()) and CHECK.search(cell.source)
        if call and page.locator(f".code[data-exercise={call[1]}]").count():
            status = write(page, call[1], re.search(r"(?s)```python\n(.*?)```", folded.source)[1])
            expect(status).to_contain_text(re.compile("Correct|Not |Error"))
            assert status.inner_text().strip() == "Correct.", call[1]
    for editor in page.locator(".code[data-name]").all():
        editor.get_by_role("button", name="Run").click()
        expect(editor.locator("pre.output, figure").first).to_be_visible()
        assert "Error" not in editor.inner_text()
    if path.name.startswith("10"):
        expect(page.locator(".code[data-name]")).to_contain_text("t3 decodes: I wrote the whole paper.")
        expect(page.locator("nav [aria-current]")).to_have_attribute("data-progress", "✓")


def test_stop_ends_an_endless_loop_and_loses_nothing(page, address):
    page.goto(f"{address}01-model.html")
    widget = page.locator(".ldrn")
    for gain in (("a → c", "1"), ("b → d", "0"), ("b → c", "1")):
        act(widget, gain)
    status = write(page, "shift", "def shift(levels, gain):\n    while True:\n        print('<b>')")
    page.locator("[data-exercise=shift] .stop").click()
    expect(status).to_contain_text("Stopped.")
    expect(page.locator("[data-exercise=shift]")).to_contain_text("while True")
    act(widget, ("a → d", "2"))
    expect(widget).to_contain_text("c hears 0000 and d hears 0010")
    expect(write(page, "shift", "def shift(:")).to_contain_text("SyntaxError")
    expect(write(page, "shift", "import sympy\nprint(sympy.factorint(12))\nnet")).to_contain_text(
        "{2: 2, 3: 1}"
    )


def test_an_endless_loop_that_nobody_stops_gets_a_verdict(page, address):
    page.goto(f"{address}01-model.html")
    source = "def shift(levels, gain):\n while True:\n  try:\n   gain += 1\n  except:\n   pass"
    expect(write(page, "shift", source)).to_contain_text("stopped after 15 seconds")


def test_a_page_whose_python_cannot_start_falls_back(page, site, tmp_path):
    shutil.copytree(site, tmp_path / "site")
    (tmp_path / "site/python/pyodide.asm.wasm").write_bytes(b"damaged")
    with browser.hosted(tmp_path / "site") as address:
        page.goto(address)
        expect(page.locator("#notices")).to_contain_text("Python could not start")
        bench = page.locator(".ldrn")
        act(bench, ["entry", 2, 0, 0])
        act(bench, ["entry", 1, 0, 0])
        expect(bench).to_contain_text("The recording ends here")


REPLAY = """([panel, events]) => python.run(async (call) => {
  await call("open", "test", panel, "", null);
  const digests = [];
  for (const event of events) {
    const html = (await call("act", "test", event)).html.replace(/<text [^>]*>[\\d.]+ m?s</g, "");
    digests.push(toBase64(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(html))));
  }
  return digests;
})"""


@pytest.mark.parametrize("name", lab.widgets.__all__)
def test_random_acts_draw_what_native_python_draws(page, address, name):
    """numpy's integers are 32 bits wide in the browser, so this is worth checking."""
    page.goto(address)
    widget, chance = getattr(lab.widgets, name)(), random.Random(name)
    panel = base64.b64encode(gzip.compress(pickle.dumps(widget.panel))).decode()
    events, digests = [], []
    for _ in range(20 if name == "rivals" else 200):  # each of those runs every scheme
        each, value = random_act(widget, chance)
        do(widget, *each, value=value)
        untimed = re.sub(r"<text [^>]*>[\d.]+ m?s<", "", widget._html)
        events.append({"act": each, "value": value})
        digests.append(base64.b64encode(sha256(untimed.encode()).digest()).decode())
    theirs = page.evaluate(REPLAY, [panel, events])
    assert [event for event, a, b in zip(events, digests, theirs, strict=True) if a != b] == []


def test_a_finger_can_draw_on_a_phone(page, address):
    phone = page.context.browser.new_page(
        viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True
    )
    phone.goto(address)
    bench = phone.locator(".ldrn")
    assert bench.locator(".entry").first.bounding_box()["width"] >= 24
    for name in ("Edit", "New", "Transmit port s.0", "Receive port t1.0"):
        with browser.answered(bench):
            bench.get_by_role("button", name=name, exact=True).tap()
    expect(bench).to_contain_text("The wire from s.0 to t1.0 is added")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390


def test_firefox_runs_a_widget_and_checks_code(has_firefox, address):
    with firefox.opened() as tab:
        tab.goto(address)
        for entry in ("G2, row c.0, column a.0", "G1, row a.0, column s.0"):
            tab.click(f".ldrn [aria-label^='{entry}']")
        tab.until("$('.ldrn').dataset.turn == 2")
        assert tab.until("$('.caption').textContent")["value"] == after(
            ("entry", 2, 0, 0), ("entry", 1, 0, 0)
        )
        tab.until(NOTE_PRINTING)
        tab.click(".ldrn .menu summary")
        tab.click(""".ldrn [data-act='["save", "pdf"]']""")
        assert "data:image/svg+xml" in tab.until("window.printed")["value"]
        tab.goto(f"{address}07-d-transform.html")
        editor = "[data-exercise=fewest-rounds]"
        answer = "fewest_rounds = lambda p, g: next(k for k in range(1, 99) if p**k > g)"
        tab.until(f"$('{editor} .CodeMirror') && !$('{editor} .CodeMirror').CodeMirror.setValue('{answer}')")
        tab.click(f"{editor} .check")
        assert tab.until(f"$('{editor} [role=status] b')?.textContent")["value"] == "Correct."
