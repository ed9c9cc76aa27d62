"""Loading and saving."""

from __future__ import annotations

import os
import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..graphs.wired import wired
from ..graphs.wireless import wireless
from ..network.code import Code
from ..network.layers import Network
from ..support import limits
from ..support.errors import InputError, shown, whole
from .documents import dumps, loads
from .graph_files import read_gml, read_graphml
from .tables import read_table
from .text import decode

PathLike = str | os.PathLike[str]


def load_network(
    path: PathLike,
    source: Any = None,
    destinations: Any = None,
    *,
    field: int | None = None,
    encoding: str | None = None,
) -> Network:
    """Read a network file, the network in a code file, an edge list (CSV, TSV), GML or GraphML.

    A graph needs `source` and `destinations`. It is wireless if its links have a `gain` or an `snr_db`.
    For a network file, `destinations` and `field` replace the file's own.
    """
    with naming(path):
        value = parse(_read(path), Path(path).suffix, source, destinations, field, encoding)
        return value.network if isinstance(value, Code) else value


def load_code(path: PathLike) -> Code:
    """Read a saved code."""
    with naming(path):
        value = loads(decode(_read(path)))
        if not isinstance(value, Code):
            raise InputError(
                "This must be a code (ldrn-code/1), but it is a network. `ldrn-lab solve` makes a code."
            )
        return value


def save(value: Network | Code, path: PathLike, *, overwrite: bool = False) -> None:
    """Write a network or a code as JSON. A file that holds something else is kept, unless `overwrite`."""
    write(path, dumps(value).encode(), overwrite=overwrite)


def parse(
    data: bytes,
    suffix: str,
    source: Any = None,
    destinations: Any = None,
    field: int | None = None,
    encoding: str | None = None,
) -> Network | Code:
    """What a file holds. A code whose destinations or field are replaced is only its network."""
    text, suffix = decode(data, encoding), suffix.lower()
    if suffix == ".json" or re.match(r'\s*\{\s*"', text):
        value = loads(text)
        net = value.network if isinstance(value, Code) else value
        if source not in (None, net.source):
            raise InputError(
                f"The source must be the first layer's node {shown(net.source)}, not {shown(source)}."
            )
        if destinations is None and field is None:
            return value
        return Network(
            net.layers, net.links, destinations or net.destinations, net.order if field is None else field
        )
    whole(len(data), "The graph file's size in bytes", limit=limits.GRAPH_FILE_BYTES)
    if suffix in (".graphml", ".xml") or re.match(r"\s*<(\?xml|graphml)", text):
        graph = read_graphml(text)
    elif suffix == ".gml" or re.search(r"(?m)^[ \t]*graph\s*\[", text):
        graph = read_gml(text)
    else:
        graph = read_table(text)
    return (wireless if graph.is_wireless else wired)(
        graph, source, destinations, field=2 if field is None else field
    )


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
