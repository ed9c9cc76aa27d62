"""Headings, sentences, formulas and drawings, set for mathematics mode, for text mode, or as a whole file."""

from __future__ import annotations

import re
import textwrap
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
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx,tikz}
"""
# \fit shrinks a formula that is wider or taller than the page. Its box is moved and not copied, since
# TeX has too little memory for several copies of a large one.
_OPENING = r"""\begingroup % This needs the packages amsmath, amssymb, graphicx and tikz.
\par\raggedright\parskip=4pt \lineskip=4pt
\def\fit#1{\leavevmode\sbox0{$\displaystyle #1$}%
  \ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\box0}}\fi
  \ifdim\dimexpr\ht0+\dp0>0.9\textheight\sbox0{\resizebox*{!}{0.9\textheight}{\box0}}\fi
  \box0\relax}"""
_HEADINGS = {1: "section", 2: "subsection", 3: "subsubsection", 4: "paragraph"}
_FORMULA = re.compile(r"(?<!\\)\$(.*?)(?<!\\)\$")
_LONG_NAME = r"(?:[^\s\\{}$]|\\[_#&%$]){30}"


class Heading(NamedTuple):
    words: str
    level: int = 3


class Prose(NamedTuple):
    """A paragraph in LaTeX's text mode, with its formulas between dollar signs."""

    words: str


# A network stands for its drawing, and a string is a displayed formula. The formulas of a list stand side by
# side, as far as there is room.
Block = Heading | Prose | Network | str | list[str]


def escaped(words: str) -> str:
    """Text that LaTeX prints as it stands."""
    return "".join(_ESCAPES.get(sign, sign if sign.isprintable() else "?") for sign in words)


def mathematics_mode(blocks: Sequence[Block]) -> str:
    """One formula of many lines, which leaves out the drawings."""
    lines = []
    for block in blocks:
        if isinstance(block, Heading | Prose):
            # No line may end inside a formula, so its spaces are hidden while the lines are broken.
            hidden = _FORMULA.sub(lambda formula: formula[0].replace(" ", "\0"), block.words)
            for line in textwrap.wrap(hidden, 120, break_long_words=False, break_on_hyphens=False):
                lines.append(_FORMULA.sub(r"}\1\\text{", rf"\text{{{line}}}").replace("\0", " "))
        elif isinstance(block, list):
            lines += [r"\qquad ".join(block[n : n + 2]) for n in range(0, len(block), 2)]
        elif isinstance(block, str):
            lines.append(block)
    return "\\begin{aligned}\n" + " \\\\\n".join(f"&{line}" for line in lines) + "\n\\end{aligned}"


def text_mode(blocks: Sequence[Block]) -> str:
    """A group, so that its settings do not reach the rest of the user's file."""
    lines = [_OPENING]
    entries = 0
    for block in blocks:
        if isinstance(block, Heading):
            lines.append(rf"\{_HEADINGS[block.level]}*{{{block.words}}}")
        elif isinstance(block, Prose):
            words = re.sub(f"{_FORMULA.pattern}|{_LONG_NAME}", _breakable, block.words)
            lines.append(words + (r"\par\nopagebreak[4]" if words.endswith(":") else r"\par"))
        elif isinstance(block, Network):
            lines.append(_drawing(block))
        else:
            for formula in [block] if isinstance(block, str) else block:
                entries += formula.count("&")
                if entries > _PAGE_ENTRIES:
                    lines.append(r"\newpage")
                    entries = formula.count("&")
                lines.append(rf"\fit{{{formula}}}\qquad")
            lines.append(r"\par")
    return "\n".join([*lines, "\\endgroup\n"])


def _breakable(found: re.Match[str]) -> str:
    """Let a line end inside a very long name, or inside a formula's very long vector."""
    if found[1] is None:
        return found[0] + r"\allowbreak{}"
    return re.sub(r"(?:\d+, ){8}", r"\g<0>\\allowbreak ", found[0])


def complete_document(blocks: Sequence[Block]) -> str:
    body = text_mode(blocks)
    return f"{_PREAMBLE}{_stand_ins(body)}\\begin{{document}}\n{body}\\end{{document}}\n"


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
    area = Area(0, 0, min(900, 130 * len(net.layers)), min(900, height_needed(net, pitch=22)))
    diagram = Diagram(c, net, area)
    if not diagram.fits or sum(int((G != 0).sum()) for G in net.hops) > 2000:
        return ""
    commands = []
    for name, (x, y, width, height) in diagram.boxes.items():
        label = escaped(c.names.node(name, letters=16))
        commands.append(rf"\draw[rounded corners=2] ({x:.0f},{y:.0f}) rectangle +({width:.0f},{height:.0f});")
        commands.append(rf"\node[above] at ({x + width / 2:.0f},{y:.0f}) {{{label}}};")
        for side, port in ports_of(net.nodes[name]):
            spot = "({:.0f},{:.0f})".format(*diagram.at(side, port))
            number = rf" node[{'right' if side == 'rx' else 'left'}] {{\tiny {port.number}}}"
            commands.append(rf"\fill {spot} circle (1.5pt){number if diagram.numbered else ''};")
    for i in range(1, len(net.layers)):
        for wire in diagram.wires(i):
            commands.append(r"\draw ({:.0f},{:.0f}) -- ({:.0f},{:.0f});".format(*wire.line))
    return "\n".join([r"\fit{\begin{tikzpicture}[x=0.75pt, y=-0.75pt]", *commands, r"\end{tikzpicture}}\par"])
