"""The course's widgets. They hold state and answer events, and `views` draws them.

The workbench and the widgets of lessons 02 to 07 are one `frame`, with one or all of the views in `topics`.
"""

from .changing_channels import changing_channels
from .crosstalk import crosstalk
from .fold import fold
from .lessons import cuts, deterministic, flow_search, pick_flow, probability, rounds
from .puzzle import puzzle
from .relay_channel import relay_channel
from .rivals import rivals
from .signals import signals
from .tour import tour
from .update import update
from .workbench import workbench

__all__ = [
    "changing_channels",
    "crosstalk",
    "cuts",
    "deterministic",
    "flow_search",
    "fold",
    "pick_flow",
    "probability",
    "puzzle",
    "relay_channel",
    "rivals",
    "rounds",
    "signals",
    "tour",
    "update",
    "workbench",
]
