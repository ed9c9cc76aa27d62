"""Pictures of networks that the lessons never show: large ones, and ones with long or odd names."""

import re
import tracemalloc
from html import unescape
from xml.dom.minidom import parseString

import galois
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.views.kit.names import Names
from ldrn_lab.views.kit.styles import GOOD

from ..widgets.acting import do, offered, said, spoken

CITIES = [("Denver", "Atlanta", 2), ("Atlanta", "Athens"), ("Athens", "Atlantis"), ("Denver", "Atlantis")]


def test_every_card_is_a_whole_true_product():
    bench = lab.workbench(lab.examples.random(4, 3, 3, 2))
    GF, closeups = galois.GF(4), 0
    for step in range(len(bench.construction.steps)):
        bench.step = step
        acts = [act for act, _ in offered(bench) if act[0] == "closeup"]
        if acts:
            do(bench, *acts[0])
            closeups += 1
        products = list(zip(*(spoken(bench, f"{letter} after") for letter in "FAH"), strict=True))
        assert products and all(np.array_equal(GF(F) @ GF(A), GF(H)) for F, A, H in products)
        if acts:
            do(bench, "closeup")
    assert closeups


def test_a_page_of_a_huge_matrix_says_where_it_is():
    bench = lab.workbench(lab.wired([("s", "t", 50)], "s", ["t"]))
    assert "A after: 50 × 50, with 50 nonzeros" in bench._html
    do(bench, "closeup", "t", "H", 0, 0)
    do(bench, "closeup", "t", "H", 15, 0)
    assert "Part of H: rows 16 to 30 of 50" in bench._html


def test_memory_does_not_grow_with_the_cube_of_the_ports():
    net = lab.wired([("s", "a", 300), ("a", "t", 300)], "s", ["t"])
    tracemalloc.start()
    lab.workbench(net)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 60e6


def test_determinants_of_a_frozen_code_agree_with_galois():
    net = lab.examples.four_layers()
    bench = lab.workbench(net)
    do(bench, "mode", "freeze")
    zeros = 0
    for act in [act for act, _ in offered(bench) if act[0] == "entry"][::3]:
        do(bench, *act)
        dets = [int(np.linalg.det(step["t2"].H)) for step in bench.construction.steps]
        assert bench.construction.determinants("t2").tolist() == dets
        zeros += 0 in dets
        do(bench, "undo")
    assert zeros


def test_no_two_nodes_share_a_label():
    nodes = ["Atl", "Atlanta", "Atlantis", "Atlas", "A2", "»1", "~a>b:2", "~a>b:21", "!!!!!", "?????"]
    nodes += [f"relay {n}" for n in range(200)] + [f"router {n}" for n in range(200)]
    labels = list(Names(nodes).short.values())
    assert len(set(labels)) == len(nodes) and max(map(len, labels)) <= 4


def test_no_internal_name_is_shown():
    net = lab.wired(CITIES, "Denver", ["Atlantis", "Athens"])
    build = lab.construct(net)
    values = [net, build, build.code, build.flows["Atlantis"], build.flows["Atlantis"].cut, *build.steps]
    values += [step.choice for step in build.steps] + [step["Atlantis"] for step in build.steps]
    pages = [lab.draw(value).figure() for value in values]
    for make in (lab.workbench, lab.widgets.flow_search, lab.widgets.deterministic):
        widget = make(net)
        for step in range(5):
            widget.step = step
            pages.append(widget._html)
    for page in pages:
        assert "~" not in unescape(re.sub("<[^>]*>", " ", page))
    bench = lab.workbench(net)
    bench.step = next(n for n, step in enumerate(build.steps) if "~" in step.port.node)
    assert "carries the link from Denver to Atlantis" in said(bench)


def test_a_failing_card_has_no_green():
    with pytest.raises(lab.StuckError) as stuck:
        lab.construct(
            lab.examples.crosstalk(),
            rounds=1,
            rule=lambda c: (0, 1) if c.port.node == "b" else "deterministic",
        )
    update = stuck.value.partial.steps[-1]["t2"]
    assert (update.case, update.det) == (2, 0) and GOOD not in lab.draw(update).figure()


def test_a_saved_picture_names_its_field_and_every_relay(build):
    for value in (build, build.steps[6], build.steps[6]["t1"], build.steps[6].choice):
        assert "GF(4)" in lab.draw(value).document().split("</desc>")[1]
    code = lab.construct(lab.examples.random(5, 4, 3, 2), rule="random").code
    assert all(f">{name}</text>" in lab.draw(code).document() for name in code.encoders)


@pytest.mark.parametrize("name", ["👩‍🔬", "a\uffff", "中"])
def test_any_name_can_be_saved(name):
    code = lab.construct(lab.wired([("s", name)], "s", [name])).code
    for value in (code.network, code.send(name), lab.workbench(code.network)):
        parseString(lab.draw(value).encoded("svg"))
        assert lab.draw(value).encoded("pdf").startswith(b"%PDF")


def test_a_long_vector_that_is_not_zero_never_looks_so():
    bench = lab.workbench(lab.wired([("s", "t", 23)], "s", ["t"]))
    bench.step = 20
    assert "sends x = (20 zeros, 1, 0, 0), with θ = (20 zeros, 1, 0, 0)." in said(bench)


def entries(widget):
    """The hop, row and column of each entry of G that is in view."""
    return [act[-3:] for act, _ in offered(widget) if act[0] in ("entry", "entry_in")]


@pytest.mark.parametrize("view", ["cuts", "flows", "steps", "chance"])
def test_the_window_on_a_large_matrix_stays_where_it_was_clicked(view):
    bench = lab.workbench(net := lab.wired([("s", "a", 17), ("a", "t", 13)], "s", ["t"]))
    bench.step = 26
    bench.view = view
    before = entries(bench)
    for act in [act for act, _ in offered(bench) if act[0] == "entry_in"][::17]:
        do(bench, *act)
        assert entries(bench) == before and bench.network != net
        do(bench, *act)
        assert bench.network == net


def test_a_window_is_numbered_and_a_saved_one_has_no_buttons():
    bench = lab.workbench(lab.wired([("s", "t", 30)], "s", ["t"]))
    bench.step = 20
    saved = lab.draw(bench).only(1).document().split("</desc>")[1]
    words = re.findall(">([^<]+)</text>", saved)
    rows, columns = ({str(entry[n]) for entry in entries(bench)} for n in (1, 2))
    assert "G1, part of 30 × 30" in words and rows | columns <= set(words)
    assert "G+" in bench._html and "G+" not in saved


def test_the_matrices_keep_the_steps_column_in_view():
    net = lab.examples.random(3, 4, 6, 2)
    bench = lab.workbench(net)
    for n, step in enumerate(bench.construction.steps):
        bench.step = n
        column = net.ports(step.layer, "tx").index(step.port)
        first_wire = int(np.argmax(net.transfer(step.layer)[:, column] != 0))
        assert [step.layer, first_wire, column] in entries(bench)
    assert [2, 0, 0] not in entries(bench)  # so the matrix did not fit
    bench = lab.workbench(lab.wired([("s", "t", 30)], "s", ["t"]))
    bench.step = 20
    assert [1, 20, 20] in entries(bench)
