"""Solves each kind of problem from the text of its question, by brute force, and with none of our code.

A solver gives some answers to try, and a function that says whether one is right.
"""

import re
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import galois
import numpy as np


def field_of(text):
    return int(re.search(r"GF\((\d+)\)", text)[1])


def formulas(text):
    return re.findall(r"\$+(.+?)\$+", text)


def as_python(formula):
    r"""2\theta_0 + D^2 becomes 2*theta_0 + D**2."""
    formula = formula.replace(r"\cdot", "*").replace("\\", "").replace("^", "**")
    return re.sub(r"(?<=[\d)])(?=[A-Za-z(])", "*", formula)


def value(formula, **symbols):
    return eval(as_python(formula), {}, symbols)


def tables(text):
    """Each table's corner, the labels of its rows and of its columns, and its entries."""
    for body in re.findall(r"\\begin\{array\}\{.*?\}(.*?)\\end\{array\}", text):
        plain = re.sub(r"\\text\{(.*?)\}|\\hline", r"\1", body)
        head, *lines = ([cell.strip() for cell in line.split("&")] for line in plain.split(r"\\"))
        yield (
            head[0],
            [line[0] for line in lines],
            head[1:],
            np.array([line[1:] for line in lines], dtype=int),
        )


def rank(matrix, p):
    """The rows span p to this power."""
    span = {tuple(np.dot(weights, matrix) % p) for weights in product(range(p), repeat=len(matrix))}
    return round(np.log(len(span)) / np.log(p))


def vectors(p, length):
    return [list(each) for each in product(range(p), repeat=length)]


def only(right, p):
    """For one right array: itself, and each way to get one entry wrong."""
    right = np.array(right)
    nudges = np.eye(right.size, dtype=int).reshape(-1, *right.shape)
    return [right.tolist(), *((right + nudges) % p).tolist()], lambda got: got == right.tolist()


@cache
def gf4():
    return galois.GF(4, compile="python-calculate")


def solve_gf4(text):
    F = gf4()
    plus, times = (table[3].tolist() for table in tables(text))
    assert (plus, times) == (
        np.add.outer(F.elements, F.elements).tolist(),
        np.outer(F.elements, F.elements).tolist(),
    )
    left, right = re.sub(r"\d", r"F(\g<0>)", as_python(formulas(text)[0])).split("=")
    return range(4), lambda x: eval(f"{left} == {right}", {"F": F, "x": F(x)})


def coding_vectors(text):
    (_, heard, _, G1), (_, hearers, senders, G2), *_ = tables(text)
    assert [name.replace("rx", "tx") for name in heard] == senders
    assert re.findall(r"`(\w\.rx\d)`", text) == hearers
    return only(G2 @ G1 % 2, 2)


def cut_by_hand(text):
    side = re.findall(r"\\text\{(\w+)\}", formulas(text)[0])
    total = 0
    for _, hearers, senders, G in tables(text):
        rows = [name.split(".")[0] not in side for name in hearers]
        columns = [name.split(".")[0] in side for name in senders]
        if any(rows) and any(columns):
            total += rank(G[rows][:, columns], field_of(text))
    return range(12), lambda got: got == total


def flow_by_hand(text):
    R, t = re.search(r"rate (\d) to `(\w+)`", text).groups()
    R, hops, p = int(R), list(tables(text)), field_of(text)
    sides = [names for _, hearers, senders, _ in hops for names in (senders, hearers)][1:-1]

    def is_flow(names):
        nodes = [sorted(name[0] for name in names if side in name) for side in ("rx", "tx")]
        for _, hearers, senders, G in hops:
            rows = [name in names or name.startswith(f"{t}.") for name in hearers]
            block = G[rows][:, [name in names or name.startswith("s.") for name in senders]]
            if block.shape != (R, R) or round(np.linalg.det(block)) % p == 0:
                return False
        return nodes[0] == nodes[1]

    choices = product(*(combinations(names, R) for names in sides))
    return [[name for names in choice for name in names] for choice in choices], is_flow


def pivot_by_hand(text):
    p, equations = field_of(text), [formula.split(" = ")[1] for formula in formulas(text)[:2]]
    *rows, first, second = formulas(text)[-4:]
    assert {*re.search(r"Trade \$(.*?)\$ with \$(.*?)\$", text).groups()} == {
        name for name in rows if name[0] == "x"
    } | {name for name in (first, second) if name[0] == "y"}
    points = [{"x_0": a, "x_1": b} for a, b in ((1, 0), (0, 1))]
    points = [x | {f"y_{n}": value(equation, **x) for n, equation in enumerate(equations)} for x in points]

    def fits(name, a, b):
        return all((a * at[first] + b * at[second] - at[name]) % p == 0 for at in points)

    (top,), (bottom,) = ([row for row in vectors(p, 2) if fits(name, *row)] for name in rows)
    return only([top, bottom], p)


def product_by_hand(text):
    (_, _, ports, G), (_, _, columns, F), (_, rows, symbols, A) = tables(text)
    port, sent = re.search(r"Now `(.*?)` sends \$(.*?)\$", text).groups()
    assert columns == rows and (G[:, [ports.index(name) for name in rows]] == F).all()
    assert ("not in the flow" in text) == (port not in rows) and rank(F @ A, 2) == len(F)
    sends = dict(zip(rows, A, strict=True)) | {port: [int(symbol in sent) for symbol in symbols]}
    return only(sum(np.outer(G[:, n], sends[name]) for n, name in enumerate(ports)) % 2, 2)


def singular_by_hand(text):
    p = field_of(text)
    H, alpha = (np.array(re.findall(r"\d+", each), dtype=int).reshape(2, -1) for each in formulas(text)[:2])
    assert round(np.linalg.det(H)) % p
    return vectors(p, 2), lambda v: round(np.linalg.det(H + alpha * v)) % p == 0


def at(factor, theta, p):
    return value(factor, **{f"theta_{n}": entry for n, entry in enumerate(theta)}) % p


def line_by_hand(text):
    p, (factor, theta) = field_of(text), formulas(text)
    thetas = vectors(p, theta.count("_"))
    return thetas[:: 1 + len(thetas) // 30], lambda theta: all(theta) and at(factor, theta, p) == 0


def chance_by_hand(text):
    p, factors = field_of(text), formulas(text)[:-1]
    allowed = np.all([at(factor, np.transpose(vectors(p, 2)), p) for factor in factors], axis=0)
    return [Fraction(n, p * p) for n in range(p * p)], lambda got: got * p * p == int(allowed.sum())


def field_size(text):
    pattern = r"g = (\d+)\$ destinations and (\d+) transmit.* (\d+)%.* power of (\d+)"
    g, ports, percent, p = map(int, re.search(pattern, text).groups())
    sizes = [p**k for k in range(1, 22)]
    least = min(size for size in sizes if Fraction(g * ports, size) <= Fraction(percent, 100))
    return [*sizes, least - 1, least + 1], lambda got: got == least


def lambda_by_hand(text):
    p = field_of(text)
    d, *omegas, safe, d_again, safe_again = (
        np.array(eval(each)) for each in re.findall(r"\(\d(?:, \d)+\)", text)
    )
    assert (d == d_again).all() and (safe == safe_again).all()
    assert [bool(omega @ d % p) for omega in omegas] == [True] * (len(omegas) - 1) + [False]
    return range(p), lambda scale: all(omega @ (scale * d + safe) % p for omega in omegas)


def sigma_by_hand(text):
    p, factors = field_of(text), formulas(text)[:-2]
    (left,) = (x for x in range(p) if all(value(factor, sigma=x) % p for factor in factors))
    return range(p), lambda got: got == left


def remainder(formula, modulus, p):
    """The coefficients, from D⁰ upwards."""
    D = np.poly1d([1, 0])
    dividend, divisor = (np.poly1d(value(each, D=D)) for each in (formula, modulus))
    left = dividend - np.polydiv(dividend, divisor)[0] * divisor
    return [round(left[n]) % p for n in range(divisor.order)]


def modulus_of(text):
    return re.search(r"(?:modulo|modulus) \$(.*?)\$", text)[1]


def reduce_by_hand(text):
    p, (a, b, *_) = field_of(text), formulas(text)
    return only(remainder(f"({a})({b})", modulus_of(text), p), p)


def matrix_by_hand(text):
    p, (modulus, size, weight, _) = field_of(text), formulas(text)
    return only(np.transpose([remainder(f"({weight})D^{t}", modulus, p) for t in range(int(size[0]))]), p)


def blocks_by_hand(text):
    p, (modulus, *weights, _) = field_of(text), formulas(text)
    return only(np.transpose([remainder(f"({w})D^{t}", modulus, p) for t in (0, 1) for w in weights]), p)
