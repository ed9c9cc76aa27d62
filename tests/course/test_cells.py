"""The site's way of running a cell, held to what IPython gives after Run All."""

import random
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

from ldrn_lab.course.site.cells import Kernel
from ldrn_lab.course.site.outputs import MOST_CHARACTERS, MOST_DISPLAYS

# Each notebook's last cell depends on the earlier ones in a way that cannot be seen from the names alone.
NOTEBOOKS = [
    ["M = [[0, 0], [0, 0]]", "M[0][1] = 1", "M"],
    ["d = {'a': []}", "d['a'].append(1)", "d"],
    ["from itertools import *", "list(product([0, 1], repeat=2))"],
    ["xs = [3, 1]\nys = xs", "def grow(zs):\n    zs.append(2)\ngrow(ys)", "print(xs)"],
    ["x = 1", "del x", "'x' in globals()"],
    ["import random\nrandom.seed(4)", "random.random()", "random.random()"],
    ["numbers = iter(range(9))", "next(numbers)", "next(numbers)"],
    ["n = 0", "n += 1\nn"],
    ["def f(seen=[]):\n    seen.append(0)\n    return len(seen)", "f()", "f()"],
    ["exec('y = 5')", "globals()['y'] += 1", "y"],
    ["class Box:\n    items = []", "Box.items += [1]", "Box().items"],
    ["6 * 7", "_ + 1"],
    ["é = 'é'; é;"],
    ["def f(x: int): ...", "f.__annotations__['x'] is int"],
    [
        "import pickle, dataclasses\n@dataclasses.dataclass\nclass P:\n    x: int",
        "pickle.loads(pickle.dumps(P(1)))",
    ],
    ["print(__name__)\nprint(1, end='')\nprint(2)"],
]


def run(kernel, cells, *exercise):
    """What the last cell shows, and how it ends."""
    *above, source = cells
    while kernel.step_towards(above) < len(above):
        pass
    shown = []
    result = kernel.run(source, lambda kind, content: shown.append(content), *exercise)
    return "".join(shown), result


def in_ipython(cells):
    main = sys.modules["__main__"]
    shell = InteractiveShell.instance()
    shell.reset()
    try:
        for cell in cells:
            with capture_output(display=False) as captured:
                assert shell.run_cell(cell, store_history=True).success
    finally:
        InteractiveShell.clear_instance()
        sys.modules["__main__"] = main
    return captured.stdout.split("]: ")[-1]


@pytest.mark.parametrize("cells", NOTEBOOKS)
def test_a_cell_gives_what_ipython_gives_however_often_it_runs(cells, monkeypatch):
    monkeypatch.delattr("builtins._", raising=False)  # a doctest can leave one, and IPython then keeps it
    kernel = Kernel()
    assert [run(kernel, cells)[0] for _ in range(2)] == [in_ipython(cells)] * 2


def test_the_order_of_running_and_editing_makes_no_difference():
    chance, kernel = random.Random(0), Kernel()
    cells = ["log = []", *(f"log.append({n}); log" for n in range(5))]
    for _ in range(200):
        if chance.random() < 0.3:
            cells[chance.randint(1, 5)] = f"log.append({chance.randint(0, 9)}); log"
        n = chance.randint(1, 5)
        assert run(kernel, cells[: n + 1])[0] == f"{[int(cell[11]) for cell in cells[1 : n + 1]]}\n"


def test_going_down_the_page_runs_each_cell_once(monkeypatch):
    monkeypatch.setattr(sys, "runs", [], raising=False)
    cells, kernel = [f"import sys; sys.runs.append({n})" for n in range(4)], Kernel()
    for n in (1, 3):
        run(kernel, cells[: n + 1])
    assert sys.runs == [0, 1, 2, 3]


def test_an_error_above_is_kept_until_it_is_mended():
    kernel = Kernel()
    assert run(kernel, ["a = 1\n1 / 0", "def f(:", "a"])[0] == "1\n"
    assert "ZeroDivisionError" in kernel.errors[0] and "Line 1: def f(:" in kernel.errors[1]
    run(kernel, ["a = 1", "def f(): ...", "a"])
    assert kernel.errors == {}


def test_a_check_that_changes_a_variable_says_so():
    pure = "def rounds(p, g):\n    return next(k for k in range(1, 99) if p**k > g)"
    counting = pure.replace(":\n", ":\n    calls.append(p)\n")
    for source, has_effects in ((pure, False), (counting, True)):
        _, result = run(Kernel(), ["calls = []", source], "fewest-rounds", "rounds")
        assert result.right and result.check_has_effects == has_effects


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("y = 3", "does not define"),
        ("\nx = [][0]", "Line 2: x = [][0]"),
        ("x = fail()", "Line 1, in fail: def fail(): return 1 / 0  (a cell above)"),
        ("import sys; sys.exit()", "SystemExit"),
        ("if True:\n    return 3", "Line 2: return 3"),
        ("x = int(input('x? '))", "Write the value in the code"),
        ("%timeit 3", "without Jupyter's %"),
        ("!pip install scipy", "without Jupyter's %"),
        ("await fail()", "run it in JupyterLab"),
        ("len?", "without Jupyter's %"),
        ("x = 4 – 1", "Delete '–'"),
        ("import no_such_package", "run it in JupyterLab"),
        ("open('links.csv')", "cannot reach your files"),
        ("import ldrn_lab; ldrn_lab.load_network('links.csv')", "cannot reach your files"),
    ],
)
def test_an_error_names_its_line_or_its_cure(source, words):
    _, result = run(Kernel(), ["def fail(): return 1 / 0", source], "solve-gf4", "x")
    assert words in result.error and not result.right


def test_endless_output_is_cut_and_says_so():
    shown, _ = run(Kernel(), ["for n in range(10**5): print(n)"])
    assert shown.endswith("characters are shown.)\n") and MOST_CHARACTERS < len(shown) < MOST_CHARACTERS + 99
    shown, _ = run(Kernel(), ["for n in range(999): display('v')"])
    assert shown.count("'v'") == MOST_DISPLAYS and shown.endswith("values are shown.)\n")


@pytest.mark.parametrize(
    ("source", "html"),
    [
        ("lab.examples.fan()", "<svg"),
        ("lab.workbench().panel", 'data-kind="Workbench"'),
        (
            "lab.widgets.update(lab.construct(fan, rule=lambda c: next(thetas)).steps[-1]).panel",
            "data-panel",
        ),
        ("lab.symbolic.D**2", r'<div class="formula">$\displaystyle D^{2}$'),
        ("lab.check('solve-gf4', 3)", 'data-verdict="right"'),
        ("lab.Network", "class"),
    ],
)
def test_a_value_shows_itself_as_in_a_notebook(source, html):
    above = "import ldrn_lab as lab\nfan = lab.examples.fan()\nthetas = iter(lab.construct(fan).thetas)"
    shown, result = run(Kernel(), [above, source])
    assert html in shown and not result.error
