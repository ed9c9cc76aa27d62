"""Results that were pickled by a release still open, and still work.

To record a release, run this file with that release's package on the path, and give it the file to write.
"""

import gzip
import pickle
import sys
from pathlib import Path

import pytest

import ldrn_lab as lab

STORED = sorted(Path(__file__).with_name("data").glob("results-*.pickle.gz"))


def mesh():
    return lab.wireless([("s", "r", 4), ("r", "t", 3), ("s", "t", 1)], "s", ["t"], mesh=True)


def stuck():
    with pytest.raises(lab.StuckError) as caught:
        lab.construct(lab.examples.tight(2), rounds=1)
    return caught.value


def running():
    return lab.construct(lab.examples.four_layers())


def of_update(update):
    return update.case, update.columns, update.H.tolist(), update.gamma.tolist(), int(update.factor)


def of_choice(choice):
    return choice.port, choice.matched, choice.w.tolist(), choice.forbidden_by([0] * len(choice.heard))


def of_construction(build):
    dets = build.determinants("t1").tolist()
    return build.rate, build.draws, dets, of_update(build.steps[6]["t1"]), dict(build.code.send("hi"))


def of_flow(flow):
    return flow.rate, flow.violations(), flow.cut.rank, len(flow.paths), lab.forward(flow).ranks()


# For each kind of result: how to make one, and what a user could then read from it.
KINDS = {
    "network": (lab.examples.four_layers, lambda net: (lab.capacity(net), net.transfer(2).tolist())),
    "wired": (lab.examples.butterfly, lambda net: (lab.construct(net).rate, net.graph_max_flow)),
    "flow": (lambda: lab.find_flow(lab.examples.reroute("back"), "t"), of_flow),
    "cut": (lambda: lab.cut(lab.examples.four_layers(), ["s", "a"]), lambda cut: (cut.nodes, cut.ranks)),
    "construction": (running, of_construction),
    "step": (lambda: running().steps[6], lambda step: (of_update(step["t2"]), of_choice(step.choice))),
    "update": (lambda: running().steps[6]["t1"], of_update),
    "choice": (lambda: running().steps[6].choice, of_choice),
    "code": (lambda: running().code, lambda code: (dict(code.send(b"hi")), code.ranks(), code.failures())),
    "delivery": (lambda: running().code.send("hi"), dict),
    "stuck": (stuck, lambda error: (error.port, len(error.partial.steps))),
    "mesh": (mesh, lambda mesh: (lab.capacity(mesh), lab.capacity(mesh.unfold(4)))),
    "mesh cut": (lambda: lab.cut(mesh(), ["s"]), lambda cut: cut.rank),
    "stream": (lambda: lab.stream(mesh()), lambda stream: (dict(stream.send("hi")), dict(stream.delays))),
    "estimate": (lambda: lab.probability.simulate(running().steps[6].choice), lambda e: e.interval),
    "rival": (lambda: lab.rivals.forwarding(lab.examples.crosstalk()), lambda found: found.code.ranks()),
    "verdict": (lambda: lab.check("solve-gf4", 3), lambda verdict: (bool(verdict), verdict.message)),
    "problem": (lambda: lab.practice("pivot-by-hand", 1), lambda problem: (problem.seed, problem.answer)),
    "picture": (lambda: lab.draw(lab.examples.fan()), lambda picture: picture.encoded("svg")[:4]),
}


def record(path):
    """Each result is pickled when new, and again after use, when it also holds what it has worked out."""
    kept = {}
    for kind, (make, read) in KINDS.items():
        try:
            value = make()
            new = pickle.dumps(value)
            read(value)
            lab.draw(value) if hasattr(value, "_repr_mimebundle_") and kind != "verdict" else None
            kept[kind] = [new, pickle.dumps(value)]
        except (AttributeError, TypeError, pickle.PicklingError) as error:
            print(f"This release has no {kind} that can be pickled: {error}")
    Path(path).write_bytes(gzip.compress(pickle.dumps(kept), mtime=0))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_a_released_pickle_reads_as_a_new_result_does(path):
    for kind, pickles in pickle.loads(gzip.decompress(path.read_bytes())).items():
        make, read = KINDS[kind]
        fresh = make()
        for old in map(pickle.loads, pickles):
            assert type(old) is type(fresh), kind
            assert read(old) == read(fresh), kind
            if hasattr(old, "_repr_mimebundle_"):
                assert old._repr_mimebundle_().keys() == fresh._repr_mimebundle_().keys(), kind


def test_every_release_is_recorded():
    assert len(STORED) >= 2


if __name__ == "__main__":
    record(sys.argv[1])
