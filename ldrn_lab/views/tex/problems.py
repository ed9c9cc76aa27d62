"""Numbered problems, as a question sheet or as its key."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from ...flow.largest import layered_capacity
from ...multicast.choice import Choice
from ...multicast.construction import construct
from ...multicast.record import Construction
from ...multicast.rounds import extend, fewest_rounds
from ...network.layers import BaseNetwork, Network
from ...support.errors import InputError, NoCodeError, short_repr
from ..kit.tex_document import Block, Heading, Prose, escaped
from ..passage import Passage, Posed
from . import results, solution
from .notation import named
from .sizes import check_size, shapes_of
from .working import is_the_rules


def is_meant_as_one(item: object) -> bool:
    """Does this item make its list a list of problems, and not a matrix?"""
    return isinstance(item, BaseNetwork | Construction) or hasattr(item, "question")


def sheet(items: Sequence[object], solutions: bool) -> list[Block]:
    checked = [_checked(item, n) for n, item in enumerate(items, 1)]
    check_size((shape for item in checked for shape in shapes_of(item)), document=True)
    solved = [_solved(item) if isinstance(item, Network) else item for item in checked]
    check_size((shape for item in solved for shape in shapes_of(item)), document=True)

    blocks: list[Block] = []
    for n, item in enumerate(solved, 1):
        if isinstance(item, Network | Construction):
            blocks += [Heading(f"Problem {n}: A multicast code", 1), *_question(item)]
            if solutions:
                blocks += [Heading("Solution", 2), *solution.answer(item)]
        else:
            blocks += [Heading(f"Problem {n}: {_paragraph(item.title)}", 1), *_passage(item.question)]
            if solutions:
                origin = rf"{{\footnotesize Problem \texttt{{{escaped(item.name)}}}, with seed {item.seed}.}}"
                blocks += [Heading("Solution", 2), *_passage(item.solution), Prose(origin)]
    return blocks


def _checked(item: object, n: int) -> Network | Construction | Posed:
    if isinstance(item, Network | Construction | Posed):
        return item
    rule = f"Problem {n} of the list must be a problem, a network or a construction"
    advice = (
        " A mesh has no layers: mesh.unfold(steps) gives it some." if isinstance(item, BaseNetwork) else ""
    )
    raise InputError(f"{rule}, not {short_repr(item)}.{advice}")


def _solved(net: Network) -> Construction | Network:
    """The construction in the fewest rounds with which the rule gets through, unless the capacity is 0."""

    def without_searching(choice: Choice) -> str:
        if choice.working.sigma is None:
            raise NoCodeError("The rule has no λ or no σ left.")
        return "deterministic"

    if layered_capacity(net) == 0:
        return net
    for rounds in range(1, fewest_rounds(net.order, len(net.destinations))):
        with suppress(NoCodeError):
            return construct(net, rounds=rounds, rule=without_searching)
    return construct(net)


def _question(item: Construction | Network) -> list[Block]:
    """The words are the same for a network of capacity 0, so that they do not give that away."""
    rate, rule = "that rate", "by the deterministic rule"
    if isinstance(item, Network):
        net, extension = item, extend(item, 1)
    else:
        net, extension = item.network, item.extension
        if item.rate != layered_capacity(net):
            rate = f"rate {item.rate}"
        if not all(map(is_the_rules, item.steps)):
            rule = "so that every $H$ stays nonsingular"
    tasks = [
        "(a) Find the multicast capacity, and a cut of that rank.",
        f"(b) Find a flow of {rate} to each destination.",
        rf"(c) Take the transmit ports in order, and choose each $\theta$ {rule}. Show your working.",
        f"(d) Give each node's encoder, as a matrix over GF({net.order}).",
    ]
    if extension.field.order == net.order:  # over several rounds, a decoder is too large to find by hand
        tasks.append("(e) Give each destination's decoder.")
    closing = "Flows and codes are not unique, so yours can differ from the key's and be right."
    if extension.field.order <= len(net.destinations):
        closing += " In so small a field you may get stuck at a port. If you do, show why."
    opening = f"The source {named(net, net.source)} sends one message to {named(net, *net.destinations)}."
    return [
        Prose(f"{opening} A node receives on its left and transmits on its right."),
        *results.network(net),
        *solution.field(net, extension),
        *map(Prose, [*tasks, closing]),
    ]


def _passage(passage: Passage) -> list[Block]:
    blocks: list[Block] = []
    for part in passage.parts:
        if isinstance(part, Network):
            blocks.append(part)
            continue
        for n, piece in enumerate(part.split("$$")):  # words and displayed formulas take turns
            if piece.strip():
                blocks.append(rf"\qquad {piece.strip()}" if n % 2 else Prose(_paragraph(piece.strip())))
    return blocks


def _paragraph(words: str) -> str:
    """Formulas stay as they are. The words between them are escaped, and get LaTeX's names and quotes."""
    pieces = words.split("$")
    for n in range(0, len(pieces), 2):
        pieces[n] = re.sub("`(.*?)`", r"\\texttt{\1}", escaped(pieces[n].replace("\n", " ")))
    return re.sub(r'(^|(?<=[ (]))"', "``", "$".join(pieces))
