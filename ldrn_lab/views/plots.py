"""The lessons' charts and other figures. Even those that matplotlib draws follow the page's theme."""

from __future__ import annotations

import io
import math
import re
import timeit
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from numbers import Real
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from .. import examples, probability, rivals
from ..flow.largest import capacity
from ..graphs.edges import clean, edge_list
from ..graphs.wireless import levels, wireless
from ..multicast.construction import construct
from ..multicast.rounds import fewest_rounds
from ..network.layers import Network
from ..rivals.moduli import shift_rounds
from ..support.errors import InputError, NoCodeError, shown
from ..support.progress import progress
from .blocks import relay
from .kit.canvas import WIDTH, Area, Canvas
from .kit.picture import FONT, Picture
from .kit.styles import GOOD, INK, colour_of
from .kit.words import counted, listed
from .lemma import direction
from .tex import integer_matrix
from .updates import polynomials

__all__ = [
    "diamond",
    "direction",
    "relay",
    "graph",
    "images",
    "polynomials",
    "rotational",
    "running_time",
    "whole_code",
]

_INK, _SECOND = "#010203", "#c9479a"  # the first stands for the page's text colour
_STYLE: dict[Any, Any] = {
    **dict.fromkeys(
        ("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color", "grid.color"), _INK
    ),
    **{
        "svg.fonttype": "none",
        "svg.hashsalt": "ldrn",
        "font.size": 14,
        "axes.grid": True,
        "grid.alpha": 0.15,
    },
    **{"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False, "lines.linewidth": 2},
}
_HEIGHT = 300


def _chart(draw: Callable[..., None], caption: str, panels: int = 1) -> Picture:
    """Each panel is a part of its own, and so is the legend: beside one panel, or under several."""
    c, width = Canvas(), min(440, WIDTH // panels)
    key = Area(x=450, y=100, width=410, height=90) if panels == 1 else Area(210, _HEIGHT, 440, 60)
    areas = [*(Area(x=n * width, y=0, width=width, height=_HEIGHT) for n in range(panels)), key]
    with mpl.rc_context(mpl.rcParamsDefault | _STYLE | {"backend": "svg"}):
        figures = [Figure((area.width / 72, area.height / 72), layout="constrained") for area in areas]
        axes = [figure.subplots() for figure in figures[:-1]]
        draw(*axes)
        figures[-1].legend(*axes[0].get_legend_handles_labels(), loc="center left")
        for area, figure in zip(areas, figures, strict=True):
            with c.part(area):
                c.paste(f'<g transform="translate({area.x} {area.y})">{_svg(figure)}</g>')
    return c.picture(max(_HEIGHT, key.y + key.height), caption)


def _svg(figure: Figure) -> str:
    figure.savefig(text := io.StringIO(), format="svg", transparent=True)
    body = text.getvalue()
    body = body[body.index('<g id="figure_1"') : body.rindex("</svg>")]
    body = re.sub(r'<g id="[^"]*"', "<g", body).replace(_INK, INK).replace("xlink:href", "href")
    return re.sub(r"font-family: [^;\"]*", f"font-family: {FONT}", re.sub(r"\s+", " ", body))


def _log_axis(axes: Any, values: Sequence[float], label: str) -> None:
    axes.set(xscale="log", xlabel=label, xticks=values, xticklabels=[f"{value:g}" for value in values])
    axes.minorticks_off()


def whole_code(network: Network) -> Picture:
    """How often one draw at every port gives a whole code, beside the bounds, as the field grows."""
    g, first = len(network.destinations), fewest_rounds(network.order, len(network.destinations))
    rounds = [k for k in range(first, first + 8) if k == first or network.order**k <= 1024]
    sizes, ports = [network.order**k for k in rounds], len(construct(network).steps)
    runs = [probability.whole_code(network, k, 1000) for k in rounds]

    def draw(axes: Any) -> None:
        axes.plot(sizes, [1 - g / size for size in sizes], "--", color=_INK, label="one port: 1 − g/|F|")
        axes.plot(
            sizes,
            [(1 - g / size) ** ports for size in sizes],
            ":",
            color=_SECOND,
            label=f"all {ports} ports: that bound to the power {ports}",
        )
        errors = [[abs(run.frequency - run.interval[end]) for run in runs] for end in (0, 1)]
        axes.errorbar(
            sizes,
            [run.frequency for run in runs],
            errors,
            fmt="o",
            capsize=4,
            color=GOOD,
            label="whole code, simulated",
        )
        axes.set(ylabel="chance of success")
        _log_axis(axes, sizes, "|F|, the size of the field")

    return _chart(
        draw,
        f"With one draw at each of {ports} ports, a whole code over GF({sizes[0]}) gets through "
        f"in {runs[0].successes} of 1000 runs, and over GF({sizes[-1]}) in {runs[-1].successes}. "
        "The bars are 95% intervals.",
    )


def gaussian_bound(sa: float, sb: float, ad: float, bd: float) -> float:
    """The diamond's cut-set bound in bits, from SNRs in dB: real channels, and each cut at its own best."""
    sa, sb, ad, bd = (10 ** (snr / 10) for snr in (sa, sb, ad, bd))
    cuts = (1 + sa + sb, 1 + (math.sqrt(ad) + math.sqrt(bd)) ** 2, (1 + sa) * (1 + bd), (1 + sb) * (1 + ad))
    return math.log2(min(cuts)) / 2


def diamond(sa: float, sb: float, ad: float, bd: float) -> Picture:
    """The diamond's model capacity and Gaussian cut-set bound, as all four SNRs (in dB) rise together."""
    extra, ends = np.linspace(-20, 30, 1001), (("s", "a"), ("s", "b"), ("a", "d"), ("b", "d"))
    settings = [[snr + more for snr in (sa, sb, ad, bd)] for more in extra]
    gains = [tuple(map(levels, snrs)) for snrs in settings]
    found = {
        each: capacity(wireless([(*link, n) for link, n in zip(ends, each, strict=True)], "s", ["d"]))
        for each in set(gains)
    }
    model, bound = [found[each] for each in gains], [gaussian_bound(*snrs) for snrs in settings]

    def draw(axes: Any) -> None:
        axes.plot(extra, model, color=GOOD, label="capacity of the deterministic model")
        axes.plot(extra, bound, "--", color=_INK, label="real radio: the cut-set bound")
        axes.set(xlabel="dB added to every link", ylabel="bits a round")

    gap = max(abs(a - b) for a, b in zip(model, bound, strict=True))
    return _chart(
        draw, f"Over these 50 dB the model's staircase is at most about {gap:.1f} bits from the bound."
    )


def images(named: Mapping[str, Any]) -> Picture:
    """Small grey images side by side. Each is a matrix of whole numbers from 0, black, to 255."""
    c, side = Canvas(), min(150, WIDTH / max(1, len(named)) - 20)
    matrices = [
        integer_matrix(image, "images takes matrices of whole numbers").clip(0, 255)
        for image in named.values()
    ]
    for n, (name, image) in enumerate(zip(named, matrices, strict=True)):
        left, cell = 10 + n * (side + 20), side / max(1, *image.shape)
        with c.part(Area(x=left - 10, y=0, width=side + 20, height=side + 32)):
            c.text(left + side / 2, 12, name, size=14, anchor="middle", bold=True, fit=side + 16)
            for grey in np.unique(image).tolist():
                square = "h{0:.1f}v{0:.1f}h-{0:.1f}z".format(cell + 0.3)  # a slight overlap hides the seams
                d = "".join(
                    f"M{left + k * cell:.1f} {26 + r * cell:.1f}{square}"
                    for r, k in np.argwhere(image == grey)
                )
                c.add("path", d=d, fill="#" + f"{grey:02x}" * 3)
    same = all(np.array_equal(image, matrices[0]) for image in matrices)
    return c.picture(
        side + 32,
        f"{len(named)} grey images: {listed(named)}. They are {'identical' if same else 'not all the same'}.",
    )


def graph(
    graph: Any,
    places: Mapping[Any, tuple[float, float]],
    routes: Mapping[Any, Sequence[Sequence[Any]]] | None = None,
) -> Picture:
    """A map of a networkx graph or a list of links, with each node at its (x, y) in `places`.

    `routes` gives some destinations their routes, as lists of nodes. Each then has a map of its own.
    """
    given, c, size = edge_list(graph, "capacity"), Canvas(), (430, 230)
    links = [(edge.sender, edge.hearer) for edge in given.edges]
    spots = _spots(given.nodes, {clean(name): place for name, place in places.items()})
    maps = {clean(t): [list(map(clean, way)) for way in ways] for t, ways in (routes or {}).items()}
    for n, (t, ways) in enumerate(maps.items() or [("", [])]):
        used, tone = [hop for way in ways for hop in pairwise(way)], colour_of(list(maps), t)
        for u, v in used:
            if (u, v) not in links and (given.directed or (v, u) not in links):
                raise InputError(f"A route to {t} must follow the graph's links, but {u} → {v} is not one.")
        with c.part(Area(n % 2 * size[0], n // 2 * size[1], *size)) as area:
            at = {name: spot * (330, -150) + (area.x + 50, area.y + 200) for name, spot in spots.items()}
            c.text(area.x + 8, area.y + 12, f"Routes to {t}" if t else "", colour=tone, bold=True, fit=400)
            for (u, v), marked in [*((link, False) for link in links), *((hop, True) for hop in used)]:
                gap = 9 * (at[v] - at[u]) / max(1, math.dist(at[u], at[v]))
                ends = [*(at[u] + gap).tolist(), *(at[v] - gap).tolist()]
                if marked or given.directed:
                    c.pointer(*ends, colour=tone if marked else INK, weight=3.5 if marked else 1)
                else:
                    c.lines([ends], opacity=0.6)
            wires = np.array([np.linspace(at[u], at[v], 40) for u, v in links]).reshape(-1, 2)
            for name, (x, y) in at.items():
                c.dot(x, y, radius=5, fill=tone if name == t else INK)
                label = _beside(at[name], min(100, 7.3 * len(name)), wires, area)
                c.text(*label, name, size=13, anchor="middle", bold=True, fit=100, halo=True)
    marked_routes = "".join(f" To {t}: {'; '.join(map(' → '.join, ways))}." for t, ways in maps.items())
    caption = f"{counted(len(spots), 'node')} and {counted(len(links), 'link')}.{marked_routes}"
    return c.picture(size[1] * max(1, -(-len(maps) // 2)), caption)


def _beside(dot: Any, width: float, wires: Any, area: Area) -> tuple[float, float]:
    """The middle of a dot's label: inside the area, and over as few points of the `wires` as can be."""
    half = np.array([width / 2 + 3, 10])
    sides = [(0, -1), (0, 1), *((right, down) for down in (0, -0.7, 0.7, -0.35, 0.35) for right in (1, -1))]
    places = dot + sides * (half + 6)
    outside = abs(places[:, 0] - area.x - area.width / 2) + width / 2 > area.width / 2
    covered = (abs(places[:, None] - wires) < half).all(axis=2).sum(axis=1)
    x, y = places[np.lexsort((covered, outside))[0]].tolist()
    return x, y


def _spots(nodes: Sequence[str], places: Mapping[str, Any]) -> dict[str, Any]:
    """The nodes' places, scaled into the unit square."""
    for name in nodes:
        place: Any = places.get(name)
        if np.shape(place) != (2,) or not all(isinstance(x, Real) and math.isfinite(x) for x in place):
            raise InputError(f"The place of {name} must be two numbers, not {shown(place)}.")
    points = np.array([places[name] for name in nodes], float).reshape(-1, 2)
    points -= points.min(axis=0, initial=np.inf)
    return dict(zip(nodes, points / points.max(axis=0, initial=1e-9), strict=True))


def rotational(network: Network) -> Picture:
    """The rates of rotational codes in 1 to 12 rounds, by search and by construction, and the paper's."""
    build, rounds, rates = construct(network), range(1, 13), []
    for k in progress(rounds, "Rounds"):
        try:
            rates.append(rivals.rotational(network, k).rate)
        except NoCodeError:
            rates.append(0 * build.code.rate)
    built = {k: rivals.circular_shift(network, k).rate for k in shift_rounds(network) if k in rounds}

    def draw(axes: Any) -> None:
        axes.axhline(build.rate, linestyle="--", color=_INK, label="capacity")
        axes.plot(
            rounds, [float(rate) for rate in rates], "o-", color=_SECOND, label="rotational, best found"
        )
        axes.plot(
            list(built),
            list(map(float, built.values())),
            "D",
            color=_INK,
            label="circular shifts, by construction",
        )
        axes.plot([build.rounds], [build.rate], "s", markersize=11, color=GOOD, label="the paper's code")
        axes.set(xlabel="rounds, k", ylabel="rate", xticks=rounds, ylim=(0, build.rate * 1.1))

    return _chart(
        draw,
        f"The search reaches rate {rates[-1]} in 12 rounds. "
        + "".join(f"Circular shifts reach {built[k]} in {k}. " for k in list(built)[-1:])
        + f"The paper's code has rate {build.rate} in {build.rounds}.",
    )


def running_time() -> Picture:
    """Time `construct`, flows included, on this machine as M, m·r and g grow, beside the paper's bound."""
    sweeps = {
        "layers, M": {M: (M, 4, 4, 4) for M in (4, 8, 16, 32, 64)},
        "ports in a layer": {m * r: (6, m, r, 4) for m, r in ((4, 2), (4, 4), (8, 4), (8, 8), (16, 8))},
        "destinations, g": {g: (6, 32, 2, g) for g in (2, 4, 8, 16, 32)},
    }
    times, bounds = {}, {}
    for size in progress([size for sweep in sweeps.values() for size in sweep.values()], "Timing"):
        net = examples.random(*size)
        times[size] = 1000 * min(timeit.repeat(partial(construct, net), number=1, repeat=3))
        bounds[size] = rivals.formulas(net).operations

    def draw(*panels: Any) -> None:
        for axes, (label, sweep) in zip(panels, sweeps.items(), strict=True):
            sizes = list(sweep.values())
            scaled = [bounds[size] * times[sizes[0]] / bounds[sizes[0]] for size in sizes]
            axes.plot(list(sweep), [times[size] for size in sizes], "o-", color=GOOD, label="measured")
            axes.plot(
                list(sweep), scaled, "--", color=_INK, label="the paper's bound, scaled to the first point"
            )
            axes.set(yscale="log", ylim=(0.5, 1000), ylabel="milliseconds")
            axes.yaxis.set_major_formatter("{x:g}")
            _log_axis(axes, list(sweep), label)

    return _chart(
        draw, "Running time on random binary networks, best of three runs. Both axes are logarithmic.", 3
    )
