"""A complete LaTeX file round some displayed lines, with a drawing of the network."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ...network.layers import Network
from .canvas import Area, Canvas
from .diagram import Diagram, height_needed, ports_of

_PAGE_ENTRIES = 17_000  # TeX holds a whole page in memory, and has room for about so many matrix entries
_ESCAPES = {sign: "\\" + sign for sign in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "»": r"\ensuremath{\gg}",
}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
# Each display is shrunk if it is wider or taller than the page. Its box is moved and not copied, since
# TeX has too little memory for several copies of a large one.
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,graphicx,tikz}
\newsavebox{\shown}
\newcommand{\display}[1]{\sbox{\shown}{$\displaystyle #1$}%
  \ifdim\wd\shown>\linewidth\sbox{\shown}{\resizebox{\linewidth}{!}{\box\shown}}\fi
  \ifdim\dimexpr\ht\shown+\dp\shown>0.9\textheight\sbox{\shown}{\resizebox*{!}{0.9\textheight}{\box\shown}}\fi
  \par\smallskip\noindent\box\shown\par}
"""


class Section(NamedTuple):
    title: str  # may be empty
    lines: list[str]  # each in mathematics mode


def escaped(words: str) -> str:
    """Text that LaTeX prints as it stands."""
    return "".join(_ESCAPES.get(sign, sign if sign.isprintable() else "?") for sign in words)


def complete_document(sections: Sequence[Section], network: Network | None) -> str:
    parts = [_drawing(network)] if network else []
    entries = 0
    for title, lines in sections:
        if title:
            parts.append(rf"\subsection*{{{title}}}")
        for line in lines:
            entries += line.count("&")
            if entries > _PAGE_ENTRIES:
                parts.append(r"\newpage")
                entries = line.count("&")
            parts.append(rf"\display{{{line}}}")
    body = "\n".join(parts)
    return f"{_PREAMBLE}{_stand_ins(body)}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def _stand_ins(body: str) -> str:
    """pdflatex stops at a sign that its fonts lack. Each gets a stand-in, which the user can improve."""
    lines = []
    for sign in sorted(set(body)):
        parts = unicodedata.normalize("NFD", sign)
        known = parts[0].isascii() and parts[1:] in _ACCENTS and sign < "\u0180"
        if not known and sign not in "ßæÆøØœŒłŁ":
            lines.append(rf"  \DeclareUnicodeCharacter{{{ord(sign):04X}}}{{[U+{ord(sign):04X}]}}")
    return "\n".join([r"\ifdefined\DeclareUnicodeCharacter", *lines, "\\fi\n"]) if lines else ""


def _drawing(net: Network) -> str:
    """The network in TikZ, laid out as on the screen. It is left out if it has too many ports."""
    c = Canvas(net.nodes)
    diagram = Diagram(
        c, net, Area(0, 0, min(900, 130 * len(net.layers)), min(900, height_needed(net, pitch=22)))
    )
    if not diagram.fits or sum(int((G != 0).sum()) for G in net.hops) > 2000:
        return ""
    marks = []
    for name, (x, y, width, height) in diagram.boxes.items():
        label = escaped(c.names.node(name, letters=16))
        marks.append(rf"\draw[rounded corners=2] ({x:.0f},{y:.0f}) rectangle +({width:.0f},{height:.0f});")
        marks.append(rf"\node[above] at ({x + width / 2:.0f},{y:.0f}) {{{label}}};")
        for side, port in ports_of(net.nodes[name]):
            marks.append(r"\fill ({:.0f},{:.0f}) circle (1.5pt);".format(*diagram.at(side, port)))
    for i, G in enumerate(net.hops, 1):
        for wire in diagram.wires(i, range(G.shape[0]), range(G.shape[1])):
            marks.append(r"\draw ({:.0f},{:.0f}) -- ({:.0f},{:.0f});".format(*wire.line))
    return "\n".join([r"\display{\begin{tikzpicture}[x=0.75pt, y=-0.75pt]", *marks, r"\end{tikzpicture}}"])
