"""What each function exercise asks for, but for those of lesson 10. test_mutants.py has the rules."""

import copy
from fractions import Fraction
from functools import cache, wraps
from itertools import combinations, pairwise, product

import numpy as np

import ldrn_lab as lab
from ldrn_lab.algebra.field import arithmetic
from ldrn_lab.multicast.choice import Choice
from ldrn_lab.multicast.invariant import Conditions

from .. import oracles as slow

FIELDS = [lab.GF(order) for order in (2, 3, 4, 5, 7, 8, 9)]


def _plain(value):
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _oracle(cases):
    """Make an oracle of a generator of (arguments, wanted), where wanted is a value or a test of one."""
    listed = cache(lambda: list(cases(np.random.default_rng(1101))))

    @wraps(cases)
    def oracle(function):
        for arguments, wanted in listed():
            got = function(
                *(copy.copy(a) if isinstance(a, np.ndarray | list | set) else a for a in arguments)
            )
            assert wanted(got) if callable(wanted) else _plain(got) == _plain(wanted), (arguments, got)

    return oracle


def _any(rng, field, *shape):
    return field(rng.integers(field.order, size=shape))


def _invertible(rng, field, n):
    while np.linalg.det(matrix := _any(rng, field, n, n)) == 0:
        pass
    return matrix


def _shapes(most=4, each=2):
    return list(product(FIELDS, range(1, most + 1))) * each


def _residues(wanted, p):
    """Over a prime field, −1 stands for p − 1."""
    return lambda got: (
        np.abs(_plain(got)).max() < p and (np.array(_plain(got)) % p).tolist() == _plain(wanted)
    )


@cache
def _networks():
    fixed = [lab.examples.butterfly(), lab.examples.tight(3), lab.examples.personal("Ada", "rerouting")]
    return [slow.irregular(seed, (2, 3, 4)[seed % 3]) for seed in range(45)] + fixed


@cache
def _cuts(n, t):
    net = _networks()[n]
    others = [name for name in net.nodes if name not in (net.source, t)]
    sides = [{net.source, *some} for size in range(len(others) + 1) for some in combinations(others, size)]
    return [(side, slow.cut_rank(net, side)) for side in sides]


def _is_flow(net, t, receive, transmit):
    K, R = net.layer_of[t], len(transmit.get(net.source, ()))
    for i, layer in enumerate(net.layers[1:K], 2):
        for v, _, _ in layer:
            if len(receive.get(v, ())) != (len(transmit.get(v, ())) if i < K else R * (v == t)):
                return False
    for before, after in pairwise(net.layers[:K]):
        Q = [(u, q) for u, _, _ in before for q in transmit.get(u, ())]
        P = [(v, p) for v, _, _ in after for p in receive.get(v, ())]
        if not len(P) == len(Q) == R:
            return False
        G = [[int(net.links[u, v][p, q]) if (u, v) in net.links else 0 for u, q in Q] for v, p in P]
        if slow.rank(net.field, G) < R:
            return False
    return True


def _port_sets(net, t):
    """Every choice of ports, sound or not, as (receive, transmit). None if there are too many."""
    K = net.layer_of[t]
    ports = [(0, v, n) for layer in net.layers[1:K] for v, rx, _ in layer for n in range(rx)]
    ports += [(1, v, n) for layer in net.layers[: K - 1] for v, _, tx in layer for n in range(tx)]
    for picks in product((0, 1), repeat=len(ports)) if len(ports) <= 14 else ():
        used = {}, {}
        for (side, v, n), pick in zip(ports, picks, strict=True):
            if pick:
                used[side].setdefault(v, []).append(n)
        yield used


@cache
def _flows():
    """For some small networks: the network, the destination, its true flows and the other port sets."""
    found = []
    for net in _networks()[:30]:
        t, good, bad = net.destinations[0], [], []
        for used in _port_sets(net, t):
            (good if _is_flow(net, t, *used) else bad).append(used)
        found += [(net, t, good, bad)] * bool(good)
    return found


def _some(rng, items, count):
    return [items[n] for n in rng.permutation(len(items))[:count]]


@cache
def _choices():
    nets = [lab.examples.tight(g) for g in (2, 3)] + [
        lab.examples.combination(4, 2),
        lab.examples.four_layers(),
    ]
    nets += [
        lab.examples.random(3, 2, 3, g, field=q, seed=n)
        for n in range(3)
        for q, g in ((3, 2), (4, 3), (5, 4))
    ]
    builds = [lab.construct(net, rule="random", seed=n) for n, net in enumerate(nets) if lab.capacity(net)]
    return [step.choice for build in builds for step in build.steps]


def _allows(choice):
    omega0, omega = (choice.field(_plain([*part.values()])) for part in (choice.omega0, choice.omega))
    return lambda theta: bool(all(omega0 + omega @ choice.field(theta) != 0))


def _thetas(choice):
    return list(product(range(choice.field.order), repeat=len(choice.heard)))


def _times(a, b, modulus, p):
    """Horner's rule, with one multiplication by D at a time."""
    result = [0] * len(a)
    for coefficient in b[::-1]:
        shifted = [0, *result]
        result = [(shifted[t] - shifted[-1] * modulus[t] + coefficient * a[t]) % p for t in range(len(a))]
    return result


def _multiplier(b, modulus, p):
    return np.array([_times(unit, b, modulus, p) for unit in np.eye(len(modulus) - 1, dtype=int).tolist()]).T


def _moduli(rng):
    return [(p, k, [*rng.integers(p, size=k).tolist(), 1]) for p in (2, 3, 5, 7) for k in [1, 2, 3, 4, 5] * 3]


@_oracle
def one_plus_sum(rng):
    for field, n in _shapes(6):
        v, total = _any(rng, field, n - 1), field(1)
        for x in v:
            total = total + x
        yield (v,), total


@_oracle
def shift(_):
    for q in range(1, 9):
        for n in range(q + 1):
            yield (q, n), np.linalg.matrix_power(np.eye(q, k=-1, dtype=int), q - n)


@_oracle
def cut_rank(rng):
    for n, net in enumerate(_networks()):
        for side, rank in _some(rng, _cuts(n, net.destinations[0]), 4):
            yield (net, side), rank


@_oracle
def capacity(_):
    for n, net in enumerate(_networks()[:45]):
        yield (net,), min(rank for t in net.destinations for _, rank in _cuts(n, t))


@_oracle
def minimum_cuts(_):
    for n, net in enumerate(_networks()[:45]):
        for t in net.destinations:
            least = min(rank for _, rank in _cuts(n, t))
            wanted = sorted(sorted(side) for side, rank in _cuts(n, t) if rank == least)
            yield (net, t), lambda got, wanted=wanted: sorted(map(sorted, got)) == wanted


@_oracle
def is_flow(rng):
    def count(used):
        return sum(map(len, used.values()))

    for net, t, good, bad in _flows():
        level = [used for used in bad if count(used[0]) == count(used[1])]
        for sets, wanted, most in ((good, True, 4), (level, False, 16), (bad, False, 6)):
            yield from (((lab.Flow(net, t, *used),), wanted) for used in _some(rng, sets, most))


@_oracle
def greedy_step(rng):
    def ports(receive, transmit):
        return {(side, v, n) for side, used in enumerate((receive, transmit)) for v in used for n in used[v]}

    for net, t, good, _ in _flows():
        every, step = [ports(*used) for used in good], 2 * (net.layer_of[t] - 1)
        for used in _some(rng, good, 10):
            old = ports(*used)
            wanted = [new for new in every if len(new) == len(old) + step and old < new] or [old]
            yield (
                (lab.Flow(net, t, *used),),
                lambda got, wanted=wanted: ports(got.receive, got.transmit) in wanted,
            )


@_oracle
def forwarding_matrix(rng):
    for net, t, good, _ in _flows():
        for used in _some(rng, good, 10):
            receive, transmit = ({v: rng.permutation(side[v]).tolist() for v in side} for side in used)
            for v in sorted(receive.keys() & transmit.keys()):
                pairs, node = set(zip(receive[v], transmit[v], strict=True)), net.nodes[v]
                wanted = [[int((p, q) in pairs) for p in range(node.rx)] for q in range(node.tx)]
                yield (lab.Flow(net, t, receive, transmit), v), wanted


@_oracle
def decode(rng):
    for field, R in _shapes(each=1):
        blocks = [_invertible(rng, field, R) for _ in range(rng.integers(1, 6))]
        heard = message = _any(rng, field, R)
        for G in blocks:
            heard = G @ heard
        yield (blocks, heard), message


@_oracle
def case_1(rng):
    for field, R in _shapes():
        width = R + rng.integers(3)
        F, A, x, n = (
            _any(rng, field, R, width),
            _any(rng, field, width, R),
            _any(rng, field, R),
            rng.integers(width),
        )
        yield (F, A, int(n), x), (F, [x if m == n else row for m, row in enumerate(A)], x - A[n])


@_oracle
def case_2(rng):
    for field, R in _shapes():
        width = R + rng.integers(3)
        F, A, n = _any(rng, field, R, width), _any(rng, field, width, R), int(rng.integers(width + 1))
        alpha, x = _any(rng, field, 2, R)
        wide = [[*row[:n], entry, *row[n:]] for row, entry in zip(F, alpha, strict=True)]
        yield (F, A, n, alpha, x), (wide, [*A[:n], x, *A[n:]], x)


@_oracle
def factor(rng):
    for field, R in _shapes():
        H, (alpha, v) = _invertible(rng, field, R), _any(rng, field, 2, R)
        yield (H, alpha, v), np.linalg.det(H + np.outer(alpha, v)) / np.linalg.det(H)


@_oracle
def new_inverse(rng):
    for field, R in _shapes():
        H, (alpha, v) = _invertible(rng, field, R), _any(rng, field, 2, R)
        if np.linalg.det(new := H + np.outer(alpha, v)) != 0:
            yield (np.linalg.inv(H), alpha, v), np.linalg.inv(new)


@_oracle
def hop_determinants(rng):
    for field, R in _shapes(each=1):
        ports = R + rng.integers(4)
        G, A, X = _any(rng, field, R, ports), _invertible(rng, field, R), _any(rng, field, ports, R)
        used, wanted = sorted(rng.permutation(ports)[:R].tolist()), []
        for last in range(ports):
            columns = sorted({*used, *range(last + 1)})
            rows = field([X[q] if q <= last else A[used.index(q)] for q in columns])
            wanted.append(np.linalg.det(G[:, columns] @ rows))
        yield (G, used, A, X), wanted


@_oracle
def first_product(rng):
    for field, R in _shapes():
        G, Y = _any(rng, field, R, R + 2), _any(rng, field, R + 1, R)
        pairs = list(
            zip(rng.permutation(R + 1)[:R].tolist(), rng.permutation(R + 2)[:R].tolist(), strict=True)
        )
        yield (G, Y, pairs), sum((np.outer(G[:, q], Y[p]) for p, q in pairs), field.Zeros((R, R)))


@_oracle
def omega(rng):
    for field, ports in _shapes():
        heard, gamma = _any(rng, field, ports, 3), _any(rng, field, 3)
        for p in (None, *range(ports)):
            silent = field.Zeros(3) if p is None else -heard[p]
            yield (heard, gamma, p), (field(1) + silent @ gamma, [row @ gamma for row in heard])


@_oracle
def chance(_):
    for choice in [choice for choice in _choices() if len(_thetas(choice)) <= 64][::3]:
        share = Fraction(sum(map(_allows(choice), _thetas(choice))), len(_thetas(choice)))
        yield (choice,), lambda got, share=share: abs(got - share) < 1e-9


@_oracle
def allowed(rng):
    for choice in _choices():
        yield from (
            ((choice, theta), _allows(choice)(theta))
            for theta in _any(rng, choice.field, 2, len(choice.heard))
        )


@_oracle
def first_allowed(rng):
    for choice in _choices():
        thetas = _any(rng, choice.field, rng.integers(1, 6), len(choice.heard))
        if any(verdicts := list(map(_allows(choice), thetas))):
            yield (choice, thetas), (thetas[verdicts.index(True)], verdicts.index(True) + 1)


@_oracle
def rule(rng):
    yield from (((choice,), _allows(choice)) for choice in _choices())
    # With heard = H = I, each destination's α is its ω.
    for order, size in [(3, 1), (3, 2), (4, 2), (5, 2), (5, 3)] * 30:
        names, one = tuple("tuvw"[: order - 1]), np.eye(size, dtype=int)
        alphas = rng.choice([0, 0, 1, *range(order)], (len(names), size))
        matched = {l: int(rng.integers(size)) for l in range(len(names)) if rng.random() < 0.8}
        port, inverses = _choices()[0].port, np.array([one] * len(names))
        choice = Choice(Conditions(arithmetic(order), port, names, names, one, matched, alphas, inverses))
        yield (choice,), _allows(choice)


one_at_a_time = rule


@_oracle
def lemma_2(rng):
    for field in FIELDS[:5] * 30:
        n, width = rng.integers(max(1, field.order - 3), field.order), rng.integers(2, 5)
        a, b = (_any(rng, field, 40, width) * rng.integers(2, size=(40, width)) for _ in range(2))
        rows = np.flatnonzero((a * b).sum(axis=1) != 0)[:n]
        if len(rows):
            a, b = a[rows], b[rows]
            rank = slow.rank(field, a)
            yield (
                (a, b),
                lambda c, a=a, b=b, rank=rank: (
                    all(b @ c != 0) and np.linalg.matrix_rank(np.vstack([a, c])) == rank
                ),
            )


@_oracle
def sigma(rng):
    for field in FIELDS[:4] * 50 + FIELDS[4:] * 10:
        constants, slopes = _any(rng, field, 2, field.order - 1)
        constants[(slopes == 0) & (constants == 0)] = 1
        good = [int(x) for x in field.elements if all(constants + slopes * x != 0)]
        yield (constants, slopes), lambda got, good=good: int(got) in good


@_oracle
def companion(rng):
    for p, _, modulus in _moduli(rng):
        yield (modulus, p), _residues(_multiplier([0, 1], modulus, p), p)


@_oracle
def times(rng):
    for p, k, modulus in _moduli(rng) * 2:
        a, b = rng.integers(p, size=(2, k)).tolist()
        yield (a, b, modulus, p), _residues(_times(a, b, modulus, p), p)


@_oracle
def encoder(rng):
    for p, k, modulus in _moduli(rng):
        field, (tx, rx) = lab.GF(p), rng.integers(1, 4, size=2)
        T, wanted = _any(rng, field, k, tx, rx), np.zeros((k * tx, k * rx), int)
        for q, r in np.ndindex(tx, rx):
            wanted[q::tx, r::rx] = _multiplier(T[:, q, r].tolist(), modulus, p)
        yield (T, field(_multiplier([0, 1], modulus, p))), _residues(wanted, p)


@_oracle
def irreducible(rng):
    for p, k in product((2, 3, 5), (1, 2, 3, 4)):
        monic = [[(*low, 1) for low in product(range(p), repeat=degree)] for degree in range(k + 1)]
        split = {tuple(np.convolve(f, g) % p) for d in range(1, k) for f in monic[d] for g in monic[k - d]}
        yield from (((list(f), p), f not in split) for f in _some(rng, monic[k], 125 if k < 4 else 81))


@_oracle
def fewest_rounds(_):
    for p, g in product((2, 3, 5, 7, 11), range(1, 400)):
        yield (p, g), len(np.base_repr(g, p))


@_oracle
def diamond(rng):
    for gains in rng.integers(7, size=(60, 4)).tolist():
        q = max(1, *gains)
        links = {
            tuple(e): np.eye(q, k=n - q, dtype=int)
            for e, n in zip(("sa", "sb", "ad", "bd"), gains, strict=True)
        }
        yield gains, slow.min_cut(lab.Network([["s"], ["a", "b"], ["d"]], links, ["d"]), "d")


@_oracle
def rotation(rng):
    for field, k in _shapes(7, 1):
        w = _any(rng, field, k)
        yield (w,), [[w[(out - into) % k] for into in range(k)] for out in range(k)]


@_oracle
def frequency(_):
    for net, k, symbols in ((lab.examples.butterfly(), 3, 1), (lab.examples.tight(3), 2, 2)):
        codes = [lab.rivals.random_linear(net, k, symbols=symbols, seed=seed) for seed in range(25)]
        for trials in (1, 3, 6, 25):
            share = sum(min(code.ranks().values()) == symbols for code in codes[:trials]) / trials
            yield (net, k, symbols, trials), lambda got, share=share: abs(got - share) < 1e-9


@_oracle
def receive_stream(rng):
    field = lab.GF(2)
    for steps in [*range(3, 9)] * 4:
        bits, register, y = _any(rng, field, steps, 3), field.Zeros(4), []
        for row in bits:
            sent = np.append(row, field(0))
            y.append(field(np.eye(4, k=-1, dtype=int)) @ register + field(np.eye(4, k=-3, dtype=int)) @ sent)
            register = sent
        yield (field(y),), bits[:-2]


@_oracle
def least_rounds(_):
    """C(n, 2) needs n directions in a plane, and a plane over GF(q) has q + 1."""
    for n, k in ((3, 1), (4, 2), (5, 2), (6, 3)):
        yield (lab.examples.combination(n, 2),), k


@_oracle
def survives(rng):
    net = lab.examples.four_layers()
    code = lab.construct(net).code
    for _ in range(20):
        changed = net.with_link("a", "c", rng.integers(2, size=(2, 2)))
        yield (code, changed), min(code.on(changed).ranks().values()) == code.symbols
