"""The workbench: the frame with all six views."""

from __future__ import annotations

from ..multicast.record import Construction
from ..network.code import Code
from ..network.layers import Network
from ..support.errors import require_choice
from .frame import AtOnePort, opening
from .panel import given
from .recording import AGAIN, often, once
from .session import VIEWS
from .showing import Widget, as_widget


class Workbench(AtOnePort):
    """The widget that `workbench` returns."""

    views = VIEWS
    _walks = [
        [once(("mode", "freeze")), once("entry"), AGAIN],
        [often("step"), once("view")],
        [once(("mode", "choose")), once("theta"), once(("example", "crosstalk")), once("theta")],
        [
            once(("mode", "choose")),
            once(("example", "crosstalk")),
            once(("theta", 0, 1)),
            once(("entry", 1, 3, 0)),
        ],
        [once(("view", "rounds")), once(("rounds", 1))],
    ]

    @property
    def view(self) -> str:
        """The view on show: "cuts", "flows", "steps", "chance", "rule" or "rounds"."""
        return self.state.view

    @view.setter
    def view(self, view: str) -> None:
        view = require_choice(view, self.views or [self.view], "The workbench's view", "view")
        if view != self.view:
            self.show(self.answer(self.state, ["view", view]), undoable=False)

    @property
    def construction(self) -> Construction | None:
        """The construction on show, which may have got stuck. None if the capacity is too low."""
        return self.state.outcome.build

    @property
    def code(self) -> Code | None:
        """The code on show, if the construction got through."""
        return self.state.outcome.code


def workbench(network: Network | Code | None = None) -> Widget:
    """Change a network's matrices, step through the construction, and watch each F_l·A_l stay nonsingular.

    It has six views of one network: its cuts, its flows, the construction's steps, the chance of a random
    θ, the deterministic rule, and the rounds. Press Edit in it to draw a network of your own.

    Parameters
    ----------
    network : Network or Code, optional
        The network to open with. By default it is `examples.four_layers()`. A code opens frozen, on its
        own network.

    Returns
    -------
    Widget
        An ipywidgets widget. Its traits `network`, `step` and `view` can be set, observed and linked. `step`
        is an index into `construction.steps`, and `view` is "cuts", "flows", "steps", "chance", "rule" or
        "rounds". Its traits `construction`, `code` and `choice` can be observed.

    Raises
    ------
    InputError
        If `network` is neither a layered network nor a code.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> bench = lab.workbench()
    >>> bench.observe(lambda change: print("rate", change.new.rate), "code")
    >>> bench.network = lab.examples.butterfly()
    rate 2
    >>> bench.step = 1
    >>> print(bench.construction.steps[bench.step].port)
    s.1
    """
    return as_widget(Workbench(opening(network if isinstance(network, Code) else given(network))))
