"""What goes in the middle of the frame, for each view: its controls, acts, picture and caption."""

from ..session import Bench
from .chance import Chance
from .cuts import Cuts
from .picking import Picking
from .rounds import Rounds
from .rule import Rule
from .search import Search
from .steps import Steps
from .topic import Topic

_TOPICS = {
    "cuts": Cuts(),
    "flows": Search(),
    "steps": Steps(),
    "chance": Chance(),
    "rule": Rule(),
    "rounds": Rounds(),
}
_PICKING = Picking()


def topic_of(state: Bench) -> Topic:
    """The topic on show. The Flows view has two: the search, and a flow that is picked by hand."""
    return _PICKING if state.view == "flows" and state.picking else _TOPICS[state.view]
