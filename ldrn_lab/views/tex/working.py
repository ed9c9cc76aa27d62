"""The working at one port of a worked solution, in the words of lessons 04 to 06."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...algebra.field import Ints
from ...algebra.linalg import identity
from ...multicast import rules
from ...multicast.record import Step
from ..kit.tex_document import Block, Heading, Prose
from ..kit.words import terms
from ..thetas import equation
from .notation import bracketed, column, formula, in_full, named, row, side_by_side


def changes_nothing(step: Step) -> bool:
    """Is α·v zero for every destination? Then whoever hears the port gets just what it had assumed."""
    at = step.choice.conditions
    return bool((at.replaced[at.alpha.any(axis=1)] == step.X[step.place]).all())


def is_the_rules(step: Step) -> bool:
    """Would the deterministic rule have proposed this θ? A construction does not record who chose it."""
    if step.draws > 1 or not step.before.det.all():
        return False
    return np.array_equal(next(rules.deterministic(step.choice.conditions)), step.weights)


def quiet_run(steps: dict[int, Step]) -> Prose:
    """Some steps in a row that change nothing, given by their numbers."""
    sent = []
    for step in steps.values():
        does = rf"sends ${row(step.X[step.place])}$ with $\theta = {row(step.weights)}$"
        sent.append(f"{named(step.hop.network, step.port)} {does if step.weights.any() else 'is silent'}")
    first, *others = steps
    which = f"Step {first} changes"
    if others:
        which = f"Steps {first} {'and' if len(others) == 1 else 'to'} {others[-1]} change"
    return Prose(f"{which} no $H$: {'; '.join(sent)}.")


def derivation(number: int, step: Step) -> list[Block]:
    """The conditions, then the rule's working if this θ is the rule's, and then each new H."""
    at, net = step.choice.conditions, step.hop.network
    mixture = " + ".join(rf"\theta_{{{p}}} {row(y)}" for p, y in enumerate(at.heard))
    opening = f"Port {named(net, step.port)} sends $x = {mixture}$."
    if deaf := [t for t, alpha in zip(step, at.alpha, strict=True) if not alpha.any()]:
        opening += rf" For {named(net, *deaf)}, $\alpha = 0$, so nothing can change."
    hearers = [l for l, t in enumerate(step) if t not in deaf]
    blocks: list[Block] = [Heading(f"Step {number}.", 4), Prose(f"{opening} No factor may be 0:")]
    blocks += [_condition(step, l) for l in hearers]

    chosen = rf"$\theta = {row(step.weights)}$, which sends $x = {row(step.X[step.place])}$"
    if is_the_rules(step):
        *paragraphs, last = _rule(step)
        ending = "So the port takes"
        if step.choice.working.sigma is None:
            ending = "No value is left, so the rule fails in this small field. Without it, we try"
        paragraphs.append(f"{last} {ending} {chosen}:")
    else:
        paragraphs = [f"The choice here was {chosen}. We check it:"]
    return [*blocks, *map(Prose, paragraphs), *_outcome(step, hearers)]


def _condition(step: Step, l: int) -> str:
    """Destination l's factor, as a function of θ."""
    at = step.choice.conditions
    who = named(step.hop.network, at.destinations[l])
    parts = [f"H = {bracketed(step.before.H[l])}", rf"\alpha = {column(at.alpha[l])}"]
    if step.before.det[l]:
        v = f"(x - {row(at.replaced[l])})" if l in at.matched else "x"
        factor = rf"1 + v\gamma = 1 + {v}\gamma = {formula(equation(at, l))} \ne 0"
        parts += [rf"\gamma = {column(at.gamma[l])}", factor]
    else:
        parts.append(r"\text{but }H\text{ is singular already, so there is no factor}")
    return rf"\quad\text{{{who}, Case {1 if l in at.matched else 2}: }}{side_by_side(*parts)}"


def _rule(step: Step) -> list[str]:
    """Paragraphs that find W, blend a direction d, and strike out values of σ, as far as the rule gets."""
    at, (W, trail, d, forbidden, sigma) = step.choice.conditions, step.choice.working
    if not W:
        return ["Every constant is 1, so $W$ is empty, and nobody objects to silence."]
    names = [named(step.hop.network, t) for t in step]

    def struck_out(what: str, letter: str, constants: Ints, slopes: Ints, who: Iterable[int]) -> str:
        """Each destination's line, constant + slope·letter, with the value that makes it 0."""
        roots = at.field.divide(at.field.subtract(0, constants), slopes)
        vetoes = []
        for l in who:
            line = terms([constants[l], slopes[l]], ["", letter])
            vetoes.append(f"For {names[l]} the {what} is ${line}$, which forbids ${letter} = {roots[l]}$.")
        return " ".join(vetoes)

    members = in_full(names[l] for l in W)
    paragraphs = [
        r"A destination is at risk if it forbids $\theta = 0$. Only one whose constant is not 1 can be, "
        f"so $W$ holds {members}. "
        f"The direction starts as the safe choice of {names[W[0]]}, $d = {row(trail[0].c)}$."
    ]
    for n, l in enumerate(W[1 : len(trail) + 1], 1):
        old, safe = trail[n - 1].c, identity(len(d))[at.matched[l]]
        slopes = at.field.dot(at.omega, old)
        if slopes[l]:
            paragraphs[-1] += f" It serves {names[l]} too, whose slope is {slopes[l]}."
            continue
        vetoes = struck_out("new slope", r"\lambda", at.field.dot(at.omega, safe), slopes, W[:n])
        paragraphs.append(
            rf"The slope of {names[l]} is 0, so we blend in its safe choice: $\lambda {row(old)} + "
            f"{row(safe)}$. {vetoes}"
        )
        if n == len(trail):
            return paragraphs
        paragraphs[-1] += (
            rf" The least value left is $\lambda = {trail[n].scale}$, so $d = {row(trail[n].c)}$."
        )
    vetoes = struck_out("factor", r"\sigma", at.omega0, at.field.dot(at.omega, d), forbidden)
    paragraphs.append(rf"Now put $\theta = \sigma d$. {vetoes}")
    if flat := [name for l, name in enumerate(names) if l not in forbidden and at.alpha[l].any()]:
        paragraphs[-1] += f" For {in_full(flat)} the slope is 0 and the factor stays 1."
    if sigma is not None:
        paragraphs[-1] += rf" The least value left is $\sigma = {sigma}$."
    return paragraphs


def _outcome(step: Step, hearers: list[int]) -> list[Block]:
    """Each hearer's surprise, factor and new H. If some H is singular, could another θ have done better?"""
    parts, singular = [], []
    for l in hearers:
        update = step.plain(step.hop.destinations[l])
        factor = [] if update.factor is None else [rf"1 + v\gamma = {update.factor}"]
        values = side_by_side(f"v = {row(update.v)}", *factor, rf"H + \alpha v = {bracketed(update.H)}")
        parts.append(rf"\quad\text{{{named(step.hop.network, update.destination)}: }}{values}")
        if update.factor == 0:
            singular.append(update.destination)
    if not singular:
        return [parts]
    words = rf"The factor is 0 for {named(step.hop.network, *singular)}, so this $\theta$ is forbidden."
    allowed = rules.allowed_thetas(step.choice.conditions) if step.before.det.all() else None
    if allowed is not None:
        words += (
            rf" $\theta = {row(allowed[0])}$ would be allowed." if len(allowed) else " So is every other."
        )
    return [parts, Prose(words)]
