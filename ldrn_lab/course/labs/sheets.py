"""Printable sheets of by-hand problems, and the marker's key."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from ...examples.per_student import plain_identifier
from ...support.progress import progress
from ...views import draw
from .problems import SIDE, det, problems
from .roster import Student

KEY = "key.html"


def sheets(roster: Sequence[Student], secret: bytes) -> dict[str, bytes]:
    """A file for each student, one with them all for the printer, and the key."""
    templates = Environment(
        loader=PackageLoader("ldrn_lab.course", "web"), autoescape=True, undefined=StrictUndefined
    )
    templates.globals |= {"det": det, "draw": cache(draw), "side": SIDE}
    templates.filters["plain"] = lambda array: np.array(array, dtype=int).tolist()
    each = [(one, problems(secret, plain_identifier(one.identifier))) for one in progress(roster, "Sheets")]
    pages = {f"sheets/{_file_name(one.identifier)}": ("sheet", [(one, own)]) for one, own in each}
    pages |= {"all-sheets.html": ("sheet", each), KEY: ("key", each)}
    return {
        name: templates.get_template(f"{kind}.html.j2").render(students=students).encode()
        for name, (kind, students) in progress(pages.items(), "Pages")
    }


def _file_name(identifier: str) -> str:
    """Safe on every system. If the identifier had to be changed, a hash keeps it apart from others."""
    plain = plain_identifier(identifier)
    safe = re.sub(r"[^\w@.-]|\.\.", "_", plain)[:48]
    return f"sheet-{safe}{f'+{hashlib.sha256(plain.encode()).hexdigest()[:8]}' * (safe != plain)}.html"
