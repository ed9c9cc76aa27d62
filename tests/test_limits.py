"""A limit is checked before the work and offers a remedy, and every search has a budget."""

import galois
import networkx as nx
import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main
from ldrn_lab.flow.search import Search
from ldrn_lab.multicast import construction
from ldrn_lab.rivals import searches

from .oracles import ROOT

BUTTERFLY = ["sa", "sb", "ac", "bc", "cd", "at", "bu", "dt", "du"]


def never(*_):
    raise AssertionError("The work was begun.")


def test_a_code_that_would_be_too_large_is_refused_before_any_search(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Search, "paths", never)
    (path := tmp_path / "links.csv").write_text(
        "from,to,capacity\n" + "".join(f"{u},{v},500\n" for u, v in BUTTERFLY)
    )
    assert main(["solve", str(path), "--source", "s", "--destinations", "t", "u"]) == 2
    assert "a larger unit of capacity" in capsys.readouterr().err


def test_construct_refuses_it_before_any_port_is_chosen(monkeypatch):
    monkeypatch.setattr(construction, "_code_layers", never)
    with pytest.raises(lab.InputError, match="above the limit of 20000000. Ask for a lower rate"):
        lab.construct(lab.wired([("s", "a", 170), ("a", "t", 170)], "s", ["t"]), rounds=16)


def test_a_stream_that_would_be_too_large_is_refused_in_the_users_terms(monkeypatch):
    monkeypatch.setattr(Search, "paths", never)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(11, 11))
    mesh = lab.wired(grid, 60, [0, 5, 10, 55, 65, 110, 115, 120], mesh=True)
    with pytest.raises(lab.InputError, match=r"too large to stream.* 8 destination.* Use fewer") as error:
        lab.stream(mesh)
    assert "fold" not in str(error.value)


@pytest.mark.parametrize(
    "work",
    [
        lambda: lab.GF(2**21),
        lambda: lab.examples.combination(30, 3),
        lambda: lab.Network([[lab.Node("s", 0, 2000)], ["t"]], {}, ["t"]),
        lambda: lab.construct(lab.examples.fan(), rounds=65),
        lambda: lab.stream(lab.examples.fan()).send(bytes(10**6 + 1)),
        lambda: lab.rivals.algebraic(lab.examples.random(6, 4, 4, 6)),
        lambda: lab.rivals.without_flows(lab.examples.random(6, 4, 4, 6)),
        lambda: lab.symbolic.reduce(1, lab.symbolic.D**10**9 + 1, 2),
    ],
)
def test_a_limit_comes_with_a_remedy(work):
    with pytest.raises(lab.InputError, match=r"above the limit of \d+\. (Use|Send) "):
        work()


def test_forwarding_gives_an_answer_or_a_refusal():
    net = lab.load_network(ROOT / "tests/data/slow-forwarding.json")
    with pytest.raises(lab.InputError, match="ways to share the rounds .* fewer rounds"):
        lab.rivals.forwarding(net, 2)


def test_forwardings_budgets(net, monkeypatch):
    best = lab.rivals.forwarding(lab.examples.butterfly(), 2).rate
    monkeypatch.setattr(searches, "MAX_COMPARED", 0)  # keeping useless patterns costs time, and nothing else
    assert lab.rivals.forwarding(lab.examples.butterfly(), 2).rate == best == 1.5
    monkeypatch.setattr(searches, "MAX_ENTRIES", 10)
    with pytest.raises(lab.InputError, match="passed its limit"):
        lab.rivals.forwarding(net)


@pytest.mark.parametrize("power", [65, 10_000, 10**30])
def test_high_powers_are_reduced_as_galois_does(power):
    D, field = lab.symbolic.D, lab.GF(5)
    x, h = galois.Poly([1, 0], field), galois.Poly([1, 0, 3, 3], field)
    wanted = (field(3) * x * pow(x + field(2), power, h) + pow(x, power, h)) % h
    polynomial, modulus = 3 * D * (D + 2) ** power + D**power, D**3 + 3 * D + 3
    assert (
        lab.symbolic.multiplier(polynomial, modulus, 5)[:, 0].tolist()
        == wanted.coefficients(3, "asc").tolist()
    )
