"""The widgets of lessons 02 to 07. Each is the frame with one view, and adds only its traits and walks."""

from __future__ import annotations

from dataclasses import replace

from .. import examples
from ..flow.theorem import Flow
from ..network.code import Code
from ..network.cuts import Cut
from ..network.layers import Network, require_network
from ..support.errors import InputError, short_repr
from ..views.flows import dependent_hops
from ..views.kit.picture import Picture
from .frame import AtOnePort, Frame, opening
from .panel import Request, Stepped, given, set_by_menu
from .recording import AGAIN, often, once
from .session import Bench, loaded
from .showing import Widget, as_widget
from .topics import topic_of
from .topics.chance import fields
from .topics.cuts import cut_of, with_side
from .topics.picking import picked
from .topics.rounds import story
from .topics.search import found


class Cuts(Frame):
    """The widget that `cuts` returns."""

    _walks = [
        [once("focus"), often("cross", "minimum")],
        [once(("example", "butterfly")), often("cross", "minimum")],
        [once(("entry", 2)), AGAIN],
    ]

    @property
    def cut(self) -> Cut:
        """The cut on show."""
        return cut_of(self.state)

    @cut.setter
    def cut(self, cut: Cut) -> None:
        if not isinstance(cut, Cut):
            raise InputError(f"The widget's cut must be one from lab.cut, not {short_repr(cut)}.")
        net = require_network(cut.network)
        beyond = [t for t in net.destinations if t not in cut.nodes]
        if not beyond:
            raise InputError(f"The widget's cut must leave a destination on the far side, unlike {cut}.")
        if cut != self.cut:
            focus = self.state.destination if self.state.destination in beyond else beyond[0]
            self.show(with_side(replace(loaded(self.state, net), focus=focus), cut.nodes))


def cuts(network: Network | None = None) -> Widget:
    """Click nodes to move them across a cut, and hunt for the cut of least rank.

    A cut's rank is that of the transfer matrix across it. No code carries more symbols in a round.
    Click an entry of a transfer matrix to see what that does to the rank.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget. Its traits `cut` and `network` are those on show, and can be set, observed and linked.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.cuts(lab.examples.butterfly())
    >>> widget.cut.rank >= lab.capacity(widget.network)
    True
    """
    return as_widget(Cuts(opening(given(network), "cuts")))


class FlowPicker(Frame):
    """The widget that `pick_flow` returns."""

    _walks = [
        [once("focus"), often("use")],
        [once("focus"), once("clear", "use")],
        [once("largest"), once("entry"), AGAIN],
    ]

    @property
    def flow(self) -> Flow:
        """The ports picked so far, even if they break a rule."""
        return picked(self.state)

    @flow.setter
    def flow(self, flow: Flow) -> None:
        if not isinstance(flow, Flow) or flow.destination not in flow.network.destinations:
            raise InputError(f"The widget's flow must be a Flow to a destination, not {short_repr(flow)}.")
        state = loaded(self.state, flow.network)
        self.show(replace(state, focus=flow.destination, picking=True, picked=flow))

    def _likely(self, state: Bench, act: Request) -> bool:
        """Does this click take a free port in the next place from the left, with nothing wrong so far?

        A network of three layers has so few such clicks that we follow the wrong ones too.
        """
        _, side, node, number = act
        flow = picked(state)
        if (state.network.layer_of[node], side) != _next_place(flow):
            return False
        used = flow.transmit if side == "tx" else flow.receive
        return number not in used.get(node, ()) and (len(state.network.layers) <= 3 or _is_sound_so_far(flow))


def _next_place(flow: Flow) -> tuple[int, str]:
    """The first layer and side that is short of ports. If none is, the next symbol starts at the source."""
    for i in range(1, flow.network.layer_of[flow.destination]):
        for layer, side in ((i, "tx"), (i + 1, "rx")):
            if len(flow.places(layer, side)) < flow.rate:
                return layer, side
    return 1, "tx"


def _is_sound_so_far(flow: Flow) -> bool:
    """Does no relay send more than it hears, and does each hop's submatrix have full rank?"""
    for name, ports in flow.transmit.items():
        if name != flow.network.source and len(ports) > len(flow.receive.get(name, ())):
            return False
    return not dependent_hops(flow)


def pick_flow(network: Network | None = None) -> Widget:
    """Click ports to make a flow, with Theorem 1's four properties checked after each click.

    Click an entry of a transfer matrix to see whether your flow survives it.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `flow` can be set. The flow holds the ports picked so far, even
        if they break a rule.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.pick_flow()
    >>> widget.flow.destination, widget.flow.rate
    ('t1', 1)
    """
    return as_widget(FlowPicker(replace(opening(given(network), "flows"), picking=True)))


class FlowSearch(Frame, Stepped[Bench]):
    """The widget that `flow_search` returns."""

    _walks = [
        [once(("example", "re-route: hearer"), ("example", "re-route: back")), often("step")],
        [once(("entry", 2, 1, 2)), often("step")],
        [often("step"), once("pivot")],
    ]

    @property
    def flow(self) -> Flow:
        """The flow that the search ends with."""
        return found(self.state)


def flow_search(network: Network | None = None) -> Widget:
    """Step through the search for a flow, move by move, to the cut that ends it.

    Click an entry of a tableau to make the next pivot yourself, or one of a transfer matrix to make the
    search take another way.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.reroute("sender")`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `step` can be set. Its `flow` is the one that the search
        ends with.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> flow = lab.widgets.flow_search(lab.examples.butterfly()).flow
    >>> flow.rate, flow.cut.rank
    (2, 2)
    """
    return as_widget(FlowSearch(opening(given(network, examples.reroute("sender")), "flows")))


class Odds(AtOnePort):
    """The widget that `probability` returns."""

    _walks = [
        [once("draw"), once("draw"), once("trial"), once("rounds")],
        [once("rounds"), once("rounds"), once(("goto", 7))],
        [once(("goto", 7)), once("trial")],
        [once(("example", "fan")), once(("entry", 2, 2, 1), ("entry", 2, 3, 0)), once("trial")],
        [once(("example", "tight, GF(2)"), ("example", "tight, GF(3)"))],
        [once(("example", "C(4, 2)")), once(("goto", 3))],
    ]

    @property
    def order(self) -> int:
        """|F|, which can be set to any order in the menu."""
        build = self.state.outcome.build
        return build.extension.field.order if build else self.network.order

    @order.setter
    def order(self, order: int) -> None:
        rounds = next((k for k, size in fields(self.state).items() if size == order), None)
        self.choose("order", order, ["rounds", rounds])


def probability(network: Network | None = None) -> Widget:
    """See every θ at a port, the F·A that each gives, and the chance that a random one is allowed.

    Draw one θ or a hundred, or click an entry of a transfer matrix to see how the chance changes.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose traits `network`, `step` and `order` can be set. Its `choice` is that of the port on
        show, or None at capacity 0.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.widgets.probability().choice.port)
    b.1
    >>> print(lab.probability.exact(lab.widgets.probability(lab.examples.fan()).choice))
    2/5
    """
    return as_widget(Odds(opening(given(network), "chance")))


class Lemma(AtOnePort):
    """The widget that `deterministic` returns."""

    _walks = [[often("pick", "least"), once(("entry", 2, 7, 3))]]


def deterministic(network: Network | None = None) -> Widget:
    """Carry out the deterministic rule at one port: blend a direction by picking λ, and scale it by σ.

    The widget opens at a port where Lemma 2 has much to do, and ends in the F·A that the chosen θ gives.
    Click an entry of a transfer matrix to see which of your picks survive it.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.four_layers()`.

    Returns
    -------
    Widget
        A widget, whose traits `network` and `step` can be set. Its `choice` is that of the port on show, or
        None at capacity 0.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> widget = lab.widgets.deterministic()
    >>> ports = [step.port for step in lab.construct(widget.network).steps]
    >>> widget.choice.port in ports
    True
    """
    return as_widget(Lemma(opening(given(network), "rule")))


class Rounds(Frame, Stepped[Bench]):
    """The widget that `rounds` returns."""

    _walks = [
        [often("weight"), once(("modulus", [1, 0, 1])), often("weight"), once("focus")],
        [once("focus"), often("step")],
        [once(("rounds", 1)), once(("entry", 2)), AGAIN],
        [once("weight"), once(("example", "tight, GF(3)")), once(("rounds", 1)), often("weight")],
    ]

    @property
    def code(self) -> Code | None:
        """The code on show, which may fail. It is None at capacity 0."""
        return topic_of(self.state).code(self.state)

    @set_by_menu
    def rounds(self) -> int:
        """k, or 0 if there is no code. Setting it starts afresh, with an irreducible modulus."""
        return self.code.rounds if self.code else 0

    def frames(self) -> list[Picture]:
        """A slide has room for just the network and the port's card, and says just what is happening."""
        pictures = [picture.only(0, 2) for picture in super().frames()]
        for n, picture in enumerate(pictures[:-1]):
            pictures[n] = replace(picture, caption=story(self._at_frame(self.state, n)))
        return pictures


def rounds(network: Network | None = None) -> Widget:
    """Send a message through a network in k rounds, and see F·A = H as polynomials in D and as blocks.

    This is the D-transform: k symbols in a row are read as one polynomial in D. Change k, the modulus, a
    port's weights or an entry of a transfer matrix, and see who can still decode.

    Parameters
    ----------
    network : Network, optional
        The network to open with. By default it is `examples.tight(2)`.

    Returns
    -------
    Widget
        A widget, whose traits `network`, `rounds` and `step` can be set. `step` says how far the message has
        come. Its `code` is the code on show.

    Raises
    ------
    InputError
        If `network` is not a layered network.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> code = lab.widgets.rounds().code
    >>> code.rounds, code.modulus, code.failures()
    (2, (1, 1, 1), [])
    """
    return as_widget(Rounds(opening(given(network, examples.tight(2)), "rounds")))
