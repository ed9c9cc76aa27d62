"""Lets a value draw itself in a notebook, although the mathematics knows nothing of pictures."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar, Protocol


class Displayable(Protocol):
    """Anything that Jupyter can show. It gives its content in each format that it has, by MIME type."""

    def _repr_mimebundle_(self) -> dict[str, str]: ...


class Drawn:
    """A value that a notebook shows as a picture. The package's `__init__` sets `painter` to `draw`."""

    painter: ClassVar[Callable[[Drawn], Displayable]]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return Drawn.painter(self)._repr_mimebundle_()
