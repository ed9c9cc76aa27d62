import json
import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab import examples, rivals
from ldrn_lab.files.documents import dumps

from ..oracles import irregular, undecoded


def works(code):
    return not undecoded(json.loads(dumps(code)))


@pytest.mark.parametrize(
    ("net", "rounds", "rate"),
    [
        (examples.butterfly(), 1, 1),
        (examples.butterfly(), 2, 1.5),
        (examples.four_layers(), 1, 2),
        (examples.combination(3, 2), 2, 1.5),
    ],
)
def test_forwarding(net, rounds, rate):
    code = rivals.forwarding(net, rounds)
    assert code.rate == rate and works(code)
    assert all((encoder.sum(axis=1) <= 1).all() for encoder in code.encoders.values())


def test_forwarding_reaches_the_capacity_of_one_destination():
    for net in (examples.random(3, 2, 2, 1, field=3, seed=seed) for seed in range(12)):
        assert not lab.capacity(net) or rivals.forwarding(net).rate == lab.capacity(net)


@pytest.mark.parametrize(
    ("net", "rounds"),
    [(examples.combination(4, 2), 2), (examples.combination(4, 2, 3), 1), (examples.butterfly(), 1)]
    + [(examples.tight(q), 2) for q in (2, 3, 4, 5, 7)],
)
def test_fewest_rounds(net, rounds):
    code = rivals.exhaustive(net)
    assert (code.rate, code.rounds) == (2, rounds) and works(code)


def test_the_searches_shortcuts_lose_no_code():
    for seed in range(12):
        chance, tight = np.random.default_rng(seed), examples.tight(2)
        net = tight.with_link("abc"[seed % 3], "t2", chance.integers(2, size=(2, 1)))
        if lab.capacity(net) == 2:
            settings = product([0, 1], repeat=7)
            codes = (
                lab.Code(net, 2, 1, {"s": np.reshape(s, (2, 2)), "a": a, "b": b, "c": c})
                for a, b, c, *s in settings
            )
            assert (rivals.exhaustive(net).rounds == 1) == any(not code.failures() for code in codes)


@pytest.mark.parametrize("k", [2, 3, 5, 8])
def test_rotational_codes_lose_one_symbol_on_the_tight_network(k):
    code = rivals.rotational(examples.tight(2), k)
    assert code.rate == Fraction(2 * k - 1, k) and works(code)
    for name in "abc":
        assert np.array_equal(np.roll(code.encoders[name], (1, 1), (0, 1)), code.encoders[name])


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_the_rotational_search_finds_the_butterflys_sum(k):
    assert rivals.rotational(examples.butterfly(), k).rate == 2


def test_random_relays_on_one_link_succeed_as_often_as_a_matrix_is_invertible():
    net = lab.Network([["s"], ["t"]], {("s", "t"): [[1]]}, ["t"])
    good = sum(not rivals.random_linear(net, 4, seed=seed).failures() for seed in range(600))
    assert good / 600 == pytest.approx(math.prod(1 - 2**-n for n in range(1, 5)), abs=0.05)


def test_transfer_determinants_against_the_simulator():
    net, chance = examples.tight(3), np.random.default_rng(0)
    for t, det in rivals.transfer_determinants(net).items():
        for values in chance.integers(3, size=(20, 7)).tolist():
            code = lab.Code(
                net, 2, 1, {"s": np.reshape(values[:4], (2, 2)), **dict(zip("abc", values[4:], strict=True))}
            )
            heard = np.vstack([code.trace(message)[0][t] for message in ([1, 0], [0, 1])])
            assert int(det(*values)) % 3 == np.linalg.det(heard)


def test_algebraic_codes():
    nets = [
        examples.four_layers(),
        examples.tight(3),
        *filter(lab.capacity, (irregular(seed, 3) for seed in range(10))),
    ]
    assert all(
        works(code) and code.rate == lab.capacity(code.network) for code in map(rivals.algebraic, nets)
    )


def test_a_comparison_reports_limits_instead_of_failing():
    results = rivals.compare(examples.random(6, 4, 4, 6), trials=5)
    assert results["deterministic"][:2] == (4, 3) and results["random"].success.frequency == 1
    assert all("limit" in results[name].note for name in ("forwarding", "algebraic", "exhaustive"))


def test_formulas_by_hand():
    """g = 8, M = 4, m = 8, r = 2 and R = 2."""
    found = rivals.formulas(examples.random(4, 4, 2, 8))
    assert (found.rounds, found.ebrahimi_fragouli_rounds) == (4, pytest.approx(7))
    assert found.operations == 512 * (32 + 8 + 16 + 256 * 4)
    assert found.ebrahimi_fragouli_operations == pytest.approx(
        8 * 130**3 * math.log2(130) + 128 * 130**2 + 192**3
    )
    assert rivals.formulas(examples.tight(2)).ebrahimi_fragouli_rounds is None
