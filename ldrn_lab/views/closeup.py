"""One rank-one update, with nothing else in view."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..algebra.field import Field, Ints
from ..algebra.linalg import invert
from .kit.canvas import Area, Canvas
from .kit.grids import Crop, grid
from .kit.picture import Picture
from .kit.styles import INK, outline


class Term(NamedTuple):
    """A matrix in an equation."""

    title: str
    matrix: Ints
    act: str = ""  # what a click on an entry asks for, if the matrix can be edited


def _draw_equation(c: Canvas, y: float, cell: float, parts: list[Term | str]) -> None:
    """Matrices and signs from left to right, centred on the height y."""
    left = 16.0
    for part in parts:
        if isinstance(part, str):
            c.text(left + 6, y, part, size=19)
            left += 14 + 9.5 * len(part)
            continue
        top = y - min(6, len(part.matrix)) * cell / 2
        act = (part.act,) if part.act else None
        width, height = grid(c, left, top, part.matrix, cell=cell, name=part.title, act=act, crop=Crop(6, 6))
        if act:
            c.box(left - 2, top - 2, width + 4, height + 4, style=outline(INK, weight=1.2, radius=5))
        c.title(left + width / 2, top - 13, part.title)
        left += width + 4


def closeup(field: Field, H: Ints, alpha: Ints, v: Ints, case: int) -> Picture:
    """H + αv, the factor 1 + vγ, and the determinant before and after."""
    new_H = field.add(H, field.multiply(alpha[:, None], v))
    inverses, dets = invert(field, np.array([H, new_H]))
    before, after = dets
    gamma = field.dot(inverses[0], alpha)
    v_gamma = int(field.dot(v, gamma))
    factor = int(field.add(1, v_gamma))

    c = Canvas()
    cell = min(32, 100 / min(len(H), 6))
    v_row = Term("v", v[None], act="v")
    alpha_column = Term("α", alpha[:, None], act="alpha")
    gamma_column = Term("γ", gamma[:, None], act="gamma")
    with c.part(Area(x=0, y=0, width=520, height=140)):
        _draw_equation(c, 76, cell, [Term("H", H), "+", alpha_column, "·", v_row, "=", Term("new H", new_H)])
    with c.part(Area(x=0, y=140, width=520, height=134)):
        _draw_equation(c, 218, cell, ["1 +", v_row, "·", gamma_column, f"= 1 + {v_gamma} = {factor}"])
    with c.part(Area(x=520, y=0, width=340, height=170)):
        meaning = "sent − assumed" if case == 1 else "what is sent"
        predicted = int(field.multiply(before, factor))
        c.text(540, 34, f"Case {case}: v = {meaning}", size=16, bold=True)
        c.text(540, 76, f"det H = {before}, over GF({field.order})", size=18)
        c.text(540, 108, f"det H · (1 + vγ) = {before} · {factor} = {predicted}", size=18)
        c.verdict(540, 140, bool(after), f"det of the new H = {after}", size=18)
    outcome = "so the new H is nonsingular" if factor else "and the new H is singular: it sends γ to 0"
    if len(H) > 6:
        outcome += f" (the picture has only the first 6 of its {len(H)} rows and columns)"
    return c.picture(
        274,
        f"Over GF({field.order}), the factor 1 + vγ is {factor}, {outcome}. "
        f"Its determinant, {after}, is the old one times the factor. "
        "Change α, and γ follows; change γ, and α = Hγ follows.",
    )
