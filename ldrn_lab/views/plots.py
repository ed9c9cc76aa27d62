"""The lessons' charts. matplotlib draws them, and they come back as pictures that follow the page's theme."""

from __future__ import annotations

import io
import math
import re
import timeit
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from .. import examples, probability, rivals
from ..flow.largest import capacity
from ..graphs.wireless import levels, wireless
from ..multicast.construction import construct
from ..multicast.rounds import fewest_rounds
from ..network.layers import Network
from ..support.errors import NoCodeError
from ..support.progress import progress
from .kit.canvas import WIDTH, Canvas
from .kit.picture import FONT, Picture
from .kit.styles import (
    GOOD,
    INK,
)
from .kit.words import listed
from .tex import integer_matrix

__all__ = ["diamond", "images", "rotational", "running_time", "whole_code"]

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
_HEIGHT = 320


def _chart(draw: Callable[..., None], caption: str, panels: int = 1) -> Picture:
    with mpl.rc_context(mpl.rcParamsDefault | _STYLE | {"backend": "svg"}):
        figure = Figure((WIDTH / 72, _HEIGHT / 72), layout="constrained")
        axes = figure.subplots(1, panels, squeeze=False, sharey=True)[0]
        draw(*axes)
        figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
        figure.savefig(text := io.StringIO(), format="svg", transparent=True)
    body = text.getvalue()
    body = (
        body[body.index('<g id="figure_1"') : body.rindex("</svg>")]
        .replace(_INK, INK)
        .replace("xlink:href", "href")
    )
    body = re.sub(r"font-family: [^;\"]*", f"font-family: {FONT}", re.sub(r"\s+", " ", body))
    return Picture(body, WIDTH, _HEIGHT, caption)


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
        axes.plot(extra, bound, "--", color=_INK, label="Gaussian cut-set bound, simple form")
        axes.set(xlabel="dB added to every link", ylabel="bits a channel use")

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
        c.text(left + side / 2, 12, name, size=14, anchor="middle", bold=True, fit=side + 16)
        for grey in np.unique(image).tolist():
            square = "h{0:.1f}v{0:.1f}h-{0:.1f}z".format(cell + 0.3)  # a slight overlap hides the seams
            d = "".join(
                f"M{left + k * cell:.1f} {26 + r * cell:.1f}{square}" for r, k in np.argwhere(image == grey)
            )
            c.add("path", d=d, fill="#" + f"{grey:02x}" * 3)
    same = all(np.array_equal(image, matrices[0]) for image in matrices)
    return c.picture(
        side + 32,
        f"{len(named)} grey images: {listed(named)}. They are {'identical' if same else 'not all the same'}.",
    )


def rotational(network: Network) -> Picture:
    """The best rate found by rotational codes in 1 to 12 rounds, beside the paper's code."""
    build, rounds, rates = construct(network), range(1, 13), []
    for k in progress(rounds, "Rounds"):
        try:
            rates.append(rivals.rotational(network, k).rate)
        except NoCodeError:
            rates.append(0 * build.code.rate)

    def draw(axes: Any) -> None:
        axes.axhline(build.rate, linestyle="--", color=_INK, label="capacity")
        axes.plot(
            rounds, [float(rate) for rate in rates], "o-", color=_SECOND, label="rotational, best found"
        )
        axes.plot([build.rounds], [build.rate], "s", markersize=11, color=GOOD, label="the paper's code")
        axes.set(xlabel="rounds, k", ylabel="rate", xticks=rounds, ylim=(0, build.rate * 1.1))

    return _chart(
        draw,
        f"Rotational codes reach rate {rates[-1]} in 12 rounds. "
        f"The paper's code has rate {build.rate} in {build.rounds}.",
    )


def running_time() -> Picture:
    """Time `construct`, flows included, on this machine as M, m·r and g grow, beside the paper's bound."""
    sweeps = {
        "layers, M": {M: (M, 4, 4, 4) for M in (4, 8, 16, 32, 64)},
        "ports a layer, m·r": {m * r: (6, m, r, 4) for m, r in ((4, 2), (4, 4), (8, 4), (8, 8), (16, 8))},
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
            axes.set(yscale="log", ylim=(1, 1000))
            axes.yaxis.set_major_formatter("{x:g}")
            _log_axis(axes, list(sweep), label)
        panels[0].set(ylabel="milliseconds")

    return _chart(
        draw, "Running time on random binary networks, best of three runs. Both axes are logarithmic.", 3
    )
