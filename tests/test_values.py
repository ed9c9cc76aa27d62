"""Results behave as values: equal ones compare equal, and no array that one hands out can change it."""

import copy
import pickle
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pytest

import ldrn_lab as lab


def results(seed=0, entry=1):
    net = lab.examples.four_layers().with_link("a", "c", [[entry, 0], [0, 1]])
    build = lab.construct(net, rule="random", seed=seed)
    mesh = lab.wired([("s", "a"), ("a", "t", 1 + entry), ("s", "t")], "s", ["t"], field=5, mesh=True)
    step = build.steps[6]
    return {
        **{"network": net, "cut": lab.cut(net, ["s"]), "flow": build.flows["t1"], "construction": build},
        **{"step": step, "update": step["t1"], "choice": step.choice, "code": build.code, "mesh": mesh},
        "stream": lab.stream(mesh, rule="random", seed=seed),
        "delivery": build.code.send([1, 0, 1, 1, 0, entry]),
    }


KINDS = list(results())


@pytest.mark.parametrize("kind", KINDS)
def test_equal_results_compare_equal(kind):
    one, again, other = results()[kind], results()[kind], results(seed=1, entry=0)[kind]
    for twin in (again, pickle.loads(pickle.dumps(one)), copy.deepcopy(one)):
        assert twin == one and not twin != one  # noqa: SIM202
        assert kind == "delivery" or len({one, twin}) == 1
    assert one != other and one != 3


def test_what_counts_as_equal(net, tmp_path):
    flow, build = lab.find_flow(net, "t1"), lab.construct(net)
    assert lab.Flow(net, "t1", flow.receive, flow.transmit) == flow
    assert [build.steps.index(step) for step in lab.construct(net).steps] == list(range(len(build.steps)))
    assert build.code.send("hi") == {"t1": "hi", "t2": "hi"} != build.code.send("ho")
    lab.save(build.code, tmp_path / "code.json")
    assert lab.load_code(tmp_path / "code.json") == build.code
    assert lab.Code(net, 1, 1, {}) == lab.Code(net, 1, 1, {"a": np.zeros((2, 2), int)})


def arrays_in(value):
    if isinstance(value, np.ndarray):
        yield value
    elif isinstance(value, tuple | list):
        for part in value:
            yield from arrays_in(part)
    elif isinstance(value, Mapping):
        yield from arrays_in(list(value.values()))


def handed_out(result):
    names = [name for name in dir(result) if name[0] != "_" and name not in ("working",)]
    return list(arrays_in([result, *(getattr(result, name) for name in names)]))


@pytest.mark.parametrize("kind", sorted(set(KINDS) - {"cut", "flow"}))
@pytest.mark.parametrize("through", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_no_array_changes_its_result(kind, through):
    result = through(results()[kind])
    before = [array.tolist() for array in handed_out(result)]
    for array in handed_out(result):
        with suppress(ValueError):
            array[...] = np.where(np.asarray(array), 0, 1)
    assert before and [array.tolist() for array in handed_out(result)] == before


def test_a_users_copy_can_still_be_worked_on(net):
    build = lab.construct(net)
    A = build.steps[6]["t1"].A
    A[0] = 0
    assert not A[0].any()
    with pytest.raises(ValueError, match="read-only"):
        build.thetas[0][:] = 0
