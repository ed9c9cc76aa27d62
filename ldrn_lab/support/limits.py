"""The largest inputs accepted. Each is checked before anything of that size is allocated."""

FIELD_ORDER = 2**16
EXTENSION_ORDER = 2**20  # q^k. With at most 1000 destinations, the default k always fits.
DESTINATIONS = 1000
LAYERS = 1000
NODES = 20_000
NODE_PORTS = 1024
LAYER_PORTS = 4096
ENTRIES = 20_000_000  # of all transfer matrices together, and of any other set of matrices built
REGISTERS = 512  # the symbols that a mesh's relays hold, with those that enter in a round
STREAM_BYTES = 1_000_000  # a stream is simulated a step at a time
ROUNDS = 64
FILE_BYTES = 100_000_000
GRAPH_FILE_BYTES = 2_000_000
GRAPH_LINKS = 50_000
