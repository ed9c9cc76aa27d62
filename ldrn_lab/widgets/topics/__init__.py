"""What goes in the middle of the frame, for each view: its controls, acts, picture and caption."""

from ..session import Bench
from .chance import Chance
from .cuts import Cuts
from .picking import Picking
from .ports import Closed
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
_PICKING, _CLOSED = Picking(), Closed()


def topic_of(state: Bench) -> Topic:
    """The topic on show. The Flows view has two: the search, and a flow that is picked by hand."""
    return _PICKING if state.view == "flows" and state.picking else _TOPICS[state.view]


def drawn_topic(state: Bench) -> Topic:
    """The one that gives the picture and the caption."""
    return topic_of(state) if topic_of(state).is_open(state) else _CLOSED
