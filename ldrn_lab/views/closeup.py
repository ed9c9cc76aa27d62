"""One rank-one update, with nothing else in view."""

from __future__ import annotations

from ..algebra.field import Field, Ints
from ..algebra.linalg import invert
from .kit.canvas import Area, Canvas
from .kit.grids import grid
from .kit.picture import Picture
from .kit.styles import INK, outline


def closeup(field: Field, H: Ints, alpha: Ints, v: Ints, case: int) -> Picture:
    c, R = Canvas(), len(H)
    new = field.add(H, field.multiply(alpha[:, None], v))
    (inverse,), (before,) = invert(field, H[None])
    gamma, after = field.dot(inverse, alpha), invert(field, new[None])[1][0]
    product = field.dot(v, gamma)
    factor, cell = int(field.add(1, product)), min(32, 100 / min(R, 6))

    def equation(y: float, *parts: str | tuple[str, Ints, str]) -> None:
        left = 16.0
        for part in parts:
            if isinstance(part, str):
                c.text(left + 6, y, part, size=19)
                left += 14 + 9.5 * len(part)
                continue
            title, matrix, act = part
            top = y - min(6, len(matrix)) * cell / 2
            width, height = grid(
                c, left, top, matrix, cell=cell, act=(act,) if act else None, name=title, most=(6, 6)
            )
            if act:
                c.box(left - 2, top - 2, width + 4, height + 4, style=outline(INK, weight=1.2, radius=5))
            c.text(left + width / 2, top - 13, title, size=15, anchor="middle", bold=True)
            left += width + 4

    row = ("v", v[None], "v")
    with c.part(Area(x=0, y=0, width=520, height=140)):
        equation(76, ("H", H, ""), "+", ("α", alpha[:, None], "alpha"), "·", row, "=", ("new H", new, ""))
    with c.part(Area(x=0, y=140, width=520, height=134)):
        equation(218, "1 +", row, "·", ("γ", gamma[:, None], "gamma"), f"= 1 + {int(product)} = {factor}")
    with c.part(Area(x=520, y=0, width=340, height=170)):
        c.text(
            540,
            34,
            f"Case {case}: v = " + ("sent − assumed" if case == 1 else "what is sent"),
            size=16,
            bold=True,
        )
        c.text(540, 76, f"det H = {before}", size=18)
        c.text(
            540,
            108,
            f"det H · (1 + vγ) = {before} · {factor} = {int(field.multiply(before, factor))}",
            size=18,
        )
        c.verdict(540, 140, bool(after), f"det of the new H = {after}", size=18)
    outcome = "so the new H is nonsingular" if factor else "and the new H is singular: it sends γ to 0"
    return c.picture(
        274,
        f"Over GF({field.order}), the factor 1 + vγ is {factor}, {outcome}. "
        f"Its determinant, {after}, is the old one times the factor. "
        "Change α, and γ follows; change γ, and α = Hγ follows.",
    )
