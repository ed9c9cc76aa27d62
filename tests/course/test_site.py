import pytest
from playwright.sync_api import expect

from ldrn_lab.cli import main
from tools import browser


@pytest.fixture(scope="module")
def site(chromium, tmp_path_factory):
    assert main(["export", str(folder := tmp_path_factory.mktemp("site"))]) == 0
    return folder


@pytest.fixture
def page():
    with browser.opened() as (page, outside):
        page.on("requestfailed", lambda request: outside.append(request.url))
        page.on("pageerror", lambda error: outside.append(str(error)))
        yield page
        assert outside == []


def test_every_page_has_its_formulas_and_working_links(site, page):
    for path in sorted(site.glob("0*.html")):
        page.goto(path.as_uri())
        page.evaluate("MathJax.startup.promise")
        assert page.locator("mjx-container svg").count() > 3
        assert page.locator("[data-mjx-error], mjx-container [fill=red]").count() == 0
        assert "$" not in "".join(page.locator("main :is(p, li, td)").all_inner_texts())
        links = page.locator("a[href]").evaluate_all("links => links.map(link => link.getAttribute('href'))")
        assert all((site / link).exists() for link in links if not link.startswith(("#", "https:")))


@pytest.mark.parametrize(
    ("lesson", "words"),
    [("03 · Flows", "Following path 1"), ("04 · Case", "Port s.1"), ("07 · The D", "Round 1 of hop 1")],
)
def test_stepping_needs_no_kernel(site, page, lesson, words):
    page.goto((site / "index.html").as_uri())
    page.locator("main").get_by_role("link", name=lesson).click()
    widget = page.locator(".ldrn:has(.next)")
    widget.get_by_role("button", name="First step").click()
    widget.get_by_role("button", name="Next").click()
    expect(widget).to_contain_text(words)
    expect(widget).to_contain_text("need Python")
    expect(widget.get_by_role("button", name="Reset")).to_be_disabled()
    solution = page.locator("details", has_text="Solution").first
    expect(solution.locator("pre")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre")).to_be_visible()


def test_the_slides_fit_and_step(site, page):
    page.goto((site / "slides.html").as_uri())
    page.locator("main.ready").wait_for()
    overflow = (
        "s => s.scrollHeight > s.clientHeight || [s, "
        "...s.querySelectorAll('mjx-container[display]')].some(e => e.scrollWidth > e.clientWidth)"
    )
    slides = page.locator("section").all()
    assert 20 <= len(slides) <= 35
    assert [n for n, slide in enumerate(slides, 1) if slide.evaluate(overflow)] == []
    while not page.locator(".current .next").count():
        number = page.locator(".current").get_attribute("data-number")
        page.keyboard.press("Space")
        expect(page.locator(".current")).not_to_have_attribute("data-number", number)
    page.keyboard.press("ArrowRight")
    expect(page.locator(".current")).to_contain_text("Step 8 of 11")
