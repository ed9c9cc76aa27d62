"""Another problem and mixed practice on the site, with Python and without it."""

import json

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

import ldrn_lab as lab
from ldrn_lab.course.exercises.kinds import KINDS
from ldrn_lab.course.site.problems import card

from .reader import downloaded, exercise, ready
from .test_practice import plain
from .test_saved_work import another_browser, load

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


def on_show(place):
    """Wait until a place has its problem, and give the same one as it is in this Python."""
    expect(place).to_have_attribute("aria-busy", "false")
    form = place.locator("form")
    return lab.practice(form.get_attribute("data-exercise"), int(form.get_attribute("data-seed")))


def press(place, label):
    place.get_by_role("button", name=label).click()
    return on_show(place)


def give(place, answer):
    """Gives the place of the verdict, once that has come."""
    if place.locator(".ticks").count():
        for label in place.locator(".ticks label").all():
            label.locator("input").set_checked(label.inner_text() in plain(answer))
    else:
        for box, entry in zip(place.locator("form input").all(), np.ravel(answer), strict=True):
            box.fill(str(entry))
    place.get_by_role("button", name="Check", exact=True).click()
    verdict = place.locator("form [role=status]")
    expect(verdict).to_contain_text("Read as")
    return verdict


def under(page, name):
    return page.locator(f".practice[data-kind={name}]")


def outcome(page, name):
    return page.locator(f"tr[data-kind={name}] [data-outcome]")


@pytest.mark.parametrize("is_live", [True, False], ids=["live", "from files"])
def test_every_kind_is_set_typeset_and_checked(page, address, site, is_live):
    page.goto(f"{address}practice.html" if is_live else (site / "practice.html").as_uri())
    page.evaluate("MathJax.startup.promise")
    place = page.locator(".practice")
    on_show(place)
    for name, kind in KINDS.items():
        problem = press(place, f"Practise: {kind.title}")
        assert problem.name == name
        expect(place.locator("mjx-merror")).to_have_count(0)
        assert "$" not in place.locator(".posed").text_content()
        for advice, slip in problem.numbers.slips().items():
            if np.shape(slip) == np.shape(problem.answer) and name not in (
                "coding-vectors",
                "product-by-hand",
            ):
                expect(give(place, slip)).to_contain_text(advice)
        expect(give(place, problem.answer)).to_contain_text("Correct.")


def test_the_browsers_python_gives_the_same_problems(page, address):
    page.goto(f"{address}practice.html")
    calls = [[name, seed] for name in KINDS for seed in (0, 1, 2**40)]
    ask = "(calls) => Promise.all(calls.map((each) => python.run((call) => call('problem', ...each))))"
    for (name, seed), there in zip(calls, page.evaluate(ask, calls), strict=True):
        here = card(lab.practice(name, seed))["html"]
        assert there["html"].split("</figure>")[-1] == here.split("</figure>")[-1]  # all but the drawing


def test_a_problem_and_its_answer_outlast_a_reload_a_later_problem_and_a_move(page, address):
    page.goto(f"{address}03-flows.html")
    place = under(page, "flow-by-hand")
    first = press(place, "Another problem")
    expect(give(place, ["a.rx0"])).to_contain_text("Property 1 fails")
    expect(give(place, first.answer)).to_contain_text("Correct.")
    page.reload()
    assert on_show(place) == first
    expect(place.locator("form")).to_contain_text("Correct.")
    assert page.locator("nav a[aria-current]").get_attribute("data-progress") == ""  # practice earns no tick
    cells = nbformat.read(downloaded(page, "Download as a notebook"), 4).cells
    (source,) = (cell.source for cell in cells if f"seed={first.seed}" in cell.source)
    *making, checking = source.splitlines()
    exec("\n".join(making), names := {"lab": lab, "display": str})
    assert eval(checking, names)

    second = press(place, "Another problem")
    expect(place.locator("input:checked")).to_have_count(0)
    assert [press(place, f"{way} problem") for way in ("Previous", "Next", "Previous")] == [
        first,
        second,
        first,
    ]
    page.reload()
    assert on_show(place) == first

    other = another_browser(page, f"{address}03-flows.html")
    expect(load(other, downloaded(page, "Save all my work"))).to_contain_text("Loaded 1 piece")
    assert [press(under(other, "flow-by-hand"), "Previous problem") for _ in range(2)] == [second, first]
    expect(under(other, "flow-by-hand").locator("form")).to_contain_text("Correct.")
    other.goto(f"{address}practice.html")
    expect(outcome(other, "flow-by-hand")).to_have_text("Missed")


def test_previous_cannot_be_pressed_past_the_first_problem(page, site):
    page.goto((site / "06-deterministic.html").as_uri())
    place = under(page, "sigma-by-hand")
    first, _ = (press(place, "Another problem") for _ in range(2))
    previous = place.get_by_role("button", name="Previous problem")
    assert previous.evaluate(
        "(button) => { button.click(); return button.hidden }"
    )  # before the problem has come
    assert on_show(place) == first


def test_two_tabs_may_each_have_a_problem_of_their_own(page, address):
    tabs = [page, page.context.new_page()]
    for tab in tabs:
        tab.goto(f"{address}06-deterministic.html")
    places = [under(tab, "sigma-by-hand") for tab in tabs]
    problems = [press(place, "Another problem") for place in places]
    for place, problem in zip(places, problems, strict=True):
        expect(give(place, problem.answer)).to_contain_text("Correct.")
    assert press(places[1], "Previous problem") == problems[0]
    expect(places[1].locator("form")).to_contain_text("Correct.")


def test_mixed_practice_favours_what_was_last_wrong(page, site):
    page.goto((site / "06-deterministic.html").as_uri())
    own = exercise(page, "sigma-by-hand")
    for typed, words in (("1", "Not yet right"), ("4", "Correct")):  # put right, but only at the second try
        own.locator("input").fill(typed)
        page.keyboard.press("Enter")
        expect(own).to_contain_text(words)
    page.goto((site / "practice.html").as_uri())
    place = page.locator(".practice")
    on_show(place)
    expect(outcome(page, "sigma-by-hand")).to_have_text("Missed")
    # The first random number of each pair decides whether a kind that was missed is due.
    kinds = page.evaluate(
        """(kinds) => Array.from({ length: 90 }, (_, n) => {
            const numbers = [(n + 0.5) / 90, (n % 14) / 14];
            Math.random = () => numbers.shift() ?? 0;
            return chooseKind(kinds, lastOutcomes(), "");
        })""",
        list(KINDS),
    )
    assert kinds.count("sigma-by-hand") == 60 and len(set(kinds)) > 10
    problem = press(place, "Another problem")
    assert problem.name == "sigma-by-hand"
    give(place, problem.answer)
    place.get_by_text("Solution", exact=True).click()
    expect(outcome(page, "sigma-by-hand")).to_have_text("Right")
    problem = press(place, "Practise: A pivot")
    place.get_by_text("Solution", exact=True).click()  # and this time before the answer
    give(place, problem.answer)
    expect(outcome(page, "pivot-by-hand")).to_have_text("Missed")

    page.get_by_role("combobox").select_option(label="lesson 01")
    page.reload()
    on_show(place)
    assert {press(place, "Another problem").name for _ in range(4)} == {"solve-gf4", "coding-vectors"}


def test_without_python_the_recorded_problems_come_round_again_and_say_so(page, site):
    page.goto((site / "07-d-transform.html").as_uri())
    place = under(page, "blocks-by-hand")
    seen = [press(place, "Another problem") for _ in range(4)]
    assert len({str(problem.question) for problem in seen[:3]}) == 3 and seen[3] == seen[0]
    expect(place).to_contain_text("only 3 problems of this kind")
    page.evaluate("saved.set(`${PAGE} problems blocks-by-hand`, ['blocks-by-hand 5'])")
    page.reload()
    expect(place).to_contain_text("That problem needs Python")


def test_a_right_answer_is_not_called_wrong_when_python_has_failed(page, address):
    page.goto(f"{address}practice.html")
    ready(page)
    place = page.locator(".practice")
    problem = on_show(place)
    page.evaluate("python.fail('a test')")
    expect(give(place, problem.answer)).to_contain_text("Not checked")
    expect(outcome(page, problem.name)).to_have_text("Not tried")


def test_every_exercise_of_a_kind_has_the_button_after_its_solution(site):
    lessons = "".join(path.read_text("utf-8") for path in sorted(site.glob("[0-9][0-9]-*.html")))
    for name in KINDS:
        between = lessons.split(f'data-exercise="{name}"')[1].split(f'data-kind="{name}"')[0]
        assert between.count("<summary>Solution") == 1 and "<h" not in between.replace("<html", "")
        recorded = json.loads((site / f"problems/{name}.js").read_text("utf-8").split(" = ", 1)[1][:-1])
        assert len(recorded) == 3 and all('data-packed=""' not in each["html"] for each in recorded)
    assert "in a new cell" not in lessons
