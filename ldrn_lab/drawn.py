"""Lets a value draw itself in a notebook, without the mathematics importing any drawing code early."""

from typing import Any


class Drawn:
    def _repr_html_(self) -> Any:
        from .views import draw

        return draw(self)._repr_html_()
