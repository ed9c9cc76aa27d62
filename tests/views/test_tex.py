"""Every kind of export goes through pdflatex, and its numbers are read back."""

import re
import subprocess
from dataclasses import replace

import galois
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.views.tex import results as writers
from ldrn_lab.views.tex import sizes, solution

needs_tex = pytest.mark.usefixtures("pdflatex", "pdftotext")
SPECIAL = ["s_#$%", "a&{b}\\", "~^<>|", "Zürich"]


def awkward(names):
    s, a, b, t = names
    return lab.wired([(s, a, 2), (a, b), (b, t), (a, t), (s, t)], s, [b, t])


def results(net):
    build = lab.construct(net, rule="random")
    step, t = build.steps[1], net.destinations[-1]
    flow = lab.find_flow(net, t)
    return [[[1, 2]], net, flow.cut, flow, step.choice, step, step[t], build.code, build]


def compiled(folder, source):
    (folder / "a.tex").write_text(source, "utf-8")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a"], cwd=folder, capture_output=True
    )
    log = run.stdout.decode(errors="replace")
    assert run.returncode == 0 and "Overfull" not in log, log[-1500:]
    return subprocess.check_output(["pdftotext", "a.pdf", "-"], cwd=folder, text=True)


@needs_tex
def test_fragments_need_amsmath_alone(tmp_path):
    body = "\n".join(rf"\setbox0\hbox{{${lab.latex(value)}$}}" for value in results(awkward(SPECIAL)))
    assert "done" in compiled(
        tmp_path,
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}done\end{{document}}",
    )


@needs_tex
@pytest.mark.parametrize("kind", range(9))
def test_documents_compile_whatever_the_names(tmp_path, kind):
    value = results(awkward(["源 θ_#", "👩‍🔬&{\\", "Łódź^%", "ą$ệ\uffff"]))[kind]
    text = compiled(tmp_path, lab.latex(value, document=True))
    assert "1" in text and not re.search(r">.*:\d", text)


@needs_tex
def test_long_names_stay_inside_the_margins(tmp_path):
    net = awkward(["s" * 150, "a_" * 80, "b", "t" * 150])
    assert "The code" in compiled(tmp_path, lab.latex([net], document=True))


@needs_tex
def test_a_large_or_a_stuck_solution_stays_on_its_pages(tmp_path):
    large = lab.construct(lab.examples.random(6, 4, 4, 6), rule="random")
    assert "Its decoders" in compiled(tmp_path, lab.latex(large, document=True))
    with pytest.raises(lab.StuckError) as stuck:
        lab.construct(lab.examples.tight(2), rounds=1)
    text = compiled(tmp_path, lab.latex(stuck.value.partial, document=True))
    assert "Step 4" in text and "The code" not in text


def test_the_working_of_a_step_is_true(build):
    source = lab.latex(build.steps[6]["t1"])
    arrays = re.findall(r"\\begin\{array\}\{c+\}(.*?)\\end", source)
    GF = galois.GF(int(re.search(r"GF\((\d+)\)", source)[1]))
    alpha, sent, old, v, gamma, H_old, F, A, H = (
        GF([[int(x) for x in row.split("&")] for row in array.split(r"\\")]) for array in arrays
    )
    for left, right in ((sent - old, v), (H_old @ gamma, alpha), (F @ A, H), (H_old + alpha @ v, H)):
        assert np.array_equal(left, right)
    assert rf"\det H = {np.linalg.det(H)}" in source


def test_a_matrix_too_large_for_a_page_is_refused():
    with pytest.raises(lab.InputError, match="is 65, above the limit of 64"):
        lab.latex(np.eye(65, dtype=int), document=True)


@pytest.fixture
def nothing_is_written(monkeypatch):
    for module in (writers, solution):
        for name in ("bracketed", "named"):
            monkeypatch.setattr(module, name, lambda *_: pytest.fail("The writing began."))
    monkeypatch.setattr(writers, "labelled", lambda *_: pytest.fail("The writing began."))


@pytest.mark.usefixtures("nothing_is_written")
def test_every_kind_is_refused_before_the_work():
    _, *values, build = results(lab.wired([("s", "t", 70)], "s", ["t"]))
    for value in (np.zeros((70, 1), int), *values, build, [build], [build.network]):
        with pytest.raises(lab.InputError, match="is 70, above the limit of 64"):
            lab.latex(value, document=True)


@pytest.mark.usefixtures("nothing_is_written")
@pytest.mark.parametrize(
    ("links", "document", "limit"),
    [
        ([("s", "t", 400)], False, "20000000 entries"),
        ([("s", "a", 64), ("a", "b", 64), ("b", "t", 64)], True, "2000000 entries"),
        ([("s", f"t{n}") for n in range(150)], False, "100000 matrices"),
    ],
)
def test_a_solution_that_is_too_long_is_refused_before_its_steps_are_replayed(links, document, limit):
    build = lab.construct(lab.wired(links, "s", [end for _, end, *_ in links if end.startswith("t")]))
    with pytest.raises(lab.InputError, match=f"above the limit of {limit}"):
        lab.latex(build, document=document)
    assert "steps" not in vars(build)


def test_the_shapes_that_are_checked_are_those_that_are_written(net):
    for value in [
        v for each in (net, awkward("sabt"), lab.examples.random(4, 3, 3, 3)) for v in results(each)[1:-1]
    ]:
        written = []
        for rule, columns, body in re.findall(r"\\begin\{array\}\{(r\|)?(c+)\}(.*?)\\end", lab.latex(value)):
            written.append((body.count(r"\\") + (not rule), len(columns)))
        assert sorted(sizes.shapes_of(value)) == sorted(written)


@needs_tex
def test_a_solution_with_the_largest_matrices_fits_in_texs_memory(tmp_path):
    build = lab.construct(lab.wired([("s", "t", 64)], "s", ["t"]), rule="random")
    start = replace(build, thetas=build.thetas[:3], tries=build.tries[:3])
    assert "Step 3" in compiled(tmp_path, lab.latex(start, document=True))


def over(order):
    """One hop, whose matrix holds the field's 2 and its last element."""
    net = lab.wired([("s", "t", 2)], "s", ["t"], field=order)
    return lab.construct(net.with_link("s", "t", [[2, 1], [0, order - 1]]), rounds=2)


@pytest.mark.parametrize("order", [2**2, 3, 3**2, 11, 2**5])
def test_the_equations_about_the_field_hold_in_its_own_numbers(order):
    build = over(order)
    source, GF = lab.latex(build, document=True), build.field

    def value(polynomial):
        terms = (re.fullmatch(r"(\d*)(D?)(?:\^\{(\d+)\})?", term) for term in polynomial.split(" + "))
        D = GF(GF.characteristic)
        return sum((GF(int(t[1] or 1)) * D ** int(t[3] or len(t[2])) for t in terms), GF(0))

    assert value(re.search(r"modulo \$(.*?)\$", source)[1]) == 0
    equations = re.findall(r"\$(\d+) = (.*?)\$", re.search("They are numbered.*", source)[0])
    assert len(equations) >= 6 and all(value(right.strip()) == int(left) for left, right in equations)


@pytest.mark.parametrize("order", [4, 9, 32])
def test_a_solution_and_a_step_say_how_the_entries_of_G_are_numbered_in_F(order):
    build = over(order)
    G, F = build.network.G(1), build.steps[-1].plain("t").F
    for source in (lab.latex(build), lab.latex(build.steps[-1])):
        before, after = (
            " ".join(re.findall(rf"\\text\{{in GF\({q}\)\}}([ &\d]*)", source)).replace("&", "").split()
            for q in (order, order**2)
        )
        numbers = dict(zip(map(int, before), map(int, after), strict=True))
        assert [numbers[entry] for entry in G.ravel()] == F.ravel().tolist()


def test_nothing_is_said_of_new_numbers_when_there_are_none(build):
    assert "in GF(2)" not in lab.latex(build) + lab.latex(build.steps[0])
