"""A construction as a worked solution: the cut, the flows, each layer's steps, and the code."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

import numpy as np

from ...flow.largest import bottleneck
from ...multicast.record import Construction, Step
from ...multicast.rounds import Extension
from ...network.layers import Network
from ..kit.tex_document import Block, Heading, Prose
from ..kit.words import polynomial
from . import results, working
from .notation import bracketed, formula, in_full, named, row

METHOD = (
    r"Each destination beyond a layer keeps its $H = FA$ nonsingular. It assumes that a port in its flow "
    r"forwards (Case 1), and that any other port is silent (Case 2). The surprise $v$ is the row $x$ that "
    r"the port sends, minus the assumed row. The column $\alpha$ is where the port is heard, and $\gamma$ "
    r"solves $H\gamma = \alpha$. The new $H$ is $H + \alpha v$, which is singular just when the factor "
    r"$1 + v\gamma$ is 0."
)
MIXED = (
    r"These steps do not all follow the deterministic rule. Where a $\theta$ agrees with that rule, we show "
    r"the rule's working. Any other $\theta$ is only checked."
)


def worked(build: Construction) -> list[Block]:
    net = build.network
    return [Heading("The network"), *results.network(net), *field(net, build.extension), *answer(build)]


def answer(build: Construction | Network) -> list[Block]:
    """What follows the network and the field. A network stands for one of capacity 0, which has no code."""
    if isinstance(build, Network):
        return [*_capacity(build, rate=0), Prose("There is no flow to find, and no code.")]
    blocks = [*_capacity(build.network, build.rate), Heading("The flows")]
    for flow in build.flows.values():
        blocks += results.flow(
            replace(flow, network=build.network)
        )  # a code can be kept on an edited network
    if build.steps[-1].layer > 1:
        blocks.append(Prose("In a flow, row $n$ of each matrix is forwarded to column $n$ of the next one."))
    blocks += [Heading("The steps"), Prose(METHOD)]
    if not all(map(working.is_the_rules, build.steps)):
        blocks.append(Prose(MIXED))
    for _, steps in groupby(enumerate(build.steps, 1), key=lambda numbered: numbered[1].layer):
        blocks += _layer(dict(steps))
    if is_stuck(build):
        return [*blocks, Prose("The construction ends with a singular $H$, so it gives no code.")]
    how = r"A node's encoder has the $\theta$ of its ports as rows."
    if build.rounds > 1:
        how = (
            r"In a node's encoder, each weight in $\theta$ becomes the matrix that multiplies a polynomial's "
            "coefficients by it. Round 0 carries the constants, and its ports are listed first."
        )
    how += " A node with no encoder is silent. A decoder turns what is heard back into the message."
    return [*blocks, Heading("The code"), Prose(how), *results.code(build.code)]


def is_stuck(build: Construction) -> bool:
    last = build.steps[-1]
    return any(last.plain(t).det == 0 for t in last)


def field(net: Network, extension: Extension) -> list[Block]:
    """Which field the steps are worked in, and how its elements are numbered."""
    order, own = extension.field.order, extension.embedding
    if extension.rounds == 1:
        return [Prose(f"We use 1 round, so the weights lie in GF({order}).")]
    blocks = results.renumbering(extension, net.hops)
    if blocks:
        words = f"The network, the flows and the code use the numbers of GF({len(own)}). "
        blocks.append(Prose(words + f"The steps, and the polynomials below, use those of GF({order})."))
    modulus = formula(polynomial(own[list(extension.modulus)].tolist()))
    others = np.setdiff1d(np.arange(order), own)  # a constant would only be said to equal itself
    numbers = [f"${n} = {formula(polynomial(own[extension.coefficients(n)].tolist()))}$" for n in others[:7]]
    words = (
        f"We use {extension.rounds} rounds, so the weights lie in GF({order}). "
        f"Its elements are polynomials in $D$ over GF({len(own)}), modulo ${modulus}$. "
        f"They are numbered {in_full(numbers + ['so on'] * (len(others) > len(numbers)))}."
    )
    return [*blocks, Prose(words)]


def _capacity(net: Network, rate: int) -> list[Block]:
    weakest = bottleneck(net)
    capacity = weakest.rate
    words = f"It separates the source from {named(net, weakest.destination)}, so "
    if capacity == 0:
        words += "the capacity is 0."
    elif rate == capacity:
        words += f"no rate is above {rate}. Every destination has a flow of that rate, so it is the capacity."
    else:
        words += f"no rate is above {capacity}. No cut is smaller, so that is the capacity. "
        words += f"This construction has rate {rate} instead."
    *blocks, _ = results.cut(weakest.cut)
    return [Heading("The capacity"), *blocks, Prose(f"The cut has rank {capacity}. {words}")]


def _layer(steps: dict[int, Step]) -> list[Block]:
    """One layer's steps, which are given by their numbers, and then what the next layer hears."""
    *_, last = steps.values()
    hop, net = last.hop, last.hop.network
    blocks: list[Block] = [Heading(f"Layer {hop.i}.", 4)]
    if not all(map(working.changes_nothing, steps.values())):
        products = [
            rf"\text{{{named(net, t)}: }}H = {bracketed(F)} {bracketed(hop.Y[P])} = {bracketed(H)}"
            for t, F, P, H in zip(hop.destinations, hop.first_F(), hop.P, hop.first_H(), strict=True)
        ]
        blocks += [
            Prose("At first $F$ is the flow's matrix, and $A$ is what the flow would forward:"),
            products,
        ]
    for is_quiet, run in groupby(steps, key=lambda n: working.changes_nothing(steps[n])):
        if is_quiet:
            blocks.append(working.quiet_run({n: steps[n] for n in run}))
        else:
            blocks += [block for n in run for block in working.derivation(n, steps[n])]
    if last.place == len(hop.ports) - 1:
        Y = hop.received(last.X)
        hearers = [node.name for node in net.layers[hop.i] if node.rx]
        heard = (
            f"{named(net, name)} hears {in_full(f'${row(y)}$' for y in Y[net.rows[name]])}"
            for name in hearers
        )
        blocks.append(Prose(f"Now {'; '.join(heard)}."))
    return blocks
