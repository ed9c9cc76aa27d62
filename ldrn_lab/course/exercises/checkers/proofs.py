"""The exercises on the proofs of lessons 02 to 07, and those of lesson 12."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np
from numpy.random import Generator

from .... import examples
from ....algebra.field import GF, all_vectors
from ....multicast.construction import construct
from ....multicast.rounds import fewest_rounds
from ....network.code import Code
from ....network.layers import Network
from ..asking import compare
from ..reply import Form, Reply


def _in_order(answer: object, steps: Mapping[str, str], false: Mapping[str, str]) -> None:
    """`steps` has the true steps in order, each with what it gives the next.

    `false` says why each other is.
    """
    reply = Reply(answer)
    alphabet = "".join(sorted([*steps, *false]))
    what = f'the letters of the steps in order, such as "{alphabet[:3]}"'
    reply.present(what, Form(letters=alphabet))
    letters = re.sub(r"\W", "", "".join(map(str, reply.instance(str | list | tuple, what)))).upper()
    for letter in letters:
        reply.require(
            letter in alphabet, f"The steps are {alphabet[0]} to {alphabet[-1]}, and there is no {letter}."
        )
        reply.require(letters.count(letter) == 1, f"Use step {letter} only once.")
        reply.require(letter not in false, f"Step {letter} is false. {false.get(letter)}")
    for wanted, gives in steps.items():
        reply.require(wanted in letters, f"The proof has a gap. No step of yours {gives}.")
    for got, wanted in zip(letters, steps, strict=True):
        reply.require(got == wanted, f"Step {got} comes too early. It needs the step that {steps[wanted]}.")


def proof_cut_bound(answer: object, _: Generator) -> None:
    steps = {
        "E": "counts the values of the crossing signal",
        "B": "turns that into a count of what the destination can hear",
        "F": "compares that count with the number of messages",
        "C": "concludes something about R",
    }
    false = {
        "A": "The lesson's first network has four wires across its cut, and rank 1.",
        "D": "A relay may do anything with what it hears. Only the channel is linear.",
    }
    _in_order(answer, steps, false)


def proof_flow_equals_cut(answer: object, _: Generator) -> None:
    steps = {
        "D": "says which cut we mean",
        "A": "says what that cut does to the tableaux",
        "F": "bounds one hop's share of the rank",
        "B": "adds up the hops",
    }
    false = {
        "C": "In the example, six wires cross the cut, and two of them leave the free port s.tx1.",
        "E": "In the example, one hop has a share of 0, though R is 2.",
    }
    _in_order(answer, steps, false)


def proof_factor(answer: object, _: Generator) -> None:
    steps = {
        "C": "brings in the column β",
        "F": "gets rid of H",
        "A": "turns the equation between columns into one between numbers",
        "D": "concludes that the factor is 0",
    }
    false = {
        "B": "A determinant is not additive. With H = I, α = (1, 0) and v = (−1, 0), the new H is singular.",
        "E": "α is a column, and has no inverse.",
    }
    _in_order(answer, steps, false)


def proof_not_independent(answer: object, _: Generator) -> None:
    """A second factor that, beside θ0, leaves fewer than 16 of the 25 cells over GF(5)."""
    reply = Reply(answer)
    constant, *omega = reply.vector(5, 3, "The factor").tolist()
    reply.require(constant or any(omega), "That factor is always 0. A real one is 1 at its safe choice.")
    thetas = all_vectors(5, 2)
    free = np.count_nonzero(thetas[:, 0] * (constant + thetas @ omega) % 5)
    reply.require(
        free < 16,
        f"That leaves {free} of the 25 cells free, and the claim promises only 16. Two lines cover most when "
        "they share no cell.",
    )


def proof_lemma_2(answer: object, _: Generator) -> None:
    steps = {
        "B": "deals with a newcomer who is served already",
        "E": "forms the new direction",
        "A": "shows that each earlier destination rules out only one λ",
        "D": "counts the values of λ",
    }
    false = {
        "C": "With the old slope 1 and a safe choice of slope −1, the plain sum has slope 0.",
        "F": "In the fan's first blend, λ = 0 loses t1.",
    }
    _in_order(answer, steps, false)


def proof_no_inverse(answer: object, _: Generator) -> None:
    """A nonzero polynomial that has no inverse modulo 1 + D² + D⁴, over GF(2)."""
    reply = Reply(answer)
    polynomial = reply.vector(2, 4, "The polynomial")
    reply.require(polynomial.any(), "0 has no inverse in a field either. Find a polynomial that is not 0.")
    field = GF(2)
    times_D = field([[0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 1], [0, 0, 1, 0]])
    multiples = np.column_stack([np.linalg.matrix_power(times_D, n) @ polynomial for n in range(4)])
    if np.linalg.det(multiples) != 0:
        inverse = np.linalg.solve(multiples, field([1, 0, 0, 0])).tolist()
        reply.fail(f"That one has the inverse {inverse}. Try to write the modulus as a product.")


def robust_rounds(answer: object, _: Generator) -> None:
    """Five destinations, and the network as it is or with one of six changes."""
    reply = Reply(answer)
    got = reply.number("a whole number")
    slips = {
        "That counts six networks. The unchanged one must work too.": fewest_rounds(2, 5 * 6),
        "That is enough for five destinations in one network.": fewest_rounds(2, 5),
        "That is the size of the field. How many rounds give it?": 64,
    }
    reply.spot(got, slips)
    reply.require(
        got == fewest_rounds(2, 5 * 7),
        "Count the pairs of a destination and a network. 2^k must exceed that.",
    )


def robust_theta(answer: object, _: Generator) -> None:
    """Over GF(5), a weight that none of four factors makes 0."""
    reply = Reply(answer)
    theta = int(reply.element(5, "θ"))
    factors = {
        "In both channels, t1's factor θ": theta,
        "In the channel as it is, t2's factor 1 − θ": 1 - theta,
        "In the changed channel, t2's factor 1 − 3θ": 1 - 3 * theta,
    }
    for name, factor in factors.items():
        reply.require(factor % 5, f"{name} is 0 in GF(5) at θ = {theta}.")


def survives(answer: object, _: Generator) -> None:
    def model(code: Code, changed: Network) -> bool:
        return not code.on(changed, new_decoders=True).failures()

    net = examples.crosstalk()
    matrices = [matrix.reshape(2, 1) for matrix in all_vectors(2, 2)]
    others = [net.with_link(u, t, matrix) for u in "ab" for t in net.destinations for matrix in matrices]
    others.append(net.with_link("s", "a", [[0, 0]]))
    inputs = [{"code": construct(net, rounds=k).code, "changed": other} for k in (1, 2) for other in others]
    slips = {
        "You keep the old decoders, which nearly any change defeats.": lambda code, changed: (
            not code.on(changed).failures()
        ),
        "You test the code on its own network, and not on {changed}.": lambda code, changed: (
            not code.failures()
        ),
        "You are content if one destination decodes. All must.": lambda code, changed: (
            max(code.on(changed).ranks().values()) == code.symbols
        ),
    }
    compare(answer, inputs, model, "Whether it survives", slips)
