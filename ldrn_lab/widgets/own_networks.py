"""The networks that a reader has drawn or loaded, each kept as the text of an `ldrn-network/1` file.

In Jupyter they are files in a folder. On the live site the page keeps them, and puts them in `store`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, MutableMapping
from contextlib import suppress
from functools import lru_cache
from itertools import chain, count
from pathlib import Path

from ..files.documents import dumps, loads
from ..files.loading import naming, read_text, write
from ..network.layers import Network, require_network
from ..support.errors import InputError
from ..views.kit.picture import RECORD

FOLDER = "my-networks"  # beside the notebook, unless the variable below names another place
VARIABLE = "LDRN_LAB_NETWORKS"


class Folder(MutableMapping[str, str]):
    """The text of each JSON file in the reader's folder, by the file's name without its ending."""

    def _path(self, name: str = "") -> Path:
        folder = Path(os.environ.get(VARIABLE) or FOLDER)
        return folder / f"{name}.json" if name else folder

    def __iter__(self) -> Iterator[str]:
        if os.environ.get(RECORD):  # an export is for other readers
            return iter(())
        return (path.stem for path in self._path().glob("[!.]*.json"))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, name: str) -> str:
        with naming(path := self._path(name)):
            return _text(path, path.stat().st_mtime_ns, path.stat().st_size)

    def __setitem__(self, name: str, text: str) -> None:
        with naming(self._path()):
            self._path().mkdir(parents=True, exist_ok=True)
        write(self._path(name), text.encode(), overwrite=True)

    def __delitem__(self, name: str) -> None:
        with naming(path := self._path(name)):
            path.unlink(missing_ok=True)


@lru_cache(maxsize=256)
def _text(path: Path, *_version: int) -> str:
    """A file is read again only when its time or its size has changed."""
    return read_text(path)


store: MutableMapping[str, str] = Folder()


def names() -> list[str]:
    """In order, with "drawing 2" before "drawing 10"."""
    return sorted(store, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name.casefold()))


def network(name: str) -> Network:
    """The network of that name. If its file has been damaged, the error names it."""
    text = store[name]
    with naming(f"{name}.json"):
        return _parsed(text)


@lru_cache(maxsize=256)
def _parsed(text: str) -> Network:
    return require_network(loads(text))


def name_of(net: Network) -> str | None:
    """The name under which this very network is kept, if it is."""
    for name in names():
        with suppress(InputError):
            if network(name) == net:
                return name
    return None


def add(net: Network, wish: str = "") -> str:
    """Keep a network under a name that is not taken, and give that name. With no `wish`, it is a drawing."""
    stem = " ".join(re.findall(r"[\w-]+", wish))[:40].strip()  # a file can have this name on any system
    numbered = (f"{stem or 'drawing'} {n}" for n in count(2 if stem else 1))
    taken = {name.casefold() for name in store}
    name = next(name for name in chain([stem], numbered) if name and name.casefold() not in taken)
    store[name] = dumps(net)
    return name


def update(name: str, old: Network, new: Network) -> bool:
    """Put a drawing in the place of its last version, unless another tab or widget has changed that since."""
    if name not in names() or store[name] != dumps(old):
        return False
    store[name] = dumps(new)
    return True
