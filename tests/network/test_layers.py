import pickle

import numpy as np
import pytest

import ldrn_lab as lab

from ..oracles import DATA


def link(matrix, field=3):
    return lab.Network([["s"], ["t"]], {("s", "t"): matrix}, ["t"], field).links["s", "t"].tolist()


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 0], [2, 1]],
        [[1.0, 0], [-1, 1]],
        np.array([[1.0, 0], [2, 1]]),
        lab.GF(3)([[1, 0], [2, 1]]),
        "[1 0; -1 1]",
        "[1, 0; 2, 1]",
        "[[1, 0], [2, 1]]",
        "1\t0\r\n2,0\t1\r\n",
        "1;0\n−1;1",
    ],
)
def test_matrices_as_typed(matrix):
    assert link(matrix) == [[1, 0], [2, 1]]


@pytest.mark.parametrize(
    ("matrix", "field", "words"),
    [
        ([[0.5]], 2, "row 1, column 1.*0.5"),
        ([[1, 7]], 2, "column 2.*GF.2.*7"),
        ([[-1]], 4, "-1"),
        ([[1, 0], [1]], 2, "row 2 has 1"),
        (lab.GF(4)([[1]]), 2, "over GF.4"),
        (None, 2, "None"),
    ],
)
def test_bad_matrices(matrix, field, words):
    with pytest.raises(lab.InputError, match=f"s → t.*{words}"):
        link(matrix, field)


@pytest.mark.parametrize(
    ("name", "example"),
    {
        "four-layers": lab.examples.four_layers(),
        "crosstalk": lab.examples.crosstalk(),
        "tight-gf2": lab.examples.tight(2),
        "tight-gf3": lab.examples.tight(3),
        **{f"reroute-{move}": lab.examples.reroute(move) for move in ("sender", "hearer", "back")},
    }.items(),
)
def test_examples_match_their_files(name, example):
    assert lab.load_network(DATA / f"{name}.json") == example


def test_a_network_is_a_value(net):
    changed = net.with_link("a", "c", "[1 1; 1 1]")
    assert net == lab.examples.four_layers() == pickle.loads(pickle.dumps(net)) != changed
    assert changed.transfer(2)[:2, :2].tolist() == changed.links["a", "c"].tolist() == [[1, 1], [1, 1]]
    with pytest.raises(ValueError, match="read-only"):
        net.links["s", "a"][0, 0] = 1
    with pytest.raises(AttributeError):
        net.order = 3


def test_random_networks_follow_their_seed():
    assert lab.examples.random(seed=1) == lab.examples.random(seed=1) != lab.examples.random(seed=2)
