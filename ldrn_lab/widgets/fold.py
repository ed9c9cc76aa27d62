"""Folding one step of the relay channel into three layers, link by link."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..algebra.linalg import identity, zeros
from ..flow.largest import layered_capacity
from ..network.cuts import Cut
from ..network.layers import Network
from ..views import fold as view
from ..views.kit.picture import Picture
from .controls import button, select
from .panel import Panel, State
from .relay_channel import LINKS, relay_mesh
from .showing import Widget, as_widget

LEVELS = 2
ENDS = {"": "nowhere yet", "r": "the new register", "t": "what t hears"}  # by whoever hears there
MESH = relay_mesh(LEVELS, gains=(2, 2, 1))


@dataclass(frozen=True, kw_only=True)
class Folded(State):
    """Its network is the folded one, as far as the reader has built it."""

    ends: tuple[str, ...]  # for each link, a key of ENDS
    keeps: bool  # has r its extra ports?
    r_is_near: bool = False  # is r on the source's side of the cut?


def _folded(ends: tuple[str, ...], keeps: bool) -> Folded:
    rows = {"r": slice(0, LEVELS), "t": slice(LEVELS, None)}
    sent = {name: zeros(2 * LEVELS, LEVELS) for name in "rs"}
    for (sender, hearer), end in zip(LINKS, ends, strict=True):
        if end:
            sent[sender][rows[end]] ^= MESH.links[sender, hearer]
    handed = identity(2 * LEVELS)
    if keeps:
        sent["r"] = np.hstack([sent["r"], handed[:, :LEVELS]])
    links = {("before", "r"): handed[:LEVELS], ("before", "s"): handed[LEVELS:]}
    links |= {(name, "after"): matrix for name, matrix in sent.items()}
    net = Network([["before"], ["r", "s"], ["after"]], links, ["after"])
    return Folded(network=net, ends=ends, keeps=keeps)


def _advice(state: Folded) -> str:
    """What is wrong or missing, or nothing once the channel is folded."""
    for (sender, hearer), end in zip(LINKS, state.ends, strict=True):
        if end and end != hearer:
            storing = "r cannot send it on in the same step, so it must store it"
            why = storing if hearer == "r" else "r does not"
            return f"Not that one. It is {hearer} that hears the link from {sender}, and {why}."
    for (sender, hearer), end in zip(LINKS, state.ends, strict=True):
        if not end:
            question = f"At the end of the step, where are the bits that {sender} sent to {hearer}?"
            return f"{question} Choose the place in that link's menu."
    if not state.keeps:
        return (
            f"All three links are in place, and the folded network has capacity "
            f"{layered_capacity(state.network)}. "
            "But r has no way yet to hold a bit for a second step. Press the button that lets it."
        )
    return ""


class Fold(Panel[Folded]):
    """The widget that `fold` returns."""

    _caption_kind = "long"

    def _controls(self, state: Folded) -> str:
        return button("Let r keep its register", ("keep",), pressed=state.keeps)

    def _bars(self, state: Folded) -> list[str]:
        links = enumerate(zip(LINKS, state.ends, strict=True))
        menus = [select(f"{u} → {v} ends in", ("end", n), ENDS, end) for n, ((u, v), end) in links]
        return ["".join(menus), *super()._bars(state)]

    def _draw(self, state: Folded) -> Picture:
        advice = _advice(state)
        if advice:
            return view.fold(MESH, state.network, None, advice)
        side = frozenset("sr" if state.r_is_near else "s")
        folded, plain = Cut(state.network, side | {"before"}).rank, Cut(MESH, side).rank
        way = "by r's extra ports" if state.r_is_near else "on its way into r"
        caption = (
            f"The channel is folded. This cut has rank {folded}. The register's {LEVELS} bits cross it "
            f"{way}, and the other {plain} are the rank of the same cut in the mesh. "
            "Click r to move it across."
        )
        return view.fold(MESH, state.network, side, caption)

    def _on_end(self, state: Folded, n: int, end: str) -> Folded:
        return _folded((*state.ends[:n], end, *state.ends[n + 1 :]), state.keeps)

    def _on_keep(self, state: Folded) -> Folded:
        return _folded(state.ends, not state.keeps)

    def _on_move(self, state: Folded) -> Folded:
        return replace(state, r_is_near=not state.r_is_near)


def fold() -> Widget:
    """Fold one step of a small relay channel into a network of three layers, and compare their cuts.

    Returns
    -------
    Widget
        A widget. Its `network` is the folded network, as far as it has been built.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> list(lab.widgets.fold().network.nodes)
    ['before', 'r', 's', 'after']
    """
    return as_widget(Fold(_folded(("", "", ""), keeps=False)))
