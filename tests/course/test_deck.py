"""The lecture, as a speaker would use it: from files in Chromium, with the network blocked."""

import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

import ldrn_lab as lab
from ldrn_lab.course.folders import LECTURE, deliver
from ldrn_lab.course.running import run
from ldrn_lab.course.site.bundles import assets
from ldrn_lab.course.site.deck import slides, title
from tools import browser

pytestmark = pytest.mark.xdist_group("site")


def written(path, folder):
    deliver(folder, slides(run(path, "site"), path.parent) | assets(live=False))
    return (folder / "slides.html").as_uri()


@pytest.fixture
def deck(site):
    return (site / "slides.html").as_uri()


@pytest.fixture
def page(chromium):
    with browser.opened() as (page, outside):
        page.on("pageerror", lambda error: outside.append(str(error)))
        yield page
        assert outside == []


def show(page, address):
    page.goto(address)
    page.wait_for_selector(".reveal.ready")


def story():
    """Each slide's words, its notes, and whether it has a picture."""
    found = []
    for cell in nbformat.read(LECTURE, 4).cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind == "slide":
            found.append({"words": "", "notes": "", "code": ""})
        if kind != "skip":
            part = "code" if cell.cell_type == "code" else "notes" if kind == "notes" else "words"
            if kind == "fragment":
                found[-1][part] += "\0"
            found[-1][part] += cell.source + "\n"
    return found


def test_the_lecture_is_fifty_minutes_of_pictures_with_few_words():
    deck, clock = story(), 0
    assert sum(bool(slide["code"]) for slide in deck) >= 0.8 * len(deck)
    for slide in deck:
        minutes, until, seconds = re.match(r"\*\*([\d.]+) min, until (\d+):(\d+)", slide["notes"]).groups()
        clock += float(minutes)
        assert clock == int(until) + int(seconds) / 60
        body = re.sub(r"\$.*?\$|`.*?`", "", slide["words"].split("\n", 1)[1])
        assert len(re.findall(r"[A-Za-z][\w']+", body)) <= 36, body
        assert (
            not re.search(r"(?m)^>.*\?$", slide["words"])
            or "\0" in slide["words"]
            or "next slide" in slide["notes"]
        )
    assert clock == 50


IN_VIEW = """() => {
  const slide = Reveal.getCurrentSlide(), seen = (e) => e.checkVisibility({ visibilityProperty: true });
  const stage = slide.querySelector(".stage")?.getBoundingClientRect();
  const inside = (e, to) => {
    const box = e.getBoundingClientRect();
    return Math.max(to.left - box.left, box.right - to.right, to.top - box.top, box.bottom - to.bottom) < 2;
  };
  const words = [...slide.querySelectorAll(".words, .step figcaption")].filter(seen);
  const labels = [...slide.querySelectorAll(".shown svg text")].filter((e) => seen(e) && e.textContent);
  return {
    number: Reveal.getIndices().h,
    text: [...words, ...labels].map((e) => e.textContent).join(),
    pictures: [...slide.querySelectorAll(".shown")].filter(seen).length,
    fits: words.every((e) => inside(e, new DOMRect(0, 0, 1280, 720)))
      && labels.every((e) => inside(e, stage)),
    smallest: Math.min(...labels.map((e) => parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a)),
    last: Reveal.isLastSlide() && !Reveal.availableFragments().next,
  };
}"""


def walk(page, key):
    views = [page.evaluate(IN_VIEW)]
    while not views[-1]["last"]:
        page.keyboard.press(key)
        views.append(page.evaluate(IN_VIEW))
        assert views[-1]["text"] != views[-2]["text"]
    return views


@pytest.mark.parametrize("key", ["PageDown", "ArrowRight"])
@pytest.mark.slow
def test_one_key_goes_through_everything_and_everything_fits(deck, page, key):
    show(page, deck)
    views = walk(page, key)
    assert [view["number"] for view in views if not view["fits"] or view["pictures"] > 1] == []
    assert min(view["smallest"] for view in views) >= 14
    assert {view["number"] for view in views} == set(range(len(story())))
    assert (
        len(views) == len(story()) + sum(slide["words"].count("\0") for slide in story()) + 5
    )  # the stepper
    assert page.locator("mjx-merror").count() == 0 and "$" not in page.text_content(".slides")
    assert "decodes" not in views[3]["text"] and "cannot decode" in views[4]["text"]


@pytest.mark.slow
def test_the_speaker_has_notes_an_overview_and_a_pdf(deck, page):
    show(page, deck + "#/3")
    with page.expect_popup() as opening:
        page.keyboard.press("s")
    expect(opening.value.locator(".speaker-controls-notes")).to_contain_text("show of hands")
    opening.value.close()
    page.keyboard.press("Escape")
    assert page.evaluate("Reveal.isOverview()")
    page.add_init_script("print = () => (window.asked = true)")
    page.keyboard.press("Control+p")
    page.wait_for_function("window.asked")
    expect(page.locator(".pdf-page")).to_have_count(len(story()))
    printed = page.locator("section", has_text="both decode").first.locator(".shown:visible")
    expect(printed).to_have_count(1)
    expect(printed).to_contain_text("Every destination decodes")
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == len(story())


@pytest.mark.slow
def test_a_lecturers_own_deck_keeps_its_order_and_steppers_start_at_the_start(page, tmp_path):
    def typed(cell, kind):
        cell.metadata["slideshow"] = {"slide_type": kind}
        return cell

    cells = [
        new_markdown_cell("# Mine & <b>yours</b>"),
        typed(new_markdown_cell("not for the room"), "skip"),
        typed(new_code_cell("print('<i>later</i>')"), "fragment"),
        typed(new_code_cell("import ldrn_lab as lab\nlab.workbench()"), "subslide"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "lecture.ipynb")
    show(page, address := written(tmp_path / "lecture.ipynb", tmp_path / "out"))
    assert page.title().startswith("Mine & <b>") and "not for the room" not in page.content()
    views = walk(page, "PageDown")
    assert ["<i>later</i>" in view["text"] for view in views[:2]] == [False, True]
    assert len(views) == 2 + 11 and all(view["fits"] for view in views)
    assert "Port s.0" in page.locator(".step").first.text_content()
    page.goto(address + "?print-pdf")
    expect(page.locator(".pdf-page .step:visible")).to_contain_text("Port b.1")


def test_a_title_is_a_heading_and_never_a_comment():
    cells = [new_code_cell("# set up"), new_markdown_cell("## Hint\n```python\n# try this\n```")]
    assert title(new_notebook(cells=cells)) is None
    assert title(new_notebook(cells=[*cells, new_markdown_cell("Week 3\n\n# Cuts\n\n# More")])) == "Cuts"


def test_parts_of_a_picture_can_be_set_side_by_side():
    picture = lab.draw(lab.widgets.crosstalk(matrices=True, sends=(0, 1))).only(3)
    assert "Case 2" in picture.document() and "Case 1" not in picture.document()
    for wrong in (lambda: picture.only(1), picture.only, lambda: lab.widgets.crosstalk(sends="w1")):
        with pytest.raises(lab.InputError):
            wrong()
