"""The largest inputs accepted. Each is checked before the work, and its error says what to do."""

from __future__ import annotations


class Limit(int):
    """A number, with the remedy that `require_int` offers to whoever passes it."""

    remedy: str

    def __new__(cls, most: int, remedy: str = "") -> Limit:
        limit = super().__new__(cls, most)
        limit.remedy = remedy
        return limit


SMALLER = "Use a smaller network."
_FEWER_PORTS = "Use fewer ports. In a graph, that means a larger unit of capacity, or smaller gains."
_PART = "Keep only the part of the network that leads from the source to the destinations."

FIELD_ORDER = Limit(2**16, "Use a smaller field.")  # q, the order of a network's own field
EXTENSION_ORDER = Limit(2**20, "Use a smaller field.")  # q^k. With 1000 destinations, the default k fits.
DESTINATIONS = Limit(1000, "Use fewer destinations.")
LAYERS = Limit(1000, "Use fewer layers.")
NODES = Limit(20_000, _PART)
NODE_PORTS = Limit(1024, _FEWER_PORTS)  # on each side of one node
LAYER_PORTS = Limit(4096, _FEWER_PORTS)  # on each side of one layer
ENTRIES = Limit(20_000_000, _FEWER_PORTS)  # of all transfer matrices together, and of any other set of them
# The symbols that a mesh's relays hold, plus the new symbols of one round.
REGISTERS = Limit(
    512, "Use fewer links or a larger unit of capacity, or code it in layers, without a stream."
)
STREAM_BYTES = Limit(1_000_000, "Send the message in parts.")
ROUNDS = Limit(64, "Use fewer rounds.")
FILE_BYTES = Limit(100_000_000, "Check that it is the right file.")
GRAPH_FILE_BYTES = Limit(2_000_000, _PART)
GRAPH_LINKS = Limit(50_000, _PART)
ARCHIVE_BYTES = Limit(500_000_000, "Download the submissions in several parts.")  # once unpacked
ARCHIVE_FILES = Limit(20_000, ARCHIVE_BYTES.remedy)
DRAWS = 10_000  # of θ at one port, in a widget
LINK_LENGTH = Limit(16_000, "Ask for the network as a file.")  # of the address that shares a network
LINK_BYTES = 500_000  # of the JSON that it unpacks to
