"""A command that was killed, or that met a full disk, recovers on the next run. Each write fails in turn."""

import os
import re
from itertools import count

import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main
from ldrn_lab.course.folders import RECORD, deliver
from ldrn_lab.course.labs import layout, write_labs

from .classes import contents, cut_off
from .test_labs import LABS


@pytest.mark.parametrize("how", ["killed", "full"])
def test_a_delivery_recovers_even_if_its_files_have_changed_since(tmp_path, monkeypatch, how):
    def version(n):
        return {name: f"{name} {n}".encode() for name in ("a", "b/c", "mine")}

    for n in count():
        deliver(folder := tmp_path / str(n), version(1))
        (folder / "mine").write_text("my work")
        if not cut_off(monkeypatch, n, how, lambda: deliver(folder, version(2))):  # noqa: B023
            break
        assert deliver(folder, version(3))[0] == "Kept your mine. The new version is updated/mine."
        found = contents(folder)
        assert found.pop(RECORD) and found == version(3) | {"mine": b"my work", "updated/mine": b"mine 3"}
    assert n == 5


@pytest.mark.parametrize("how", ["killed", "full"])
def test_labs_recovers_and_its_key_is_current(tmp_path, monkeypatch, capsys, how):
    monkeypatch.setattr(layout, "NOTEBOOKS", tmp_path)  # with no labs, for speed
    (first := tmp_path / "1.csv").write_text("id,name\nada,A\n")
    (second := tmp_path / "2.csv").write_text("id,name\nada,A\nbo,B\n")
    for n in count():
        command = ["labs", str(folder := tmp_path / f"course{n}"), "--roster"]
        if not cut_off(monkeypatch, n, how, lambda: main([*command, str(first)])):  # noqa: B023
            break
        assert main([*command, str(second)]) == 0 and "Kept" not in capsys.readouterr().err
        found = contents(folder)
        assert b"<bdi>bo</bdi>" in found["key.html"] and re.fullmatch(rb"[0-9a-f]{64}\n", found["secret.txt"])
        assert not [name for name in found if name.endswith(".tmp") or name.startswith("updated")]
    assert n > 6


@pytest.mark.parametrize("left", [b"", b"0123456789abcdef0123"])
def test_a_secret_that_was_cut_short_is_never_used(tmp_path, left):
    (secret := tmp_path / "secret.txt").write_bytes(left)
    write_labs(tmp_path)
    assert len(secret.read_text()) == 65 and (os.name == "nt" or secret.stat().st_mode & 0o077 == 0)
    (tmp_path / "key.html").touch()
    secret.write_bytes(secret.read_bytes()[:30])
    with pytest.raises(lab.InputError, match="cut short.*Put it back"):
        write_labs(tmp_path)


def test_a_short_secret_that_a_course_was_made_from_stays(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("0123456789abcdef0123\n")
    write_labs(tmp_path)
    secret.write_text(secret.read_text().strip())
    assert write_labs(tmp_path) == [f"{tmp_path} is up to date."] and (tmp_path / "source" / LABS[0]).is_dir()


def test_a_record_that_cannot_be_read_counts_as_none(tmp_path):
    (tmp_path / RECORD).write_text("[" * 100_000)
    assert deliver(tmp_path, {"a": b"1"}) == [f"Wrote 1 file(s) in {tmp_path}."]


def test_a_read_only_file_is_never_replaced(tmp_path, net, capsys):
    lab.save(net, network := tmp_path / "net.json")
    lab.save(lab.construct(net, rate=1).code, code := tmp_path / "code.json")
    deliver(tmp_path, {"a": b"1"})
    before = contents(tmp_path)
    for path in (code, tmp_path / "a"):
        path.chmod(0o444)
    assert main(["solve", str(network), "-o", str(code)]) == 2 and "read-only" in capsys.readouterr().err
    with pytest.raises(lab.InputError, match="read-only"):
        lab.save(net, code, overwrite=True)
    assert "Kept your a" in deliver(tmp_path, {"a": b"2"})[0]
    assert (code.read_bytes(), (tmp_path / "a").read_bytes()) == (before["code.json"], b"1")
