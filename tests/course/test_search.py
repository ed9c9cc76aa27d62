"""The site's search, opened from files in Chromium with the network blocked."""

import re

import pytest
from playwright.sync_api import expect

from tools import browser

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def tab(chromium):
    with browser.opened() as (page, problems):
        page.on("pageerror", lambda error: problems.append(str(error)))
        yield page, problems


@pytest.fixture
def visit(site, tab):
    page, problems = tab

    def visit(start, width=1280):
        page.set_viewport_size({"width": width, "height": 720})
        page.goto(next(site.glob(f"{start}*.html")).as_uri())
        return page

    yield visit
    assert problems == []


def search(page, typed):
    """The links that a search gives."""
    page.get_by_role("searchbox").fill("")
    expect(page.locator("#results")).to_be_hidden()
    page.get_by_role("searchbox").fill(typed)
    expect(page.locator("#results")).to_be_visible()
    return page.locator("#results a")


def places(page, typed):
    """Each hit's page and section."""
    return set(search(page, typed).evaluate_all("all => all.map(a => a.href.replace(/find=.*&/, ''))"))


def landing(page):
    """The match that has the focus, which must be in view once the formulas and the widgets are there."""
    match = page.locator("main :is(mark:focus, .code-editor:focus-within mark)").first
    expect(match).to_be_visible()
    expect(page.locator(".recorded > figure")).to_have_count(0)
    match.evaluate(browser.AT_REST)
    expect(match).to_be_in_viewport(ratio=0.9)
    return match


@pytest.mark.parametrize(
    "spellings",
    [
        ["Médard", "Medard", "MEDARD", "Me\u0301dard", "Ｍｅｄａｒｄ", "Medard?"],
        ["Sherman–Morrison", "Sherman-Morrison", "sherman morrison", "ShermanMorrison"],
        ["nonsingular", "non-singular", "non\u2011singular"],
        ['"safe choice"', "“safe choice”", '"safe  choice', "safe-choice"],
        ["γ", "gamma", r"\gamma", r"$\gamma$"],
        ["GF(4)", "gf(4)", '"GF (4)"'],
        ["G_1", "G1", "G₁"],
        ["1+vγ", '"1 + v gamma"'],
        ["paper's", "paper’s"],
        ["randomised", "randomized"],
        ["neighbour", "neighbor"],
    ],
    ids=lambda spellings: ascii(spellings[0]),
)
def test_every_spelling_finds_the_same_places(visit, spellings):
    page = visit("index")
    first, *others = (places(page, typed) for typed in spellings)
    assert first and all(other == first for other in others)


def test_words_in_quotes_must_be_in_a_row(visit):
    page = visit("index")
    assert places(page, "choice safe") and not places(page, '"choice safe"')


@pytest.mark.parametrize("typed", ["qqqq", '"', "-", "\\", "(((*", "[z-a]+?", "<img src=x onerror=oops()>"])
def test_a_search_that_finds_nothing_says_so(visit, typed):
    page = visit("index")
    expect(search(page, typed)).to_have_count(0)
    expect(page.locator("nav").get_by_role("status")).to_contain_text("Nothing")


@pytest.mark.parametrize("width", [1280, 390])
@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("Medard", "Médard"),
        ("Sherman-Morrison", "Sherman–Morrison"),
        ("non-singular", "nonsingular"),
        ('"safe choice"', "safe choice"),
        ("gamma", "γ|gamma"),
    ],
)
def test_a_hit_lands_on_the_word(visit, typed, written, width):
    page = visit("index", width)
    search(page, typed).last.click()
    expect(landing(page)).to_contain_text(re.compile(written, re.IGNORECASE))


@pytest.mark.parametrize("start", ["index", "06"])
def test_a_hit_opens_the_fold_out_that_holds_it(visit, start):
    page = visit(start)
    page.evaluate("window.notReloaded = true")
    search(page, "Sherman-Morrison").filter(has_text="06 ·").click()
    landing(page)
    expect(page.locator("main details[open]")).to_have_count(1)
    expect(page.locator("main details[open] mark")).to_have_text("Sherman–Morrison")
    assert page.evaluate("window.notReloaded") == (start == "06" or None)


def test_a_second_search_takes_the_first_ones_marks_away_and_leaves_the_text(visit):
    page = visit("06")
    page.evaluate("MathJax.startup.promise")
    paragraphs = page.locator("main p")
    before = paragraphs.all_text_contents()
    for typed in ("port factor", "gamma", "Sherman"):
        search(page, typed).filter(has_text="06 ·").first.click()
        landing(page)
    expect(page.locator("main mark")).to_have_text(["Sherman"])
    assert paragraphs.all_text_contents() == before


def test_answers_are_neither_found_nor_opened(visit):
    page = visit("06")
    assert not places(page, '"Check your prediction"')
    for link in range(search(page, "the").filter(has_text="06 ·").count()):
        search(page, "the").filter(has_text="06 ·").nth(link).click()
        landing(page)
    answers = page.locator("main details", has_text=re.compile("^(Hint|Solution|Check your prediction)"))
    assert answers.count() and not answers.locator("mark").count()


def test_the_search_works_by_keyboard_and_is_spoken(visit):
    page = visit("02")
    box, links = page.get_by_role("searchbox"), search(page, "Medard")
    expect(page.locator("nav").get_by_role("status")).to_contain_text(f"{links.count()} places")
    for key, focused in [
        ("ArrowDown", links.first),
        ("ArrowDown", links.nth(1)),
        ("ArrowUp", links.first),
        ("ArrowUp", box),
        ("ArrowUp", links.last),
        ("Escape", box),
    ]:
        page.keyboard.press(key)
        expect(focused).to_be_focused()
    expect(page.locator("#results")).to_be_hidden()
    expect(box).to_have_value("Medard")
    page.keyboard.press("Enter")
    expect(landing(page)).to_have_text("Médard")


def test_a_hit_on_the_workbench_is_not_taken_for_a_shared_link(visit):
    page = visit("02")
    search(page, "workbench six tabs").filter(has_text="The workbench").first.click()
    landing(page)
    assert page.url.endswith("workbench.html")
    expect(page.get_by_role("alert")).to_have_count(0)
