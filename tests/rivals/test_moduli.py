from fractions import Fraction
from itertools import islice, takewhile

import numpy as np
import pytest
import sympy

import ldrn_lab as lab
from ldrn_lab import examples, rivals
from ldrn_lab.algebra.field import arithmetic
from ldrn_lab.rivals.moduli import _irreducibles, shift_rounds

from ..oracles import irregular
from .test_rivals import works


@pytest.mark.parametrize(
    ("net", "papers", "h"),
    [
        (examples.butterfly(), 2, (0, 1)),
        (examples.tight(2), 2, (1, 1, 1)),
        (examples.four_layers(), 2, (1, 1, 1)),
        (examples.combination(4, 2), 3, (1, 1, 1)),
        (examples.combination(6, 3), 5, (1, 1, 0, 1)),
    ],
)
def test_the_first_modulus_that_decodes(net, papers, h, tmp_path):
    code = rivals.ebrahimi_fragouli(net)
    assert (lab.construct(net).rounds, code.rounds, code.modulus) == (papers, len(h) - 1, h)
    assert code.rate == lab.capacity(net) and works(code)
    lab.save(code, tmp_path / "code.json")
    assert lab.load_code(tmp_path / "code.json").modulus == h


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_another_modulus_never_costs_rounds_or_rate(order):
    for net in (examples.tight(order), *filter(lab.capacity, (irregular(seed, order) for seed in range(20)))):
        code = rivals.ebrahimi_fragouli(net)
        assert code.rounds <= lab.construct(net).rounds and code.rate == lab.capacity(net) and works(code)


@pytest.mark.parametrize(("order", "counts"), [(2, [2, 1, 2, 3, 6, 9]), (3, [3, 3, 8, 18]), (4, [4, 6, 20])])
def test_the_sieve_against_gausss_count_and_sympy(order, counts):
    found = list(takewhile(lambda h: len(h) <= len(counts) + 1, _irreducibles(arithmetic(order))))
    assert np.bincount([len(h) - 2 for h in found]).tolist() == counts
    assert order == 4 or all(sympy.Poly(h[::-1], lab.symbolic.D, modulus=order).is_irreducible for h in found)


def only_rotates(code):
    """Is each block between two of a relay's ports circulant, with no commoner coefficient than 0?"""
    k, net = code.rounds, code.network
    for name in code.encoders.keys() - {net.source}:
        _, rx, tx = net.nodes[name]
        for q, p in np.ndindex(tx, rx):
            block = code.encoders[name][q::tx, p::rx]
            counts = np.bincount(block[:, 0])
            if counts[0] < counts.max() or any(
                (block[:, j] != np.roll(block[:, 0], j)).any() for j in range(k)
            ):
                return False
    return True


@pytest.mark.parametrize(("k", "rate"), [(3, "4/3"), (5, "8/5"), (7, "12/7"), (11, "20/11"), (31, "60/31")])
def test_circular_shifts_on_the_tight_network(k, rate):
    code = rivals.circular_shift(examples.tight(2), k)
    assert str(code.rate) == rate and works(code) and only_rotates(code)
    assert set(code.send("rotate").values()) == {"rotate"}
    assert not only_rotates(lab.construct(code.network, rounds=3).code)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 7, 8, 9])
def test_circular_shifts_on_any_network(order):
    awkward = islice(filter(lab.capacity, (irregular(seed, order) for seed in range(40))), 4)
    for net in (examples.tight(order), examples.random(4, 3, 2, 6, field=order), *awkward):
        for k in shift_rounds(net)[: 3 if order < 8 else 1]:
            code = rivals.circular_shift(net, k)
            assert (
                code.rate == Fraction(lab.capacity(net) * (k - 1), k) and works(code) and only_rotates(code)
            )


@pytest.mark.parametrize(
    ("k", "message"),
    [
        (0, "1 or more, not 0"),
        (2.5, "whole number"),
        (67, "above the limit of 64"),
        (1, "a prime, not 1"),
        (9, "a prime, not 9. The rounds that suit this network are: 11, 13, 17, 19, 23, 31, 41, 43"),
        (2, "the characteristic of GF.2."),
        (7, "GF.8., which must have more elements than the 20 destinations"),
        (29, r"order 2\^28, above the limit"),
    ],
)
def test_rounds_that_do_not_qualify(k, message):
    with pytest.raises(lab.InputError, match=message):
        rivals.circular_shift(examples.combination(6, 3), k)


@pytest.mark.parametrize(("asked", "taken"), [(1, 5), (5, 5), (8, 11)])
def test_a_comparison_takes_the_next_rounds_that_qualify(asked, taken):
    net = examples.combination(4, 1)
    assert rivals.compare(net, asked, trials=1)["circular shift"][:2] == (Fraction(taken - 1, taken), taken)


def test_a_comparison_falls_back_on_the_most_rounds_that_qualify():
    net = lab.Network([["s"], ["t"]], {("s", "t"): [[1]]}, ["t"], 1031)  # 1031² is past the limit
    assert shift_rounds(net) == [2, 5] and rivals.compare(net, 8, trials=1)["circular shift"].rounds == 5
