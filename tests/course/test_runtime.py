"""The parts of a live site that need no browser: its downloads, and its links."""

import base64
import json
import zlib

import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main
from ldrn_lab.course.site import runtime
from ldrn_lab.widgets.links import from_link, link_to
from ldrn_lab.widgets.session import Bench

from ..widgets.acting import do

# Pinned: readers put links on slides, so this one must always open.
RELEASED_LINK = (
    "link1.eNrtUstygzAM_Bef3WnM9MSvZDgYEI0nfnRsM03K8O-VjCFAkvbQa4eLkFarlbwDsxA_nT-zcmCd80ZGVjLdevuSC6-Ccd"
    "Yp0C0rC860vIIPrDweB2alAUQHBMQLVseK37ISsx6zYiqKkS-lOpeK-1Kz71pTRjE3rjpisSSrCvUpeyZ5uI13ZlbnsiBcz6sLqR"
    "f8UFVEs4fVdzB-PHDxGNzswFuYnGFJ-ApHlE-QxQZJw7ec9RPOn5C_cTZPkLNOPGsLISoro3KWrjtNRzjSMONaeojOA3wBPUav6b"
    "-FCN4oq7CTJgQAtNAB6zJi3fZaY-x624b5L54gSuLHiSHCR4J3rukXhIEQ5DvRn0Brh7RNmr43L2WTc__t_W_vv9k7XE3tNKbfbn"
    "Ytkut7Tcaku-BlOANLriP3DCzk69I3XXiJUpyjdHmO99m-BcftaJWMmPtTpbl7N1R_G4zKH0wWu8mTmirtmOFiBaJILI1pvzRqHL"
    "8BjSvQ3w"
)


@pytest.mark.parametrize(
    ("npm", "words"),
    [
        (None, "npm is not on PATH. Install Node.js"),
        ("exit 1", "Check the network"),
        (f"echo x >{runtime.PYODIDE.file}", "SHA-256"),
    ],
)
def test_a_failed_download_leaves_the_site_as_it_was(tmp_path, monkeypatch, capsys, npm, words):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("old")
    if npm:
        (tmp_path / "npm").write_text(f"#!/bin/sh\n{npm}\n")
        (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv(runtime.CACHE, str(tmp_path / "cache"))
    assert main(["export", str(tmp_path / "site"), "--live"]) == 2
    assert words in capsys.readouterr().err
    assert [path.read_text() for path in (tmp_path / "site").iterdir()] == ["old"]
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize(
    "acts",
    [
        [("goto", 3)],
        [("mode", "choose"), ("theta", 1, 0)],
        [("mode", "choose"), ("theta", 3, 0), ("mode", "freeze"), ("entry", 2, 0, 0)],
    ],
)
def test_a_link_opens_the_same_picture(acts):
    bench = lab.workbench()
    for act in acts:
        do(bench, *act)
    panel = lab.workbench(lab.examples.fan()).panel
    panel.open_link(link_to(bench.panel.state))
    assert (panel.network, panel.step, panel.state.mode) == (
        bench.network,
        bench.step,
        bench.panel.state.mode,
    )
    assert [list(theta) for theta in panel.construction.thetas] == [
        list(theta) for theta in bench.construction.thetas
    ]


def test_a_released_link_opens():
    state = from_link(RELEASED_LINK)
    assert state.network == lab.examples.crosstalk() and state.saved.failures() == []


def linked(data):
    return "link1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


def test_a_bad_link_gets_a_clear_message():
    good = json.loads(zlib.decompress(base64.urlsafe_b64decode(RELEASED_LINK[6:] + "==")))
    links = [
        "",
        "link2.AA",
        RELEASED_LINK[:-9],
        "link1.é",
        "link1." + "A" * 20_000,
        linked(b" " * 10**6),
        linked(b"[" * 10**5),
    ]
    for key in ("network", "mode", "rule", "seed", "rate", "rounds", "thetas", "step", "code", "frozen"):
        links += [linked(json.dumps(good | {key: bad}).encode()) for bad in ("<b>", -1, [[1]])]
    for link in links:
        with pytest.raises(lab.InputError, match="This link cannot be opened"):
            from_link(link)
    with pytest.raises(lab.InputError, match="too large for a link"):
        link_to(Bench(network=lab.wired([("s", "t", 600)], "s", ["t"])))
