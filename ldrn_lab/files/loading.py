"""Loading and saving."""

from __future__ import annotations

import os
import re
import shutil
import uuid
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..graphs.edges import EdgeList
from ..graphs.values import measured
from ..graphs.wired import wired
from ..graphs.wireless import wireless
from ..network.code import Code
from ..network.layers import Network
from ..network.mesh import Mesh, as_mesh
from ..network.stream import Stream
from ..support import limits
from ..support.errors import InputError, shown, whole
from ..support.names import named
from .documents import Saved, dumps, from_document, json_document, loads
from .formats import read_graph
from .graph_files import read_node_link
from .text import decode

PathLike = str | os.PathLike[str]
Contents = Saved | EdgeList


def load_network(
    path: PathLike,
    source: Any = None,
    destinations: Any = None,
    *,
    field: int | None = None,
    encoding: str | None = None,
    capacity: str | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """Read a network or a mesh, alone or from a code or a stream, or a graph (see docs/formats.md).

    A graph needs `source` and `destinations`. It is wireless if its links have a `gain` or an `snr_db`.
    `capacity` names the column or attribute that holds a wired graph's capacities.
    For a saved network, `destinations` and `field` replace the file's own, and for a mesh `source` too.
    With `mesh`, the result is always a `Mesh`, in which an undirected link is full duplex.
    """
    contents = load(path, encoding, capacity)
    with naming(path):
        return built(contents, source, destinations, field, mesh)


def load(path: PathLike, encoding: str | None = None, capacity: str | None = None) -> Contents:
    """What a file holds. A graph is measured, and not yet a network."""
    with naming(path):
        return parse(_read(path), Path(path).suffix, encoding, capacity)


def load_code(path: PathLike) -> Code | Stream:
    """Read a saved code or stream."""
    with naming(path):
        value = loads(read_text(path))
        if not isinstance(value, Code | Stream):
            raise InputError(
                "This must be a code (ldrn-code/1) or a stream (ldrn-stream/1), but it is a "
                f"{type(value).__name__.lower()}. `ldrn-lab solve FILE -o CODE` makes one."
            )
        return value


def save(value: Saved, path: PathLike, *, overwrite: bool = False) -> None:
    """Write a network, code, mesh or stream as JSON. A file that differs is kept, unless `overwrite`."""
    write(path, dumps(value).encode(), overwrite=overwrite)


def parse(data: bytes, suffix: str, encoding: str | None = None, capacity: str | None = None) -> Contents:
    """`load`, from a file's bytes."""
    text, suffix, document = decode(data, encoding), suffix.lower(), None
    titled = re.match(r"\s*\{.*\}[ \t,;]*\n\s*[^\s{}\[\],]", text)  # a table, under a line of JSON
    if suffix == ".json" or re.match(r'\s*\{\s*"', text) and not titled:
        document = json_document(text)
        if not isinstance(document, dict) or {"format", "layers", "encoders"} & {*document}:
            if capacity is not None:
                raise InputError(f"Only a graph has a capacity to choose, such as {shown(capacity)}.")
            return from_document(document)
    whole(len(data), "The graph file's size in bytes", limit=limits.GRAPH_FILE_BYTES)
    return measured(read_graph(text, suffix) if document is None else read_node_link(document), capacity)


def built(
    contents: Contents,
    source: Any = None,
    destinations: Any = None,
    field: int | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """The network of a file's contents, with whatever is to be replaced in it."""
    if isinstance(contents, EdgeList):
        make = wireless if contents.kind == "wireless" else wired
        return make(contents, source, destinations, field=2 if field is None else field, mesh=mesh)
    net = contents.network if isinstance(contents, Code | Stream) else contents
    start = net.source if source is None else named(source)
    if isinstance(net, Network) and start != net.source:
        raise InputError(
            f"The source must be the first layer's node {shown(net.source)}, not {shown(source)}."
        )
    if start != net.source or destinations is not None or field is not None:
        own = destinations is None or isinstance(destinations, Sized) and len(destinations) == 0
        rest = net.destinations if own else destinations, net.order if field is None else field
        if isinstance(net, Mesh):
            return Mesh(list(net.nodes.values()), net.links, start, *rest)
        net = Network(net.layers, net.links, *rest)
    return as_mesh(net) if mesh else net


def for_workbench(
    contents: Contents, source: Any, destinations: Any, field: int | None = None
) -> Network | Code:
    """`built`, with layers. A code is kept, unless its destinations or field are replaced."""
    net = built(contents, source, destinations, field)
    if isinstance(net, Mesh):
        raise InputError(
            "The workbench needs layers, and a mesh has none. Run `ldrn-lab solve FILE --stream`, or call "
            "lab.stream(lab.load_network(FILE)). mesh.unfold(steps) gives a network that the workbench opens."
        )
    return contents if isinstance(contents, Code) and contents.network is net else net


def write(path: PathLike, data: bytes, *, overwrite: bool = False) -> None:
    """Write a whole file or nothing: a crash never leaves half of one."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    with naming(path):
        if target.exists() and not target.is_file():
            raise InputError("This must be a file to write to, but it is a folder or a device.")
        if target.exists() and not overwrite and target.read_bytes() != data:
            raise InputError(
                "The file exists and holds something else. Choose another name, or pass overwrite=True."
            )
        temporary = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """A text file, in whichever encoding it was saved."""
    return decode(_read(path), encoding)


def _read(path: PathLike) -> bytes:
    with Path(path).expanduser().open("rb") as file:
        whole(os.fstat(file.fileno()).st_size, "The file's size in bytes", limit=limits.FILE_BYTES)
        data = file.read(limits.FILE_BYTES + 1)  # a pipe does not say how long it is
    whole(len(data), "The file's size in bytes", limit=limits.FILE_BYTES)
    return data


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Start every error with the file's name."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}.") from None
