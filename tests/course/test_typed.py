"""Python and the site read a typed answer alike, and a recorded verdict is the one that Python gives."""

import ast
import base64
import gzip
import json
import random
import re
from fractions import Fraction
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.course.exercises.typed import Form
from ldrn_lab.course.site import verdicts
from tools import browser

from .typed_answers import IN_GF4, NUMBER, PAIR, READ, REFUSED, SQUARE, STEPS


def rows(table):
    return [
        pytest.param(form, text, result, id=f"{form}: {text[:30]}")
        for form, groups in table.items()
        for result, texts in groups.items()
        for text in texts
    ]


def meaning(form, shown):
    """The value that the table shows."""
    if form.letters:
        return shown.replace(", ", "")
    plain = re.sub(r".*which is | in GF.*", "", shown).replace("−", "-")
    return ast.literal_eval(plain) if form.order else Fraction(plain)


def in_python(form, answer):
    """The verdict of a checker that takes any answer of this form, and the value that it was given."""
    values = []

    def checker(answer, rng):
        reply = lab.asking.Reply(answer)
        if form.letters:
            values.append(reply.letters(form.letters))
        elif not form.order:
            values.append(reply.number())
        elif len(form.shape) == 2:
            values.append(reply.matrix(form.order, form.shape).tolist())
        elif form.shape:
            values.append(reply.vector(form.order, *form.shape).tolist())
        else:
            values.append(int(reply.element(form.order)))

    return lab.check(checker, answer), values[0] if values else None


@pytest.fixture(scope="module")
def on_site(chromium):
    """Call typed.js with these boxes, or with some text in the first box alone."""
    with browser.opened() as (page, _):
        page.add_script_tag(path=Path(verdicts.__file__).with_name("web") / "typed.js")

        def read(form, boxes):
            if isinstance(boxes, str):
                boxes = [boxes] + [""] * (int(np.prod(form.shape)) - 1)
            return page.evaluate("([wanted, boxes]) => readAnswer(wanted, boxes)", [form._asdict(), boxes])

        yield read


@pytest.mark.parametrize(("form", "text", "shown"), rows(READ))
def test_python_reads(form, text, shown):
    verdict, value = in_python(form, text)
    assert (verdict.read_as, value) == (shown, meaning(form, shown)), verdict


@pytest.mark.parametrize(("form", "text", "shown"), rows(READ))
def test_the_site_reads(on_site, form, text, shown):
    read, value = on_site(form, text), meaning(form, shown)
    assert read.get("shown") == shown, read
    assert read["key"] == (",".join(map(str, np.ravel(value))) if form.order else str(value))
    assert in_python(form, eval(read["python"]))[1] == value
    assert on_site(form, read["boxes"]) == read


@pytest.mark.parametrize(("form", "text", "words"), rows(REFUSED))
def test_python_refuses(form, text, words):
    verdict, _ = in_python(form, text)
    assert verdict.outcome == "wrong" and words in verdict.message and not verdict.read_as, verdict


@pytest.mark.parametrize(("form", "text", "words"), rows(REFUSED))
def test_the_site_refuses(on_site, form, text, words):
    read = on_site(form, text)
    assert list(read) == ["problem"] and words in read["problem"], read


@pytest.mark.parametrize("form", READ, ids=str)
def test_both_refuse_an_empty_answer(on_site, form):
    assert not in_python(form, " ")[0] and "problem" in on_site(form, " ")


@pytest.mark.parametrize("form", READ, ids=str)
def test_both_agree_on_the_tables_answers_with_a_slip_of_the_finger(on_site, form):
    rng = random.Random(0)
    texts = [text for group in READ[form].values() for text in group]
    for _ in range(100):
        text = rng.choice(texts)
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(["", *"01 ,.;-–/^%=()[]eA²½"]) + text[at + rng.randrange(2) :]
        assert on_site(form, text).get("shown", "") == in_python(form, text)[0].read_as, text


@pytest.mark.parametrize(
    ("form", "boxes", "spread", "key"),
    [
        (PAIR, ["–1", "0"], ["–1", "0"], "4,0"),
        (PAIR, ["0", "–1"], ["0", "–1"], "0,4"),
        (PAIR, ["v0 = 1", " 2 "], ["v0 = 1", " 2 "], "1,2"),
        (PAIR, ["[1,", "2]"], ["[1,", "2]"], "1,2"),
        (PAIR, ["", "(–1, 2)"], ["-1", "2"], "4,2"),
        (SQUARE, ["2 6", "", "1 2", ""], ["2", "6", "1", "2"], "2,6,1,2"),
    ],
)
def test_several_boxes(on_site, form, boxes, spread, key):
    read = on_site(form, boxes)
    assert (read["boxes"], read["key"]) == (spread, key)


@pytest.mark.parametrize(
    ("form", "boxes", "words"),
    [
        (PAIR, ["1", ""], "Box 2 is empty"),
        (PAIR, ["[1, 0]", "3"], "Box 1 has 2 entries, “[1, 0]”, and the other boxes have 1 more"),
        (PAIR, ["2 0", "1"], "Box 1 has 2 entries"),
        (PAIR, ["1", "7"], "Box 2: an entry of GF(5) must be a whole number from 0 to 4, not “7”"),
        (SQUARE, ["1", "2", "x", "0"], "row 2, column 1: an entry of GF(7)"),
        (IN_GF4, ["-1"], "The box: an entry of GF(4)"),
        (NUMBER, ["2 0"], "the box must be one number, such as 12, 0.25, 3/4 or 2^10, not “2 0”"),
        (STEPS, ["A, not C"], "the box has “not”"),
    ],
)
def test_a_refusal_names_the_box_the_rule_and_the_value(on_site, form, boxes, words):
    assert words in on_site(form, boxes)["problem"]


@pytest.mark.parametrize(
    ("exercise", "right", "wrong"),
    [
        ("singular-by-hand", ["0, –1", "1 0"], ["–1, 0"]),
        ("sharing-by-hand", ["1 1/3", "4/3"], ["11/3", "1.333333", "1.33333333333", "1.5", "4"]),
        ("chance-by-hand", ["52%", "13/25"], ["0.5200001", "0.52000001", "0.4", "3/7"]),
        ("field-size", ["2¹⁷", "131,072"], ["217", "131072.0000001", "131.072"]),
        ("sigma-by-hand", ["4", "−1"], ["1", "0"]),
        ("solve-gf4", ["x = 3"], ["2"]),
        ("product-by-hand", ["[1 1; 0 0]"], ["1 0 1 0"]),
        ("proof-cut-bound", ["e, b, f and c"], ["BEFC", "A"]),
    ],
)
def test_the_site_judges_as_python_does(on_site, exercise, right, wrong):
    html = verdicts.form(exercise, "x", "", verdicts.recorded(exercise))
    wanted, packed = (unescape(re.search(f'data-{name}="(.*?)"', html)[1]) for name in ("wanted", "packed"))
    form, recorded = Form(**json.loads(wanted)), json.loads(gzip.decompress(base64.b64decode(packed)))
    assert html.count("<input") == np.prod(form.shape) and "Read as" not in str(recorded)
    for text in right + wrong:
        read = on_site(form, text)
        verdict = lab.check(exercise, text)
        offline = read["key"] in recorded["right"]
        live = bool(lab.check(exercise, eval(read["python"])))
        assert offline == live == bool(verdict) == (text in right), text
        if read["key"] in recorded["verdicts"]:
            assert f'data-verdict="{verdict.outcome}"' in recorded["verdicts"][read["key"]]


def test_a_verdict_shows_how_text_was_read_and_quotes_that():
    verdict = lab.check("sharing-by-hand", "1½")
    assert repr(verdict).startswith("Not yet right. 3/2 in three rounds") and repr(verdict).endswith(
        "Read as 3/2"
    )
    assert "Read as 3/2" in verdict.html() and "Read as" not in lab.check("sharing-by-hand", 1.5).html()


def test_a_slip_is_named_in_text_too():
    assert "1 + 1 = 0" in lab.check("product-by-hand", "[1 1; 2 0]").message
