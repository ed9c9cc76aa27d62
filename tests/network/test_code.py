import copy
import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import ldrn_lab as lab


@pytest.mark.parametrize("order", [2, 3, 4, 257])
@pytest.mark.parametrize("size", [1, 4096, 4097, 300_001])
def test_messages_of_any_length_arrive(order, size):
    data = np.random.default_rng(size).bytes(size)
    code = lab.construct(lab.examples.random(field=order, density=0.8, seed=1)).code
    assert dict(code.send(data)) == {"t1": data, "t2": data}


def test_packed_bits_go_through_a_faulty_code_as_single_vectors_do(net, build):
    code = build.code.on(net.with_link("a", "c", "[1 0; 0 1]"))
    rows = np.random.default_rng(0).integers(256, size=(6, 1000), dtype=np.uint8)
    got = code.send(rows.tobytes())
    for column, bit in ((0, 0), (500, 3), (999, 7)):
        for t, wanted in code.send(rows[:, column] >> bit & 1).items():
            assert (
                np.frombuffer(got[t], np.uint8).reshape(6, -1)[:, column] >> bit & 1
            ).tolist() == wanted.tolist()
    assert got["t2"] != rows.tobytes()


@pytest.mark.parametrize(("order", "size"), [(2, 4_000_000), (5, 500_000)])
def test_memory_grows_only_by_what_is_delivered(order, size):
    code = lab.construct(lab.examples.random(field=order, density=0.8, seed=1)).code

    def peak(data):
        tracemalloc.start()
        code.send(data)
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    assert peak(bytes(2 * size))[0] - peak(bytes(size))[0] < 4 * size


@pytest.mark.parametrize("twin", [copy.deepcopy, copy.copy, lambda value: pickle.loads(pickle.dumps(value))])
def test_every_result_can_be_copied_and_pickled(twin, net, build):
    step, code = build.steps[6], twin(build.code)
    assert (
        code.send("hi")["t2"] == "hi" and code.modulus == (1, 1, 1) and not code.encoders["b"].flags.writeable
    )
    assert twin(flow := lab.find_flow(net, "t1")) == flow and twin(flow.cut).rank == 3
    assert twin(build).steps[6]["t2"].H.tolist() == twin(step)["t2"].H.tolist() == twin(step["t2"]).H.tolist()
    assert twin(step.choice).forbidden_by([1, 0]) == ["t2"]
    assert dict(twin(code.send(b"x"))) == {"t1": b"x", "t2": b"x"}
    with pytest.raises(lab.StuckError) as caught:
        lab.construct(net, rounds=1)
    stuck = twin(caught.value)
    assert (str(stuck), str(stuck.port), len(stuck.partial.steps)) == (str(caught.value), "b.1", 7)
    assert dict(twin(lab.wired(nx.cycle_graph("sab"), "s", ["a", "b"])).graph_max_flow) == {"a": 2, "b": 2}
