"""Some paragraphs with formulas and drawings, written once for notebooks, the site and paper."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from html import escape
from typing import Protocol, runtime_checkable

from ..network.layers import Network
from . import overview


@dataclass(frozen=True, repr=False)
class Passage:
    """A question, a hint or a solution. A notebook typesets it, and `str` gives its words and formulas.

    Each part is a paragraph, or a network, which stands for a drawing of its wires. In a paragraph, `$...$`
    is a formula in LaTeX, `$$...$$` is one on a line of its own, and backticks mark a name. The words are
    always this package's own, and never a user's.
    """

    parts: tuple[str | Network, ...]

    def html(self) -> str:
        """The formulas are left for MathJax."""
        pieces = []
        for part in self.parts:
            if isinstance(part, Network):
                caption = "Receive ports are on a node's left, and transmit ports on its right."
                pieces.append(replace(overview.network(part).only(0), caption=caption).figure())
            else:
                words = re.sub("`(.*?)`", r"<code>\1</code>", escape(part, quote=False))
                pieces.append(f"<p>{words}</p>")
        return f'<div class="passage">{"".join(pieces)}</div>'

    def _repr_html_(self) -> str:
        return self.html()

    def __repr__(self) -> str:
        return "\n\n".join(part for part in self.parts if isinstance(part, str))


@runtime_checkable
class Posed(Protocol):
    """What `latex` needs to know of a problem. `lab.practice` gives one."""

    @property
    def name(self) -> str: ...

    @property
    def seed(self) -> int: ...

    @property
    def title(self) -> str: ...

    @property
    def question(self) -> Passage: ...

    @property
    def solution(self) -> Passage: ...
