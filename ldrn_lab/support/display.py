"""Lets a value draw itself in a notebook, without the mathematics importing any drawing code early."""


class Drawn:
    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        from ..views import draw

        return draw(self)._repr_mimebundle_()
