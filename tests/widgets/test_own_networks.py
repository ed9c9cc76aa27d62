"""The networks that a reader draws or loads follow them to every widget, and to the next day."""

import os
import re
import subprocess
import sys
from html import unescape

import pytest

import ldrn_lab as lab
from ldrn_lab.course.running import run
from ldrn_lab.files.documents import dumps
from tools.browser import write_notebook

from .acting import do, offered, said
from .test_editor import port, rename, upload

WITH_MENU = [
    "workbench",
    "cuts",
    "pick_flow",
    "flow_search",
    "probability",
    "deterministic",
    "rounds",
    "rivals",
]


def mine(widget):
    (names,) = [options for act, options in offered(widget) if act == ["example"]]
    return [name for name in names if name.startswith("mine: ")]


def drawn():
    """A workbench on which one wire has been drawn."""
    bench = lab.workbench()
    do(bench, "example", value="draw a new one…")
    port(bench, "tx", "s")
    port(bench, "rx", "t1")
    return bench


def test_a_drawing_is_one_file_that_follows_the_editor(own_folder):
    earlier = lab.widgets.cuts()
    bench = drawn()
    assert "kept in the Network menu, as “mine: drawing 1”" in said(bench)
    do(bench, "add_layer", 1)
    rename(bench, "a", "Zoë")
    do(bench, "add_node", 2)
    do(bench, "undo")
    net = bench.network
    assert [lab.load_network(path) for path in own_folder.iterdir()] == [net]
    earlier._on_message(earlier, {"back": True}, [])
    for widget in (earlier, *(getattr(lab.widgets, name)() for name in WITH_MENU)):
        assert mine(widget) == ["mine: drawing 1"]
        do(widget, "example", value="mine: drawing 1")
        assert widget.network == net


def test_a_drawing_that_comes_out_as_an_example_is_kept_whole(own_folder):
    bench = lab.workbench(lab.examples.tight(2).with_link("b", "t2", [[1], [0]]))
    do(bench, "edit")
    do(bench, "entry", 2, 2, 1)
    do(bench, "entry", 2, 3, 1)
    assert [lab.load_network(path) for path in own_folder.iterdir()] == [lab.examples.tight(2)]
    assert "selected>mine: drawing 1<" in bench._html


def test_another_process_finds_it_beside_the_notebook(own_folder):
    drawn()
    environment = {name: value for name, value in os.environ.items() if name != "LDRN_LAB_NETWORKS"}
    script = "import ldrn_lab as lab; print('mine: drawing 1' in lab.widgets.rounds()._html)"
    assert (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=own_folder.parent, env=environment
        ).strip()
        == b"True"
    )


def test_experiments_and_other_drawings_never_replace_one(own_folder):
    first = drawn()
    net = first.network
    do(first, "edit")
    do(first, "field", value=3)
    do(first, "entry", 1, 0, 0)
    second = lab.workbench()
    do(second, "example", value="mine: drawing 1")
    do(second, "edit")
    do(second, "add_layer", 1)
    assert lab.load_network(own_folder / "drawing 1.json") == net
    assert lab.load_network(own_folder / "drawing 2.json") == second.network
    lab.save(lab.examples.tight(4), own_folder / "drawing 2.json", overwrite=True)  # as another tab might
    do(second, "add_node", 2)
    assert lab.load_network(own_folder / "drawing 2.json") == lab.examples.tight(4)
    assert "mine: drawing 4" in do(first, "own", True)
    assert lab.load_network(own_folder / "drawing 4.json") == first.network


def test_a_loaded_file_is_kept_once_under_its_name_and_can_be_removed(own_folder):
    bench = lab.workbench()
    do(bench, "edit")
    for q in (4, 4, 5):
        upload(bench, "../<my> net.json", dumps(lab.examples.tight(q)).encode())
    assert mine(bench) == ["mine: my net", "mine: my net 2"]
    assert "no longer in the Network menu" in do(bench, "own", False)
    assert [path.name for path in own_folder.iterdir()] == ["my net.json"]


def test_a_damaged_file_or_a_folder_that_cannot_be_made_gets_a_message(own_folder, net):
    own_folder.write_text("not a folder")
    assert "The Network menu could not be changed" in said(drawn())
    own_folder.unlink()
    own_folder.mkdir()
    (own_folder / "half.json").write_text('{"format": "ldrn-network/1"')
    bench = lab.workbench()
    assert "half.json" in do(bench, "example", value="mine: half") and bench.network == net
    (own_folder / "half.json").unlink()
    assert "unknown network 'half'" in do(bench, "example", value="mine: half")


def test_looking_and_clicking_on_G_leave_no_file(own_folder):
    for name in WITH_MENU[:-1]:
        do(getattr(lab.widgets, name)(), "entry", 1, 0, 0)
    assert not own_folder.exists()


def test_an_export_neither_shows_nor_makes_any(own_folder, tmp_path):
    drawn()
    cell = "import ldrn_lab as lab\nprint('mine:' in lab.widgets.rounds()._html)\nlab.widgets.flow_search()"
    write_notebook(tmp_path / "mine.ipynb", [cell])
    assert run(tmp_path / "mine.ipynb", "site").cells[0].outputs[0].text == "False\n"
    assert len(list(own_folder.iterdir())) == 1


@pytest.mark.parametrize(
    "net", [lab.examples.butterfly(4), lab.wired([("s", "</textarea>'\\")], "s", ["</textarea>'\\"])]
)
def test_the_network_as_python_makes_the_same_network(net):
    widget, names = lab.widgets.cuts(net), {}
    do(widget, "python")
    exec(unescape(re.search("(?s)<textarea[^>]*>(.*?)</textarea>", widget._html)[1]), names)
    assert names["net"] == net
    do(widget, "python")
    assert "<textarea" not in widget._html
