"""The set-up files, the docs and the package's shape agree with each other."""

import re
import subprocess
import sys
import tomllib
import types

import grimp
import networkx as nx
import pytest
import yaml
from packaging.requirements import Requirement

import ldrn_lab as lab
import start

from .oracles import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
NEEDED = [Requirement(line) for line in PROJECT["dependencies"]]


def test_the_conda_environment_agrees_with_pyproject():
    python, pip, *conda, extra = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert (python, pip, extra["pip"][-1]) == (f"python{PROJECT['requires-python']}", "pip", "-e .")
    assert {Requirement(line) for line in conda + extra["pip"][:-1]} == set(NEEDED)


def test_the_lock_file_pins_what_pyproject_asks_for():
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    assert not any(pin.url for pin in pins)
    for wanted in NEEDED + [
        Requirement(line) for lines in PROJECT["optional-dependencies"].values() for line in lines
    ]:
        versions = [next(iter(pin.specifier)).version for pin in pins if pin.name == wanted.name]
        assert versions and all(version in wanted.specifier for version in versions)


def test_start_installs_once_and_mends_itself(tmp_path, monkeypatch):
    for name in ("requirements.lock", "pyproject.toml", "python"):
        (tmp_path / name).write_text("1")
    for name, path in {"ROOT": "", "HOME": ".venv", "PYTHON": "python", "STAMP": "installed"}.items():
        monkeypatch.setattr(start, name, tmp_path / path)
    monkeypatch.setattr(start.venv, "create", lambda *_, **__: None)

    def installs(interrupt=False):
        calls = []

        def pip(command, **_):
            if interrupt:
                raise KeyboardInterrupt
            calls.append("afresh" if "--ignore-installed" in command else "update")

        monkeypatch.setattr(start.subprocess, "run", pip)
        start.set_up()
        return set(calls)

    assert [installs(), installs()] == [{"afresh"}, set()]
    (tmp_path / "requirements.lock").write_text("2")
    assert installs() == {"update"}
    (tmp_path / "requirements.lock").write_text("3")
    with pytest.raises(KeyboardInterrupt):
        installs(interrupt=True)
    assert [installs(), installs()] == [{"afresh"}, set()]


def test_the_mathematics_loads_no_drawing_code():
    script = (
        "import sys, ldrn_lab as lab; lab.construct(lab.examples.tight()).code.send('x'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "ipywidgets", "sympy", "ldrn_lab.views"} & set(loaded)


def test_the_reference_has_every_public_name():
    text = (ROOT / "docs/reference.md").read_text("utf-8")
    values = {name: getattr(lab, name) for name in lab.__all__}
    inner = [
        name for value in values.values() if isinstance(value, types.ModuleType) for name in value.__all__
    ]
    assert [name for name in [*values, *inner] if not re.search(rf"`[\w.]*\b{name}\b", text)] == []


def test_links_in_the_docs_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for link in re.findall(r"\]\((?!https:)([^)#]+)", path.read_text("utf-8")):
            assert (path.parent / link).exists(), f"{path.name}: {link}"


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions count, and so do those for typing."""
    found = grimp.build_graph("ldrn_lab", cache_dir=None)
    graph = nx.DiGraph((a, b) for a in found.modules for b in found.find_modules_directly_imported_by(a))
    assert len(graph) > 60 and list(nx.simple_cycles(graph)) == []
