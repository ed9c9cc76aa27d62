"""The widget that shows the Rule view alone."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..network.layers import Network
from .frame import opening
from .one_port import AtOnePort
from .panel import given
from .recording import often, once
from .showing import as_widget

if TYPE_CHECKING:
    from .jupyter import Widget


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
