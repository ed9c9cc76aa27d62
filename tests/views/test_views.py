import re
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.flow import by_hand
from ldrn_lab.views.plots import gaussian_bound

from ..oracles import irregular

ODD = ["<b>", "a_1$", "\"&'"]


def results(net):
    flow = lab.find_flow(net, net.destinations[0])
    if not lab.capacity(net):
        return [net, flow, flow.cut]
    build = lab.construct(net)
    steps = [
        part
        for step in build.steps[:: 1 + len(build.steps) // 6]
        for part in (step, step.choice, *list(step.values())[:1])
    ]
    return [net, flow, flow.cut, build, build.code, build.code.send("<i>\0"), *steps]


def words(value):
    return list(ElementTree.fromstring(lab.draw(value).document(captioned=True)).itertext())


def test_a_step_can_be_written_in_polynomials():
    step = lab.construct(lab.examples.tight(2)).steps[3]
    picture = lab.plots.polynomials(step)
    assert picture.caption.startswith("Port b.0 sends x = (0, D).")
    # The determinants of [1 0; 0 D] and [1 1; 1 D].
    assert {"det H: 1 → D, nonsingular", "det H: 1 → D + 1, nonsingular"} <= set(words(picture))
    assert words(picture).count("D") == words(step).count("2") == 4
    with pytest.raises(lab.InputError, match="a construction's steps, .* not 3"):
        lab.plots.polynomials(3)


def test_every_result_draws_as_well_formed_svg():
    nets = [irregular(seed, (2, 3, 256)[seed % 3]) for seed in range(25)] + [
        lab.examples.random(30, 9, 9, 12)
    ]
    assert all(words(value) for net in nets for value in results(net))


def test_users_text_stays_text():
    s, a, t = ODD
    net = lab.Network([[s], [a], [t]], {(s, a): 1, (a, t): 1}, [t])
    assert set(ODD) <= set(words(net))
    for page in [value._repr_mimebundle_()["text/html"] for value in results(net)] + [
        lab.workbench(net)._html
    ]:
        assert "<b>" not in page and "<i>" not in page
    assert r"a\_1\$.0" in lab.latex(lab.construct(net).steps[1])
    assert r"\textless{}b\textgreater{}" in lab.latex(lab.construct(net).steps[0])


@pytest.mark.parametrize(("ending", "start"), [("svg", b"<svg"), ("PDF", b"%PDF"), ("png", b"\x89PNG")])
def test_saving_a_view(tmp_path, build, ending, start):
    path = tmp_path / f"step.{ending}"
    lab.draw(build.steps[6]).save(path)
    assert path.read_bytes().startswith(start)
    with pytest.raises(lab.InputError, match="exists"):
        lab.draw(build).save(path)


def test_latex_of_a_step(build):
    text = lab.latex(build.steps[6])
    assert r"3 & 2 & 0 \\ 2 & 2 & 1 \\ 0 & 0 & 1" in text and "t2, Case 2" in text
    assert text.count("{") == text.count("}")


@pytest.mark.parametrize("function", [lab.draw, lab.latex])
def test_things_that_have_no_picture(function):
    with pytest.raises(lab.InputError, match="not 'text'"):
        function("text")


def test_the_gaussian_bound_by_hand():
    assert gaussian_bound(0, 0, 0, 0) == pytest.approx(np.log2(3) / 2)
    assert gaussian_bound(40, 40, 0, 0) == pytest.approx(np.log2(5) / 2)
    assert gaussian_bound(40, 0, 0, 40) == pytest.approx(1)
    assert gaussian_bound(0, 40, 40, 0) == pytest.approx(1)


def test_the_two_cases_are_spoken_and_drawn_differently():
    step = lab.construct(lab.examples.crosstalk(), rounds=1).steps[3]
    one, two = (lab.draw(step[t]).element() for t in ("t1", "t2"))
    assert "A before. Row a.0: 1, 0. Row b.0, assumed: 0, 1." in one
    assert "A after. Row a.0: 1, 0. Row b.0: 1, 1." in one and ">+<" not in one
    assert "F before. Columns a.0, c.0." in two and "F after. Columns a.0, b.0, c.0." in two
    assert "Row b.0: 1, 1. Row c.0, assumed: 1, 1." in two and two.count(">+<") == 2


@pytest.mark.parametrize("point", ["rerouting", "coding", "rounds"])
def test_weights_are_all_on_their_wires_or_are_said_to_be_missing(point):
    for who in range(20):
        net = lab.examples.personal(who, point)
        drawing = lab.draw(net).element().split("</svg>")[0]
        written = re.findall(r'r="7"[^>]*></circle><text[^>]*>(\d+)<', drawing)
        heavy = [str(entry) for G in net.links.values() for entry in G.ravel() if entry > 1]
        assert sorted(written) == ([] if "weights not shown" in drawing else sorted(heavy))


def test_latex_of_a_network_names_its_ports_and_field():
    text = lab.latex(lab.examples.tight(3))
    assert "GF(3)" in text and r"\text{s.0} & \text{s.1}" in text and r"\text{t3.1} & 1 & 2 & 0" in text


def test_the_tableau_on_show_solves_the_hops_equations():
    for net in [irregular(seed, 5) for seed in range(20)] + [lab.examples.reroute("back")]:
        moves = [move for path in lab.find_flow(net, net.destinations[0]).paths for move in path]
        for i, n in product(range(1, len(net.layers)), range(len(moves) + 1)):
            outputs, inputs, entries = by_hand.table(net, i, moves[:n])
            if entries.size:
                x = net.field.Random(len(inputs), seed=n)
                values = dict(
                    zip(net.ports(i, "tx") + net.ports(i + 1, "rx"), [*x, *net.transfer(i) @ x], strict=True)
                )
                assert list(net.field(entries) @ net.field([values[p] for p in inputs])) == [
                    values[p] for p in outputs
                ]


def test_long_names_are_not_cut_short_beside_a_flow():
    links = {("before", "r@1"): [[1, 0], [0, 1]], ("r@1", "after"): [[1, 0], [0, 1]]}
    net = lab.Network([["before"], ["r@1"], ["after"]], links, ["after"])
    assert "…" not in lab.draw(lab.find_flow(net, "after")).document()


def test_a_large_cut_shows_the_rows_that_count_or_says_that_it_goes_on():
    def drawn(gain):
        return lab.draw(lab.cut(lab.wireless([("s", "a", 4), ("s", "b", gain)], "s", ["a", "b"]), ["s"]))

    assert ">b.3<" in drawn(2).document() and ">b.0<" not in drawn(2).document()
    assert "left out" in drawn(2).caption and "dotted edge" in drawn(4).caption


def test_a_flows_matrices_tell_receive_ports_from_transmit_ports(net):
    flow = lab.find_flow(net, "t1")
    labels = words(flow)
    heard = [f"{node}.rx{n}" for node, ports in flow.receive.items() for n in ports]
    sent = [f"tx{n}" for ports in flow.transmit.values() for n in ports]
    assert sorted(label for label in labels if re.search(r"[rt]x\d", label)) == sorted(heard + sent)


@pytest.mark.parametrize("seed", range(6))
def test_a_failed_search_marks_only_zeros(seed):
    search = lab.widgets.flow_search(lab.examples.random(4, 2, 2, 2, seed=seed))
    search.step = -2
    flow = search.flow
    moves = [move for path in flow.paths for move in path]
    assert ("they are all 0" in search.picture().caption) == (flow.rate < 2)  # else no column is left
    for i in (1, 2, 3):
        rows, columns, entries = by_hand.table(flow.network, i, moves)
        far, near = [p.node not in flow.cut.nodes for p in rows], [p.node in flow.cut.nodes for p in columns]
        assert not entries[far][:, near].any()
