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
import zipfile
from hashlib import sha256
from http.server import SimpleHTTPRequestHandler
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import ldrn_lab as lab
from tools import browser, firefox

from ..widgets.acting import do, random_act
from .reader import act, cell, open_workbench, ready, run, shown

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]

# A browser with no screen shows no print dialogue. So we keep the page that a frame was asked to print.
NOTE_PRINTING = """(document.addEventListener("load", ({ target: { contentWindow: frame } }) => {
    if (frame) frame.print = () => (window.printed = frame.document.documentElement.outerHTML);
}, true), true)"""


def after(*acts):
    """What JupyterLab's workbench says after those acts."""
    bench = lab.workbench()
    return [do(bench, *each) for each in acts][-1]


def test_the_packages_hold_the_licences_and_nothing_that_is_for_an_export_or_for_marking(site):
    with zipfile.ZipFile(site / "python" / "packages.zip") as packages:
        names = packages.namelist()
    licensed = {name.split("-")[0] for name in names if ".dist-info/licenses/" in name}
    assert licensed == {"galois", "numpy", "typing_extensions"}
    assert not [name for name in names if re.search("course/labs/|course/site/web/|/RECORD$|_tests", name)]


def test_no_click_is_lost_while_python_loads_or_after_a_reload(page, address):
    held = []
    page.route("**/worker.js*", lambda route: held.append(route))
    page.goto(address)
    bench, clicks = (
        open_workbench(page),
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
    bench = open_workbench(page)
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
    sheet = bench.locator(".sheet").text_content()
    page.reload()
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_label("The link")).to_have_value(re.compile("workbench.html#link1"))
    link = page.get_by_label("The link").input_value()
    page.set_viewport_size({"width": 1160, "height": 720})
    page.goto(link)
    expect(bench.get_by_role("button", name="Chance")).to_have_attribute("aria-pressed", "true")
    assert bench.locator(".sheet").text_content() == sheet and page.locator("main img").count() == 0
    page.goto(link[:-20])
    expect(page.locator("#notices")).to_contain_text("only a part of it was copied")


def test_a_drawing_is_in_every_pages_menu_in_another_tab_and_the_next_day(address):
    with browser.opened() as (first, _):
        tabs = first.context.browser.new_context()
        page, lesson = tabs.new_page(), tabs.new_page()
        lesson.goto(f"{address}07-d-transform.html")
        page.goto(address)
        for each in (("Network", "draw a new one…"), ["port", "tx", 1, 0, 0], ["port", "rx", 2, 0, 0]):
            act(open_workbench(page), each)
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


def test_a_redraw_for_more_room_is_not_taken_for_the_answer_to_a_click(page, address):
    page.goto(f"{address}workbench.html")
    bench = page.locator(".ldrn")
    ready(page)
    with browser.answered(bench):
        with browser.answered(bench):
            page.set_viewport_size({"width": 1600, "height": 900})
        page.evaluate("void python.run(() => new Promise((done) => setTimeout(done, 1000)))")
        bench.get_by_role("button", name="Rounds").dispatch_event("click")
    stored = page.evaluate("saved.get('workbench.html state Workbench 0 ')")
    assert stored and stored["states"][-1]["view"] == "rounds"


def test_a_picture_is_saved_as_png_and_printed_as_pdf(pdftotext, page, address, tmp_path):
    page.goto(address)
    bench = open_workbench(page)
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


def test_python_starts_on_a_server_that_knows_few_types_and_no_cache_can_mix_exports(
    page, address, monkeypatch
):
    known = {".html": "text/html", ".js": "application/javascript", ".css": "text/css"}
    monkeypatch.setattr(
        SimpleHTTPRequestHandler, "guess_type", lambda _, path: known.get(Path(path).suffix, "text/plain")
    )
    asked = []
    page.context.on("request", lambda request: asked.append(urlsplit(request.url)))
    page.goto(f"{address}00-tour.html")
    run(first := cell(page, "import"), "import networkx\nnetworkx.path_graph(3).size()")
    expect(shown(first)).to_have_text("2")
    page.get_by_role("searchbox").fill("cut")
    expect(page.locator("#results a").first).to_be_visible()
    assert any(each.path.endswith(".wasm") for each in asked)
    unversioned = [each.path for each in asked if not each.query and "/mathjax/" not in each.path]
    assert unversioned == [urlsplit(page.url).path]


def test_a_page_whose_python_cannot_start_falls_back(page, site, tmp_path):
    shutil.copytree(site, tmp_path / "site")
    (tmp_path / "site/python/pyodide.asm.wasm").write_bytes(b"damaged")
    with browser.hosted(tmp_path / "site") as address:
        page.goto(address)
        expect(page.locator("#notices")).to_contain_text("Python could not start")
        bench = open_workbench(page)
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


@pytest.mark.parametrize(
    ("name", "options"), [*((name, {}) for name in lab.widgets.__all__), ("signals", {"noise": True})]
)
def test_random_acts_draw_what_native_python_draws(page, address, name, options):
    """numpy's integers are 32 bits wide in the browser, so this is worth checking."""
    page.goto(address)
    widget, chance = getattr(lab.widgets, name)(**options), random.Random(name)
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
    bench = open_workbench(phone)
    assert bench.locator(".entry").first.bounding_box()["width"] >= 24
    for name in ("Edit", "New", "Transmit port s.0", "Receive port t1.0"):
        with browser.answered(bench):
            bench.get_by_role("button", name=name, exact=True).tap()
    expect(bench).to_contain_text("The wire from s.0 to t1.0 is added")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 390


def test_firefox_runs_a_widget_and_checks_code(has_firefox, address):
    with firefox.opened() as tab:
        tab.goto(f"{address}workbench.html")
        for entry in ("G2, row c.0, column a.0", "G1, row a.0, column s.0"):
            tab.click(f".ldrn [aria-label^='{entry}']")
        tab.until("$('.caption').textContent.includes('from s.0 to a.0')")
        caption = tab.until("$('.caption').textContent")["value"]
        assert caption == after(("entry", 2, 0, 0), ("entry", 1, 0, 0))
        tab.until(NOTE_PRINTING)
        tab.click(".ldrn .menu summary")
        tab.click(""".ldrn [data-act='["save", "pdf"]']""")
        assert "data:image/svg+xml" in tab.until("window.printed")["value"]
        tab.goto(f"{address}07-d-transform.html")
        editor = "[data-exercise=fewest-rounds]"
        answer = "fewest_rounds = lambda p, g: next(k for k in range(1, 99) if p**k > g)"
        tab.until(f"$('{editor} textarea') && !$('{editor} textarea').select()")
        tab.until(f"($('{editor} textarea').focus(), document.execCommand('insertText', false, '{answer}'))")
        tab.click(f"{editor} .run")
        assert tab.until(f"$('{editor} [role=status] b')?.textContent")["value"] == "Correct."
