"""Which of a reader's acts add a network to their own, or change or remove one."""

from __future__ import annotations

from pathlib import PurePath

from ..network.layers import Network
from ..support.errors import InputError
from . import network_menu, own_networks
from .panel import Request
from .session import Bench


class Keeper:
    """Keeps what the reader draws or loads in one widget, as they go."""

    def __init__(self) -> None:
        self.drawing: str | None = None  # the name of the drawing that this widget began last

    def keep(self, before: Bench, after: Bench, act: Request) -> str:
        """Do what an act calls for, and give a sentence on it, if there is anything to say."""
        name, net = act[0], after.network
        try:
            if name == "own" and not act[1]:
                if kept := own_networks.name_of(net):
                    del own_networks.store[kept]
                return "It is no longer in the Network menu. Save… can put it back."
            if name in ("own", "load"):
                wish = PurePath(act[1]["file"]).stem if name == "load" else ""
                return _kept(own_networks.name_of(net) or own_networks.add(net, wish))
            drawn = before.editing is not None and net != before.network and name not in ("example", "reset")
            # Undo may lead out of a drawing, to the network that was there before. The drawing then stays.
            left = name == "undo" and network_menu.name_of(net, after.found) is not None
            return self._follow(before.network, net) if drawn and net.links and not left else ""
        except InputError as error:
            return f"The Network menu could not be changed. {error}"

    def _follow(self, old: Network, new: Network) -> str:
        if self.drawing and own_networks.update(self.drawing, old, new):
            return ""
        self.drawing = own_networks.add(new)
        return _kept(self.drawing)


def _kept(name: str) -> str:
    return f"It is kept in the Network menu, as “{network_menu.MINE}{name}”."
