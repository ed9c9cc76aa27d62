"""Loading and saving."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Hashable, Iterable, Iterator, Sized
from contextlib import contextmanager
from pathlib import Path
from typing import cast

from ..graphs.doubts import mention_decibels
from ..graphs.edges import EdgeList
from ..graphs.values import measured
from ..graphs.wired import wired
from ..graphs.wireless import wireless
from ..meshes.mesh import Mesh, as_mesh
from ..meshes.stream import Stream
from ..network.code import Code
from ..network.layers import Network
from ..support import limits
from ..support.errors import InputError, require_int, short_repr
from ..support.names import as_name
from .documents import Saved, dumps, from_document, json_document, loads
from .formats import read_graph, read_json_graph
from .text import decode

PathLike = str | os.PathLike[str]
Contents = Saved | EdgeList
Destinations = Iterable[Hashable] | Hashable  # several nodes or one, or None for the file's own


def load_network(
    path: PathLike,
    source: Hashable = None,
    destinations: Destinations = None,
    *,
    field: int | None = None,
    encoding: str | None = None,
    capacity: str | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """Read a relay network from a file, or make one from a file that holds a graph.

    A graph is wireless if its links have a `gain` or an `snr_db`, and otherwise wired. It becomes a network
    as in `wireless` or `wired`. docs/formats.md describes every format.

    Parameters
    ----------
    path : str or path
        A saved network, mesh, code or stream, or a graph: CSV, GML, GraphML and others.
    source : node, optional
        The node that has the message. A graph needs it, unless the file names its own, as DIMACS does.
        It replaces a saved mesh's source. A saved network's cannot be changed.
    destinations : list of nodes, or one node, optional
        The nodes that want the message. A graph needs them too. They replace the file's own.
    field : int, optional
        The order q of the field. By default it is the file's own, or 2 for a graph.
    encoding : str, optional
        The file's encoding, if it is not UTF-8, UTF-16 or Windows-1252.
    capacity : str, optional
        The column or attribute that holds a wired graph's capacities.
    mesh : bool, default False
        Always make a `Mesh`, in which an undirected link is full duplex.

    Returns
    -------
    Network or Mesh
        A `Mesh` if `mesh` is true or the file holds a mesh or a stream, and otherwise a `Network`.

    Raises
    ------
    InputError
        If the file cannot be read, breaks its format's rules or passes a limit on size, or if the source
        or a destination is not in it. The message starts with the file's name.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import ldrn_lab as lab
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "links.csv")
    ...     _ = path.write_text("from,to,capacity\\ns,a,3\\na,t,2\\n")
    ...     net = lab.load_network(path, "s", ["t"])
    >>> lab.capacity(net)
    2
    """
    contents = load(path, encoding, capacity)
    with naming(path):
        return to_network(contents, source, destinations, field, mesh)


def load(path: PathLike, encoding: str | None = None, capacity: str | None = None) -> Contents:
    """What a file holds. A graph is measured, and not yet a network."""
    with naming(path):
        return parse(_read(path), Path(path).suffix, encoding, capacity)


def load_code(path: PathLike) -> Code | Stream:
    """Read a saved code or stream, with the network that it is for.

    Parameters
    ----------
    path : str or path
        A file written by `save`, or by `ldrn-lab solve FILE -o CODE`.

    Returns
    -------
    Code or Stream
        It need not decode: its `failures()` names the destinations that do not.

    Raises
    ------
    InputError
        If the file cannot be read, breaks the format's rules, or holds only a network or a mesh.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import ldrn_lab as lab
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "code.json")
    ...     lab.save(lab.construct(lab.examples.butterfly()).code, path)
    ...     code = lab.load_code(path)
    >>> code.network.destinations, len(code.failures())
    (('t1', 't2'), 0)
    """
    with naming(path):
        value = loads(read_text(path))
        if not isinstance(value, Code | Stream):
            raise InputError(
                "This must be a code (ldrn-code/1) or a stream (ldrn-stream/1), but it is a "
                f"{type(value).__name__.lower()}. `ldrn-lab solve FILE -o CODE` makes one."
            )
        return value


def save(value: Saved, path: PathLike, *, overwrite: bool = False) -> None:
    """Write a network, code, mesh or stream as JSON, whole or not at all.

    Parameters
    ----------
    value : Network, Code, Mesh or Stream
        What to save. For a construction, pass its `code`.
    path : str or path
        The file to write, in a folder that exists.
    overwrite : bool, default False
        Replace a file that holds something else.

    Raises
    ------
    InputError
        If `value` is of another kind, or the file cannot be written. Without `overwrite`, also if the file
        exists and holds something else. It is then kept as it was.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import ldrn_lab as lab
    >>> net = lab.examples.four_layers()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "network.json")
    ...     lab.save(net, path)
    ...     lab.load_network(path) == net
    True
    """
    write(path, dumps(value).encode(), overwrite=overwrite)


def parse(data: bytes, suffix: str, encoding: str | None = None, capacity: str | None = None) -> Contents:
    """`load`, from a file's bytes."""
    text = decode(data, encoding)
    suffix = suffix.lower()
    document = None
    if suffix == ".json" or _looks_like_json(text):
        document = json_document(text)
        is_ours = isinstance(document, dict) and document.keys() & {"format", "layers", "encoders"}
        if is_ours or not isinstance(document, dict | list):
            if capacity is not None:
                raise InputError(f"Only a graph has a capacity to choose, such as {short_repr(capacity)}.")
            return from_document(document)
    require_int(len(data), "The graph file's size in bytes", limit=limits.GRAPH_FILE_BYTES)
    graph = read_json_graph(document) if isinstance(document, dict | list) else read_graph(text, suffix)
    mention_decibels(text, graph)
    return measured(graph, capacity)


def _looks_like_json(text: str) -> bool:
    """Does the text start with a JSON object or a list of them, which is not just the title above a table?"""
    starts_with_object = re.match(r'\s*(\[\s*)?\{\s*"', text)
    has_table_below = re.match(r"\s*\{.*\}[ \t,;]*\n\s*[^\s{}\[\],]", text)
    return bool(starts_with_object) and not has_table_below


def to_network(
    contents: Contents,
    source: Hashable = None,
    destinations: Destinations = None,
    field: int | None = None,
    mesh: bool = False,
) -> Network | Mesh:
    """The network of a file's contents, with whatever is to be replaced in it."""
    if isinstance(contents, EdgeList):
        make = wireless if contents.kind == "wireless" else wired
        return make(contents, source, destinations, field=2 if field is None else field, mesh=mesh)
    net = contents.network if isinstance(contents, Code | Stream) else contents
    start = net.source if source is None else as_name(source)
    if isinstance(net, Network) and start != net.source:
        raise InputError(
            f"The source must be the first layer's node {short_repr(net.source)}, not {short_repr(source)}."
        )
    if start != net.source or destinations is not None or field is not None:
        if destinations is None or (isinstance(destinations, Sized) and len(destinations) == 0):
            destinations = net.destinations
        names = cast("Iterable[str]", destinations)  # the constructors check every name
        if field is None:
            field = net.order
        if isinstance(net, Mesh):
            return Mesh(list(net.nodes.values()), net.links, cast(str, start), names, field)
        net = Network(net.layers, net.links, names, field)
    return as_mesh(net) if mesh else net


def for_workbench(
    contents: Contents, source: Hashable, destinations: Destinations, field: int | None = None
) -> Network | Code:
    """`to_network`, with layers. A code is kept, unless its destinations or field are replaced."""
    net = to_network(contents, source, destinations, field)
    if isinstance(net, Mesh):
        raise InputError(
            "The workbench needs layers, and a mesh has none. Run `ldrn-lab solve FILE --stream`, or call "
            "lab.stream(lab.load_network(FILE)). mesh.unfold(steps) gives a network that the workbench opens."
        )
    return contents if isinstance(contents, Code) and contents.network is net else net


def write(path: PathLike, data: bytes, *, overwrite: bool = False, private: bool = False) -> None:
    """Write a whole file or nothing: a crash never leaves half of one.

    Only its owner reads a `private` one.
    """
    target = Path(os.path.realpath(as_path(path).expanduser()))
    with naming(path):
        if target.is_file() and target.stat().st_size == len(data) and target.read_bytes() == data:
            return
        check_writable(target)
        if target.exists() and not overwrite:
            raise InputError(
                "The file exists and holds something else. Choose another name, or pass overwrite=True."
            )
        start = f".ldrn-{hashlib.sha256(os.fsencode(target.name)).hexdigest()[:12]}-"
        for leftover in target.parent.glob(f"{start}*.tmp"):  # from a run that was killed at this point
            leftover.unlink(missing_ok=True)
        temporary = target.with_name(f"{start}{uuid.uuid4().hex}.tmp")
        try:
            temporary.touch(0o600 if private else 0o666, exist_ok=False)
            with temporary.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists() and not private:
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)


def is_read_only(path: Path) -> bool:
    """Has the user protected this file? Replacing it needs only the folder's permission, so we must ask."""
    return path.is_file() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222)


def check_writable(path: Path) -> None:
    """Refuse a path to which no file can be written, or should be."""
    if path.exists() and not path.is_file():
        raise InputError("This must be a file to write to, but it is a folder or a device.")
    if is_read_only(path):
        raise InputError("The file is read-only, so it is kept. Choose another name, or make it writable.")
    if not path.expanduser().parent.is_dir():
        raise InputError(f"No such file or directory: the folder {path.parent} must exist.")


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """A text file, in whichever encoding it was saved."""
    return decode(_read(path), encoding)


def _read(path: PathLike) -> bytes:
    """A file's bytes, if there are not too many."""
    with Path(path).expanduser().open("rb") as file:
        require_int(os.fstat(file.fileno()).st_size, "The file's size in bytes", limit=limits.FILE_BYTES)
        data = file.read(limits.FILE_BYTES + 1)  # a pipe does not say how long it is
    require_int(len(data), "The file's size in bytes", limit=limits.FILE_BYTES)
    return data


def as_path(path: object) -> Path:
    """A file's name as a user gave it. An open file is not one."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or "\0" in name:
        raise InputError(f"A file's name must be text or a path, such as 'net.json', not {short_repr(path)}.")
    return Path(name)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Start every error with the file's name."""
    as_path(path)
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}.") from None
