"""A worked solution is read back from its LaTeX, and each of its numbers is worked out again with galois."""

import re
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import ldrn_lab as lab

from .test_tex import compiled, needs_tex

ARRAY = r"\\begin\{array\}\{c+\}(.*?)\\end"
ROW = r"\(([\d, ]+)\)"


def built(net, **options):
    try:
        return lab.construct(net, **options)
    except lab.StuckError as stuck:
        return stuck.partial


def numbers(row):
    return [int(entry) for entry in row.split(",")]


class Reader:
    """Follows a solution with only the network, the flows and the printed θ. `seen` counts what it met."""

    def __init__(self, build, seen):
        self.build, self.net, self.GF, self.seen = build, build.network, build.field, seen
        self.source = lab.latex(build, document=True).replace(r"\_", "_")

    def arrays(self, text):
        found = re.findall(ARRAY, text)
        return [self.GF([numbers(row.replace("&", ",")) for row in rows.split(r"\\")]) for rows in found]

    def read(self):
        Y, thetas = self.GF.Identity(self.build.rate), []
        for i, text in enumerate(re.split(r"Layer \d+\.", self.source.split("{The code}")[0])[1:], 1):
            Y = self.layer(i, text, Y, thetas)
        assert thetas == [theta.tolist() for theta in self.build.thetas]

    def layer(self, i, text, Y, thetas):
        net, GF = self.net, self.GF
        G, ports = GF(self.build.extension.embedding[net.G(i)]), net.ports(i, "tx")
        flows = {t: flow for t, flow in self.build.flows.items() if net.layer_of[t] > i}
        F = {t: G[flow.places(i + 1, "rx")] for t, flow in flows.items()}
        A = {t: GF.Zeros((len(ports), Y.shape[1])) for t in flows}
        for t, flow in flows.items():
            A[t][flow.places(i, "tx")] = Y[flow.places(i, "rx")]
        for t, line in re.findall(r"\\text\{(\w+): \}H = (.*)", text):
            first_F, first_A, H = self.arrays(line)
            assert np.array_equal(first_F @ first_A, H) and np.array_equal(H, F[t] @ A[t])
        X = GF.Zeros((len(ports), Y.shape[1]))
        for q, port in enumerate(ports[: len(self.build.thetas) - len(thetas)]):
            heard = Y if i == 1 else Y[net.rows[port.node]]
            start = 0 if i == 1 else net.rows[port.node].start
            safe = {
                t: GF.Identity(len(heard))[flow.places(i, "rx")[flow.places(i, "tx").index(q)] - start]
                for t, flow in flows.items()
                if q in flow.places(i, "tx")
            }
            old = {t: F[t] @ A[t] for t in flows}
            found = re.search(
                rf"(?s)Step {len(thetas) + 1}\..\nPort {port} (.*?)(?=\n\S*Step|\nNow \w+ hears|\Z)", text
            )
            if found:
                theta, x = re.search(rf"theta = {ROW}\$, which sends \$x = {ROW}", found[1]).groups()
            else:
                x, theta = re.search(
                    rf" {port} (?:is silent|sends \${ROW}\$ with \S+ = {ROW})", text
                ).groups()
            theta = GF(numbers(theta)) if theta else GF.Zeros(len(heard))
            thetas.append(theta.tolist())
            X[q] = theta @ heard
            assert X[q].tolist() == (numbers(x) if x else [0] * len(X[q]))
            for t in flows:
                A[t][q] = X[q]
            new = {t: F[t] @ A[t] for t in flows}
            assert bool(found) == any(not np.array_equal(old[t], new[t]) for t in flows)
            self.seen["changing" if found else "quiet"] += 1
            if found:
                alphas = {t: F[t][:, q] for t in flows if F[t][:, q].any()}
                self.step(found[1], heard, safe, alphas, old, new, theta)
        Y = G @ X
        for name, rows in re.findall(r"(\w+) hears (\$[^;.]*)", text):
            assert list(map(numbers, re.findall(ROW, rows))) == Y[net.rows[name]].tolist()
        return Y

    def step(self, text, heard, safe, alphas, old, new, theta):
        GF = self.GF
        assert list(map(numbers, re.findall(ROW, text.split("\n")[0]))) == heard.tolist()
        constant, omega = {}, {}
        for t, case, line in re.findall(r"\\text\{(\w+), Case (\d): \}(.*)", text):
            H, alpha, gamma = self.arrays(line)
            assert np.array_equal(H, old[t]) and np.array_equal(alpha[:, 0], alphas[t])
            assert np.array_equal(H @ gamma, alpha) and (case == "1") == (t in safe)
            assumed = safe[t] @ heard if t in safe else GF.Zeros(len(H))
            assert list(map(numbers, re.findall(ROW, line))) == [assumed.tolist()] * (t in safe)
            constant[t], omega[t] = GF(1) - assumed @ gamma[:, 0], heard @ gamma[:, 0]
            terms = re.search(r"gamma = ([^=]*) \\ne 0", line)[1].split(" + ")
            printed = {term.partition("\\")[2]: int(term.partition("\\")[0] or 1) for term in terms}
            expected = {"": constant[t]} | {f"theta_{{{p}}}": weight for p, weight in enumerate(omega[t])}
            assert printed == {letter: int(weight) for letter, weight in expected.items() if weight}
            after = re.search(rf"\\text\{{{t}: \}}v = {ROW}.*?gamma = (\d+)(.*)", text)
            assert numbers(after[1]) == (theta @ heard - assumed).tolist()
            assert int(after[2]) == np.linalg.det(new[t]) / np.linalg.det(H)
            assert np.array_equal(self.arrays(after[3])[0], new[t])
        assert list(constant) == list(alphas)
        if "The choice here was" in text:
            self.seen["checked"] += 1
            assert "sigma" not in text and "$W$" not in text
        else:
            self.rule(text, constant, omega, safe, theta)
        assert ("is forbidden" in text) == any(np.linalg.det(H) == 0 for H in new.values())
        if "So is every other" in text:
            self.seen["stuck"] += 1
            for other in product(range(GF.order), repeat=len(theta)):
                assert any(constant[t] + omega[t] @ GF(other) == 0 for t in omega)

    def rule(self, text, constant, omega, safe, theta):
        W = [t for t in constant if constant[t] != 1]
        if not W:
            self.seen["W is empty"] += 1
            assert "$W$ is empty" in text and not theta.any()
            return
        assert re.split(", | and ", re.search(r"\$W\$ holds (.*?)\. ", text)[1]) == W
        d = safe[W[0]]
        assert f"safe choice of {W[0]}, $d = {written(d)}$" in text
        for n, t in enumerate(W[1:], 1):
            if omega[t] @ d:
                assert f"It serves {t} too, whose slope is {omega[t] @ d}." in text
                continue
            self.seen["blend"] += 1
            line = re.search(f"The slope of {t} is 0.*", text)[0]
            assert rf"\lambda {written(d)} + {written(safe[t])}$" in line
            scale = self.least_left(line, "lambda", {u: (omega[u] @ safe[t], omega[u] @ d) for u in W[:n]})
            if scale is None:
                return
            d = scale * d + safe[t]
            assert f"$d = {written(d)}$" in line
        lines = {t: (constant[t], omega[t] @ d) for t in omega if omega[t] @ d}
        assert all(constant[t] == 1 for t in omega if t not in lines)
        sigma = self.least_left(re.search(r"Now put.*", text)[0], "sigma", lines)
        assert sigma is None or np.array_equal(theta, sigma * d)

    def least_left(self, text, letter, lines):
        found = re.findall(
            rf"For (\w+) [a-z ]+\$(?:(\d+) \+ )?(\d*)\\{letter}\$, which forbids \S+ = (\d+)", text
        )
        assert {t: (int(a or 0), int(b or 1)) for t, a, b, _ in found} == lines
        assert all(lines[t][0] + lines[t][1] * self.GF(int(root)) == 0 for t, _, _, root in found)
        left = [z for z in self.GF.elements if all(a + b * z for a, b in lines.values())]
        self.seen[f"{letter} {'left' if left else 'runs out'}"] += 1
        assert (rf"least value left is $\{letter} = {left[0]}$" if left else "No value is left") in text
        return left[0] if left else None


def written(vector):
    return f"({', '.join(map(str, vector.tolist()))})"


def test_every_number_in_the_steps_is_true():
    examples, seen = lab.examples, Counter()
    nets = [
        examples.crosstalk(),
        examples.four_layers(),
        examples.fan(),
        examples.tight(2),
        examples.tight(3),
    ]
    nets += [examples.combination(4, 2), examples.combination(3, 2, field=4)]
    nets += [examples.random(4, 3, 2, 3, field=(2, 3, 4)[seed % 3], seed=seed) for seed in range(30)]
    nets.append(examples.random(4, 3, 2, 3, seed=384))  # at one of its ports, W is empty and some H changes
    for net in filter(lab.capacity, nets):
        for options in ({}, {"rounds": 1}, {"rule": "random"}):
            Reader(built(net, **options), seen).read()
    kinds = {"quiet", "changing", "checked", "stuck", "W is empty", "blend"}
    assert set(seen) == kinds | {f"{z} {end}" for z in ("lambda", "sigma") for end in ("left", "runs out")}


def test_a_destination_in_an_earlier_layer_and_flows_given_by_hand():
    early = lab.wired([("s", "a", 2), ("a", "b"), ("a", "c"), ("b", "t"), ("c", "t")], "s", ["a", "t"])
    Reader(lab.construct(early, rule="random"), Counter()).read()
    net = lab.examples.crosstalk()
    flow = lab.Flow(net, "t2", {"b": [1], "c": [0], "t2": [0, 1]}, {"s": [0, 1], "b": [0], "c": [0]})
    build = lab.construct(net, flows=[lab.find_flow(net, "t1"), flow])
    Reader(build, Counter()).read()
    assert "Port a.0" in lab.latex(build) and "Port a.0" not in lab.latex(lab.construct(net))


@pytest.mark.parametrize("seed", range(10))
def test_the_cut_that_is_named_has_the_capacity_as_its_rank(seed):
    net = lab.examples.random(4, 3, 2, 3, seed=seed)
    source = lab.latex([net]).replace(r"\_", "_")
    side = re.split(", | and ", re.search("the cut that has (.*) on the source's side", source)[1])
    rank, t = re.search(r"The cut has rank (\d+). It separates the source from (\w+)", source).groups()
    assert t in net.destinations and t not in side
    assert lab.cut(net, side).rank == int(rank) == lab.capacity(net)


def test_a_cut_is_no_proof_of_a_rate_below_the_capacity(net):
    source = lab.latex([lab.construct(net, rate=2)])
    assert "no rate is above 3" in source and "has rate 2 instead" in source
    assert "Find a flow of rate 2" in source and "has a flow of that rate" not in source


def test_a_run_of_steps_that_change_nothing_takes_one_line():
    lines = lab.latex(lab.construct(lab.examples.fan()), document=True).splitlines()
    (line,) = (line for line in lines if line.startswith("Steps 3 to 5 change no"))
    assert all(f"{port} sends" in line for port in ("a.0", "b.0", "c.0"))


def test_a_theta_chosen_by_hand_is_checked_and_the_rules_own_are_derived(net):
    build = lab.construct(net, rule=lambda choice: (3, 0) if str(choice.port) == "b.1" else "deterministic")
    seen = Counter()
    Reader(build, seen).read()
    assert seen["checked"] == 1 and seen["sigma left"] > 0
    assert "by the deterministic rule" not in lab.latex(build, solutions=False)


def test_a_forbidden_theta_is_told_from_a_field_that_is_too_small():
    net = lab.examples.crosstalk()
    build = built(net, rule=lambda choice: (0, 1) if str(choice.port) == "b.0" else "deterministic")
    source = lab.latex(build, document=True)
    assert "The factor is 0 for t2" in source and "would be allowed" in source and "gives no code" in source


@needs_tex
def test_a_code_that_is_kept_on_an_edited_network_may_start_from_a_singular_H(tmp_path):
    net = lab.examples.crosstalk()
    kept = replace(lab.construct(net), network=net.with_link("c", "t2", [[0], [0]]))
    text = compiled(tmp_path, lab.latex(kept, document=True))
    assert "singular already" in text and "not a flow" in text and "holds t1" not in text
