"""Lets a value draw itself in a notebook, although the mathematics knows nothing of pictures."""

from collections.abc import Callable
from typing import Any, ClassVar


class Drawn:
    """A value that a notebook shows as a picture. The package's `__init__` supplies `painter`."""

    painter: ClassVar[Callable[[Any], Any]]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return Drawn.painter(self)._repr_mimebundle_()
