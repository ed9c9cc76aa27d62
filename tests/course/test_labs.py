import hashlib
import re
import sys

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

import ldrn_lab as lab
from ldrn_lab.course.folders import NOTEBOOKS, deliver
from ldrn_lab.course.labs import write_labs
from ldrn_lab.files.documents import dumps

LABS = ["lab1-cuts-and-flows", "lab2-updates", "lab3-choices", "lab4-d-transform"]


@pytest.mark.parametrize("identifier", ["ada", 20261221, "Zoë O'Neil", *map(str, range(12))])
def test_every_personal_network_shows_its_point(identifier):
    rerouting, coding, rounds = (
        lab.examples.personal(identifier, point) for point in ("rerouting", "coding", "rounds")
    )
    assert lab.capacity(rerouting) == lab.capacity(coding) == lab.capacity(rounds) == 2
    assert "go back" in [move.kind for move in lab.find_flow(rerouting, "t").paths[1]]
    assert lab.rivals.forwarding(coding).rate == 1
    assert lab.rivals.exhaustive(rounds).rounds == 2


@pytest.mark.parametrize(
    ("point", "digest"),
    [("rerouting", "1a20aa65d27c"), ("coding", "f89a64e69419"), ("rounds", "a0f82e7360ae")],
)
def test_personal_networks_never_change(point, digest):
    texts = [dumps(lab.examples.personal(f"student{n}", point)) for n in range(100)]
    assert hashlib.sha256("".join(texts).encode()).hexdigest()[:12] == digest
    assert len(set(texts)) >= 95


def test_students_copies_hold_no_answers_and_no_secret(tmp_path):
    def seeds(course):
        return re.findall(
            r"seed=(\d+)", "".join(path.read_text("utf-8") for path in sorted(course.glob("source/*/*")))
        )

    write_labs(one := tmp_path / "one")
    write_labs(two := tmp_path / "two")
    secret, first = (one / "secret.txt").read_text().strip(), seeds(one)
    assert len({*first, *seeds(two)}) == 24
    assert write_labs(one) == [f"{one} is up to date."] and seeds(one) == first
    assert [path.name for path in one.rglob("*.*") if secret in path.read_text("utf-8")] == ["secret.txt"]
    for name in LABS:
        text = (one / f"plain/students/{name}.ipynb").read_text("utf-8")
        assert not re.search("SOLUTION|HIDDEN|MARK SCHEME|seed=", text)
        assert text.count("raise NotImplementedError") == 5 and "YOUR ANSWER HERE" in text


@pytest.mark.parametrize("name", LABS)
def test_the_placeholder_stops_a_lab_and_personal_answers_do_not_travel(name):
    cells = nbformat.read(NOTEBOOKS / "labs" / f"{name}.ipynb", 4).cells
    sources = [cell.source for cell in cells if cell.cell_type == "code"]
    with pytest.raises(lab.InputError, match="type your own identifier"):
        exec("\n".join(sources[:2]), {})
    assert (
        sum(c.metadata.nbgrader.points for c in cells if "personal(" in c.source and "grade(" in c.source)
        == 10
    )
    personal, answers = [source for source in sources if "network=own" in source], set()
    for student in range(8):
        names = {"IDENTIFIER": student}
        exec("\n".join(source for source in sources[1:] if "lab.grade" not in source), names)
        exec("\n".join(personal), names)
        answers.add(
            str([names.get(each) for each in ("message", "H1", "H2", "H3", "theta1", "theta2", "theta3")])
        )
    assert len(answers) >= 5


@pytest.mark.parametrize(
    ("exercise", "point", "answer", "words"),
    [
        (
            "own-message",
            "rerouting",
            lambda net: (lab.find_flow(net, "t"), [0, 0]),
            "would hear .0, 0., and not .1, 2.",
        ),
        ("own-message", "rerouting", lambda net: (lab.Flow(net, "t", {}, {}), []), "rate should be 2"),
        (
            "own-message",
            "rounds",
            lambda net: (lab.construct(lab.examples.tight(3)).code, [0] * 4),
            "your own",
        ),
        (
            "own-update",
            "coding",
            lambda net: [lab.construct(net).steps[6][t].H_before for t in net.destinations],
            "before the update",
        ),
        ("own-code", "coding", lambda net: lab.Code(net, 2, 1, {"s": np.eye(2)}), "from a to t1"),
        ("own-vetoes", "coding", lambda net: [[0, 0, 0]] * 3, "forbidden by t1, t2"),
    ],
)
def test_a_wrong_personal_answer_is_refused(exercise, point, answer, words):
    with pytest.raises(AssertionError, match=words):
        lab.grade(exercise, answer(net := lab.examples.personal("ada", point)), network=net)


def test_the_constructions_own_update_is_nobodys_answer():
    for net in (lab.examples.personal(n, "coding") for n in range(40)):
        for step in lab.construct(net).steps:
            with pytest.raises(AssertionError):
                lab.grade("own-update", [step[t].H for t in net.destinations], network=net)


def test_the_scratch_pad_opens_on_no_answer():
    assert {lab.widgets.pick_flow(lab.examples.personal(n, "rerouting")).flow.rate for n in range(10)} == {0}


def test_noise_goes_to_stdout_and_a_checker_must_raise(capsys):
    stderr = sys.stderr  # as a logging handler keeps it
    lab.grade(lambda answer, rng: answer(), lambda: print("noise", file=stderr))
    assert capsys.readouterr() == ("noise\n", "")
    with pytest.raises(lab.InputError, match="returned False"):
        lab.grade(lambda answer, rng: answer == 1, 2)


def test_the_handouts_follow_the_source(tmp_path):
    write_labs(tmp_path)
    source, handout = (
        tmp_path / each / f"{LABS[0]}.ipynb" for each in (f"source/{LABS[0]}", "plain/students")
    )
    notebook = nbformat.read(source, 4)
    notebook.cells += [
        new_code_cell("def f():\n    # BEGIN SOLUTION\n    return 'secret'\n    # END SOLUTION"),
        new_code_cell("'secret'", metadata={"nbgrader": {"solution": True}}),
        new_code_cell("# BEGIN HIDDEN TESTS\nassert f() == 'secret'\n# END HIDDEN TESTS\nassert f()"),
        new_code_cell("print(f())", outputs=[new_output("stream", text="secret")]),
        new_markdown_cell("Why?\n=== BEGIN MARK SCHEME ===\nsecret\n=== END MARK SCHEME ==="),
    ]
    nbformat.write(notebook, source)
    handout.write_text("my own words")
    made, moved, _ = write_labs(tmp_path)
    assert "again from source/" in made and f"{LABS[0]}-1.ipynb" in moved
    assert (tmp_path / f"replaced/plain/students/{LABS[0]}-1.ipynb").read_text() == "my own words"
    added = nbformat.read(handout, 4).cells[-5:]
    assert added[0].source == "def f():\n    # YOUR CODE HERE\n    raise NotImplementedError()"
    assert "secret" not in str(added) and "assert f()" in added[2].source
    assert write_labs(tmp_path) == [f"{tmp_path} is up to date."]


def test_a_lab_that_was_handed_out_is_not_replaced(tmp_path):
    empty = nbformat.writes(nbformat.v4.new_notebook()).encode()
    old = {f"source/{name}/{name}.ipynb": empty for name in LABS[:2]}
    deliver(tmp_path, old | {"nbgrader_config.py": b"c = get_config()"})
    (tmp_path / "release" / LABS[0]).mkdir(parents=True)
    (tmp_path / "nbgrader_config.py").write_text("# mine")
    report = write_labs(tmp_path)
    assert [(tmp_path / name).read_bytes() == empty for name in old] == [True, False]
    assert (tmp_path / "updated" / next(iter(old))).exists() and "can replace its checker" in report[-1]
    assert "another student's identifier" in report[-1]
