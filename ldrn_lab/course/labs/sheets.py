"""Printable sheets of by-hand problems, and the marker's key."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from functools import cache, partial

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from ...examples.per_student import plain_identifier
from ...support.progress import progress
from ...views import draw
from ..exercises.kinds.formulas import det
from .enrolment import KEY
from .problems import SIDE, P, problems
from .roster import Student


def sheets(roster: Sequence[Student], secret: bytes) -> dict[str, bytes]:
    """A file for each student, one with them all for the printer, and the key."""
    templates = Environment(
        loader=PackageLoader("ldrn_lab.course.labs"), autoescape=True, undefined=StrictUndefined
    )
    templates.globals |= {"det": partial(det, p=P), "draw": cache(draw), "side": SIDE}
    templates.filters["plain"] = lambda array: np.array(array, dtype=int).tolist()
    everyone = [
        (student, problems(secret, plain_identifier(student.identifier)))
        for student in progress(roster, "Sheets")
    ]
    # For each file's name: its template, and the students whom it covers, with their problems.
    pages = {
        f"sheets/{_file_name(student.identifier)}": ("sheet", [(student, own)]) for student, own in everyone
    }
    pages["all-sheets.html"] = ("sheet", everyone)
    pages[KEY] = ("key", everyone)
    return {
        name: templates.get_template(f"{kind}.html.j2").render(students=students).encode()
        for name, (kind, students) in progress(pages.items(), "Pages")
    }


def _file_name(identifier: str) -> str:
    """Safe on every system. If the identifier had to be changed, a hash keeps it apart from others."""
    plain = plain_identifier(identifier)
    safe = re.sub(r"[^\w@.-]|\.\.", "_", plain)[:48]
    if safe != plain:
        safe += "+" + hashlib.sha256(plain.encode()).hexdigest()[:8]
    return f"sheet-{safe}.html"
