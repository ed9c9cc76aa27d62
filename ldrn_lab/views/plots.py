"""The lessons' charts and other figures. Even those that matplotlib draws follow the page's theme."""

from __future__ import annotations

import io
import math
import re
import sys
import timeit
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import examples, probability, rivals
from ..algebra.field import Ints
from ..graphs.wireless import levels, wireless
from ..meshes.capacity import capacity
from ..multicast.construction import construct
from ..multicast.record import Step
from ..multicast.rounds import fewest_rounds
from ..network.layers import Network, require_network
from ..rivals.moduli import shift_rounds
from ..support.errors import NoCodeError, require_kind
from ..support.progress import progress
from .blocks import relay
from .deterministic import direction
from .kit.canvas import WIDTH, Area, Canvas, stamped
from .kit.picture import FONT, Picture
from .kit.styles import GOOD, INK
from .kit.words import listed
from .maps import graph
from .tex import integer_matrix
from .updates import polynomials

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = [
    "diamond",
    "direction",
    "relay",
    "graph",
    "images",
    "operations",
    "polynomials",
    "rotational",
    "running_time",
    "whole_code",
]

_INK = "#010203"  # stands for the page's text colour, which replaces it in the SVG
_SECOND = "#c9479a"
_STYLE: dict[Any, object] = {  # matplotlib has no public type for the names of its settings
    "text.color": _INK,
    "axes.labelcolor": _INK,
    "axes.edgecolor": _INK,
    "xtick.color": _INK,
    "ytick.color": _INK,
    "grid.color": _INK,
    "svg.fonttype": "none",
    "svg.hashsalt": "ldrn",
    "font.size": 14,
    "axes.grid": True,
    "grid.alpha": 0.15,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.linewidth": 2,
}
_HEIGHT = 300  # of a chart

_Size = tuple[int, int, int, int]  # the arguments (M, m, r, g) of a random network
_Sweep = Mapping[int, _Size]  # a size for each value on a panel's axis


def _chart(draw: Callable[..., None], caption: str, panels: int = 1) -> Picture:
    """Each panel is a part of its own, and so is the legend: beside one panel, or under several."""
    c = Canvas()
    if sys.platform == "emscripten":
        with c.part(Area(x=0, y=0, width=WIDTH, height=40)):
            c.text(6, 20, "This chart needs matplotlib, which cannot run in a browser. Use JupyterLab.")
        return c.picture(40, caption)
    import matplotlib as mpl
    from matplotlib.figure import Figure

    width = min(440, WIDTH // panels)
    legend = Area(x=450, y=100, width=410, height=90) if panels == 1 else Area(210, _HEIGHT, 440, 60)
    areas = [*(Area(x=n * width, y=0, width=width, height=_HEIGHT) for n in range(panels)), legend]
    with mpl.rc_context(mpl.rcParamsDefault | _STYLE | {"backend": "svg"}):
        figures = [Figure((area.width / 72, area.height / 72), layout="constrained") for area in areas]
        axes = [figure.subplots() for figure in figures[:-1]]
        draw(*axes)
        figures[-1].legend(*axes[0].get_legend_handles_labels(), loc="center left")
        for area, figure in zip(areas, figures, strict=True):
            with c.part(area):
                c.paste(f'<g transform="translate({area.x} {area.y})">{_svg(figure)}</g>')
    return c.picture(max(_HEIGHT, legend.y + legend.height), caption)


def _svg(figure: Figure) -> str:
    """What a figure draws, as a piece of SVG in our font and the page's text colour."""
    text = io.StringIO()
    figure.savefig(text, format="svg", transparent=True)
    body = text.getvalue()
    body = body[body.index('<g id="figure_1"') : body.rindex("</svg>")]
    body = re.sub(r'<g id="[^"]*"', "<g", body).replace(_INK, INK).replace("xlink:href", "href")
    return re.sub(r"font-family: [^;\"]*", f"font-family: {FONT}", re.sub(r"\s+", " ", body))


def _log_axis(axes: Axes, values: Sequence[float], label: str) -> None:
    axes.set(xscale="log", xlabel=label, xticks=values, xticklabels=[f"{value:g}" for value in values])
    axes.minorticks_off()


def _plot_sweep(
    axes: Axes, sweep: _Sweep, costs: Mapping[_Size, float], bounds: Mapping[_Size, float], label: str
) -> None:
    """The costs of some random networks, beside a bound that is scaled to meet the first of them."""
    sizes = list(sweep.values())
    scaled = [bounds[size] * costs[sizes[0]] / bounds[sizes[0]] for size in sizes]
    axes.plot(list(sweep), [costs[size] for size in sizes], "o-", color=GOOD, label=label)
    axes.plot(list(sweep), scaled, "--", color=_INK, label="the paper's bound, scaled to the first point")


def whole_code(network: Network) -> Picture:
    """Chart how often one random draw at every port gives a whole code, as the field grows.

    The fields are the smallest extension with more elements than there are destinations, and up to seven
    more, with at most 1024 elements. Each gets 1000 runs. The chart shows the share of them in which the
    invariant never broke, and the share in which every destination can decode. Beside those are the bound
    1 − g/|F| for one port, and its power for all the ports.

    Parameters
    ----------
    network : Network
        The network to build codes for.

    Returns
    -------
    Picture

    Raises
    ------
    NoCodeError
        If the network's capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> picture = lab.plots.whole_code(lab.examples.crosstalk())
    >>> print(picture.caption[:57])
    With one draw at each of 5 ports, a whole code over GF(4)
    """
    require_network(network)
    g = len(network.destinations)
    first = fewest_rounds(network.order, g)
    rounds = [k for k in range(first, first + 8) if k == first or network.order**k <= 1024]
    sizes = [network.order**k for k in rounds]
    ports = len(construct(network).steps)
    kept, decoded = zip(*(probability.draw_codes(network, k, 1000, seed=0) for k in rounds), strict=True)

    def draw(axes: Axes) -> None:
        one_port = [1 - g / size for size in sizes]
        all_ports = [bound**ports for bound in one_port]
        axes.plot(sizes, one_port, "--", color=_INK, label="one port: 1 − g/|F|")
        label = f"all {ports} ports: that bound to the power {ports}"
        axes.plot(sizes, all_ports, ":", color=_SECOND, label=label)
        for runs, marker, colour, label in (
            (decoded, "s", GOOD, "squares: every destination decodes"),
            (kept, "o", _SECOND, "circles: the invariant never broke"),
        ):
            frequencies = [run.frequency for run in runs]
            errors = [[abs(run.frequency - run.interval[end]) for run in runs] for end in (0, 1)]
            axes.errorbar(sizes, frequencies, errors, fmt=marker, capsize=4, color=colour, label=label)
        axes.set(ylabel="chance of success")
        _log_axis(axes, sizes, "|F|, the size of the field")

    return _chart(
        draw,
        f"With one draw at each of {ports} ports, a whole code over GF({sizes[0]}) keeps the invariant "
        f"in {kept[0].successes} of 1000 runs, and decodes in {decoded[0].successes}. "
        f"Over GF({sizes[-1]}) the counts are {kept[-1].successes} and {decoded[-1].successes}. "
        "The bars are 95% intervals.",
    )


def gaussian_bound(sa: float, sb: float, ad: float, bd: float) -> float:
    """The diamond's cut-set bound in bits, from SNRs in dB: real channels, and each cut at its own best."""
    sa, sb, ad, bd = (10 ** (snr / 10) for snr in (sa, sb, ad, bd))
    cuts = (1 + sa + sb, 1 + (math.sqrt(ad) + math.sqrt(bd)) ** 2, (1 + sa) * (1 + bd), (1 + sb) * (1 + ad))
    return math.log2(min(cuts)) / 2


def _diamond_capacity(sa: int, sb: int, ad: int, bd: int) -> int:
    """The diamond's capacity in the deterministic model, from the levels that each link carries."""
    return capacity(wireless([("s", "a", sa), ("s", "b", sb), ("a", "d", ad), ("b", "d", bd)], "s", ["d"]))


def diamond(sa: float, sb: float, ad: float, bd: float) -> Picture:
    """Chart the diamond network's capacity in the deterministic model, beside the Gaussian cut-set bound.

    In the diamond, the source s reaches the destination d through two relays, a and b. The chart adds from
    −20 to 30 dB to all four links together.

    Parameters
    ----------
    sa, sb : float
        The signal-to-noise ratios from the source to a and to b, in dB.
    ad, bd : float
        The signal-to-noise ratios from a and from b to the destination, in dB.

    Returns
    -------
    Picture
        Its caption gives the widest gap between the two curves.

    Raises
    ------
    InputError
        If a link is so strong that its levels exceed the limit on a node's ports.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.plots.diamond(20, 10, 12, 25)
    Over these 50 dB the model's staircase is at most about 0.9 bits from the bound.
    """
    for snr in (sa, sb, ad, bd):
        require_kind(snr, Real, "An SNR", "a number of decibels")
    extra = np.linspace(-20, 30, 1001)
    settings = [[snr + more for snr in (sa, sb, ad, bd)] for more in extra]
    gains = [tuple(map(levels, snrs)) for snrs in settings]
    capacities = {each: _diamond_capacity(*each) for each in set(gains)}
    model = [capacities[each] for each in gains]
    bound = [gaussian_bound(*snrs) for snrs in settings]

    def draw(axes: Axes) -> None:
        axes.plot(extra, model, color=GOOD, label="capacity of the deterministic model")
        axes.plot(extra, bound, "--", color=_INK, label="real radio: the cut-set bound")
        axes.set(xlabel="dB added to every link", ylabel="bits a round")

    gap = max(abs(a - b) for a, b in zip(model, bound, strict=True))
    return _chart(
        draw, f"Over these 50 dB the model's staircase is at most about {gap:.1f} bits from the bound."
    )


def images(named: Mapping[str, ArrayLike]) -> Picture:
    """Draw small grey images side by side, such as one that was sent and those that were received.

    Parameters
    ----------
    named : dict of str to matrix
        Each image under its title. An entry is a whole number from 0 (black) to 255 (white), and one outside
        that range is drawn as the nearer end.

    Returns
    -------
    Picture
        Its caption says whether the images are identical.

    Raises
    ------
    InputError
        If an image is not a matrix of whole numbers.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.plots.images({"sent": [[0, 255], [255, 0]], "received": [[0, 255], [255, 0]]})
    2 grey images: sent and received. They are identical.
    """
    require_kind(named, Mapping, "The images", "a dict of matrices, by their titles")
    rule = "images takes matrices of whole numbers"
    matrices = [integer_matrix(image, rule).clip(0, 255) for image in named.values()]
    c = Canvas()
    side = min(150, WIDTH / max(1, len(named)) - 20)
    for n, (name, image) in enumerate(zip(named, matrices, strict=True)):
        left = 10 + n * (side + 20)
        with c.part(Area(x=left - 10, y=0, width=side + 20, height=side + 32)):
            c.text(left + side / 2, 12, name, anchor="middle", bold=True, fit=side + 16)
            _draw_image(c, left, 26, side, image)
    same = all(np.array_equal(image, matrices[0]) for image in matrices)
    return c.picture(
        side + 32,
        f"{len(named)} grey images: {listed(named)}. They are {'identical' if same else 'not all the same'}.",
    )


def _draw_image(c: Canvas, x: float, y: float, side: float, image: Ints) -> None:
    """One SVG path for each shade of grey, with a square for each of its pixels."""
    cell = side / max(1, *image.shape)
    edge = f"{cell + 0.3:.1f}"  # a slight overlap hides the seams
    for grey in np.unique(image).tolist():
        path = stamped(f"h{edge}v{edge}h-{edge}z", image == grey, x, y, cell, cell)
        c.add("path", d=path, fill=f"#{grey:02x}{grey:02x}{grey:02x}")


def rotational(network: Network) -> Picture:
    """Chart the rates that rotational codes reach in 1 to 12 rounds, beside the paper's code.

    One curve is the best that `rivals.rotational` finds by search. Marks show what `rivals.circular_shift`
    builds, for the numbers of rounds that it can use. The paper's code is one point, at the capacity.

    Parameters
    ----------
    network : Network
        A small network, since the search runs twelve times.

    Returns
    -------
    Picture

    Raises
    ------
    NoCodeError
        If the network's capacity is 0.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> picture = lab.plots.rotational(lab.examples.tight(2))
    >>> picture.caption.endswith("The paper's code has rate 2 in 2.")
    True
    """
    build = construct(network)
    rounds = range(1, 13)
    searched = []
    for k in progress(rounds, "Rounds"):
        try:
            searched.append(rivals.rotational(network, k).rate)
        except NoCodeError:
            searched.append(Fraction(0))
    built = {k: rivals.circular_shift(network, k).rate for k in shift_rounds(network) if k in rounds}

    def draw(axes: Axes) -> None:
        searched_rates = [float(rate) for rate in searched]
        built_rates = [float(rate) for rate in built.values()]
        axes.axhline(build.rate, linestyle="--", color=_INK, label="capacity")
        axes.plot(rounds, searched_rates, "o-", color=_SECOND, label="rotational, best found")
        axes.plot(list(built), built_rates, "D", color=_INK, label="circular shifts, by construction")
        axes.plot([build.rounds], [build.rate], "s", markersize=11, color=GOOD, label="the paper's code")
        axes.set(xlabel="rounds, k", ylabel="rate", xticks=rounds, ylim=(0, build.rate * 1.1))

    caption = f"The search reaches rate {searched[-1]} in 12 rounds. "
    if built:
        last = list(built)[-1]
        caption += f"Circular shifts reach {built[last]} in {last}. "
    return _chart(draw, f"{caption}The paper's code has rate {build.rate} in {build.rounds}.")


def operations(*, together: bool = False) -> Picture:
    """Chart the multiplications in the paper's own coding of random networks, beside its bound on them.

    They are counted from the sizes of the matrices at each step, for the plain algorithm, which forms and
    inverts every H afresh. The search for flows is left out of the count and of the bound.

    Parameters
    ----------
    together : bool, default False
        Grow m, r and R together, and chart the count divided by the bound. A second curve is for the
        algorithm that keeps each H, and adds αv to it. Only that one keeps to the bound.

    Returns
    -------
    Picture
        By default, three panels grow the layers M, the relays m in a layer, and the rate R with the ports r.
        The bound gRmMr(mr + R² + g) is scaled to meet each panel's first point, so only the slopes can be
        compared.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> print(lab.plots.operations().caption[:38])
    The last doubling multiplies the count
    """
    if together:
        return _operations_together()
    sweeps: dict[str, _Sweep] = {
        "layers": {M: (M, 4, 4, 4) for M in (4, 8, 16, 32, 64)},
        "relays in a layer": {m: (6, m, 4, 4) for m in (4, 8, 16, 32, 64)},
        "rate and ports": {r: (6, 4, r, 4) for r in (2, 4, 8, 16, 32)},
    }
    counts, bounds = {}, {}
    for size in {size for sweep in sweeps.values() for size in sweep.values()}:
        build = construct(examples.random(*size))
        counts[size] = sum(map(_multiplications, build.steps))
        bounds[size] = _bound(*size, build.rate)

    def draw(*panels: Axes) -> None:
        for axes, (label, sweep) in zip(panels, sweeps.items(), strict=True):
            _plot_sweep(axes, sweep, counts, bounds, "multiplications")
            axes.set(yscale="log", ylim=(1e3, 1e9))
            axes.yaxis.set_major_formatter(lambda value, _: f"1e{math.log10(value):.0f}")
            _log_axis(axes, list(sweep), label)

    growth = []
    for label, sweep in sweeps.items():
        before, last = list(sweep.values())[-2:]
        count, bound = counts[last] / counts[before], bounds[last] / bounds[before]
        growth.append(f"by {count:.1f} for the {label} (the bound: {bound:.1f})")
    caption = f"The last doubling multiplies the count {listed(growth)}. Both axes are logarithmic."
    return _chart(draw, caption, 3)


def _operations_together() -> Picture:
    sizes = (4, 8, 16, 32)
    afresh, updated = [], []
    for n in sizes:
        build = construct(examples.random(6, n, n, 4))
        bound = _bound(6, n, n, 4, build.rate)
        afresh.append(sum(map(_multiplications, build.steps)) / bound)
        updated.append(sum(_multiplications(step, updating=True) for step in build.steps) / bound)

    def draw(axes: Axes) -> None:
        axes.plot(sizes, afresh, "s-", color=_SECOND, label="multiplying F by A at every port")
        axes.plot(sizes, updated, "o-", color=GOOD, label="keeping H, and adding αv")
        axes.set(ylabel="multiplications ÷ the bound", ylim=(0, None))
        _log_axis(axes, sizes, "n, where m = r = R = n")

    first, second = (listed([f"{ratio:.2f}" for ratio in ratios]) for ratios in (afresh, updated))
    caption = f"Multiplying F by A at every port, the count is {first} times the bound. "
    return _chart(draw, f"{caption}With the update H + αv, it is {second} times the bound.")


def _bound(M: int, m: int, r: int, g: int, R: int) -> int:
    """The paper's bound on the work of coding, once the flows are found."""
    return g * R * m * M * r * (m * r + R**2 + g)


def _multiplications(step: Step, updating: bool = False) -> int:
    """For each destination: forming H, inverting it, and finding γ. Then at most g²R for the blend.

    H is the product F·A. With `updating` that is so only at a hop's first port, and after it H gains αv.
    """
    hop, R = step.hop, len(step.X[0])
    lengths = step.place + np.count_nonzero(step.place <= hop.Q, axis=1)  # each |Q'_l| before the step
    if updating and step.place > 0:
        lengths = np.ones_like(lengths)  # αv is a product of one column and one row
    blended = len(hop.matched[step.place])
    return int((R * R * lengths + R**3 + R * R).sum()) + blended * blended * R


def running_time() -> Picture:
    """Time `construct` on this machine, and chart the times beside the paper's bound on its operations.

    Three panels grow the number of layers M, the ports in a layer m·r, and the number of destinations g.
    The networks are random and binary. A time includes finding the flows, and is the best of three runs.

    Returns
    -------
    Picture
        The bound is scaled to meet each panel's first point, so only the slopes can be compared.

    Examples
    --------
    >>> import ldrn_lab as lab
    >>> lab.plots.running_time()
    Running time on random binary networks, best of three runs. Both axes are logarithmic.
    """
    sweeps: dict[str, _Sweep] = {
        "layers, M": {M: (M, 4, 4, 4) for M in (4, 8, 16, 32, 64)},
        "ports in a layer": {m * r: (6, m, r, 4) for m, r in ((4, 2), (4, 4), (8, 4), (8, 8), (16, 8))},
        "destinations, g": {g: (6, 32, 2, g) for g in (2, 4, 8, 16, 32)},
    }
    times, bounds = {}, {}
    for size in progress([size for sweep in sweeps.values() for size in sweep.values()], "Timing"):
        net = examples.random(*size)
        times[size] = 1000 * min(timeit.repeat(partial(construct, net), number=1, repeat=3))
        bounds[size] = rivals.formulas(net).operations

    def draw(*panels: Axes) -> None:
        for axes, (label, sweep) in zip(panels, sweeps.items(), strict=True):
            _plot_sweep(axes, sweep, times, bounds, "measured")
            axes.set(yscale="log", ylim=(0.5, 1000), ylabel="milliseconds")
            axes.yaxis.set_major_formatter("{x:g}")
            _log_axis(axes, list(sweep), label)

    return _chart(
        draw, "Running time on random binary networks, best of three runs. Both axes are logarithmic.", 3
    )
