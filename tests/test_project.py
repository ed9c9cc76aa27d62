"""The set-up files, the docs and the package's shape agree with each other."""

import re
import subprocess
import sys
import tomllib
import types
from importlib.metadata import packages_distributions
from pathlib import Path

import grimp
import networkx as nx
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import ldrn_lab as lab
import start
from tools import size

from .oracles import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PYTHON = start.PYTHON.relative_to(start.ROOT)
NEEDED = [Requirement(line) for line in PROJECT["dependencies"]]


def test_the_conda_environment_agrees_with_pyproject():
    python, pip, *conda, extra = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert (pip, extra["pip"][-1]) == ("pip", ".")
    # repo2docker reads only this form, and otherwise falls back to a Python that is too old.
    assert re.fullmatch(r"python=(3\.\d+)", python)[1] in SpecifierSet(PROJECT["requires-python"])
    assert {Requirement(line) for line in conda + extra["pip"][:-1]} == {r for r in NEEDED if not r.marker}


def test_the_lock_file_pins_what_pyproject_asks_for():
    pins = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    assert not any(pin.url for pin in pins)
    for wanted in NEEDED + [
        Requirement(line) for lines in PROJECT["optional-dependencies"].values() for line in lines
    ]:
        same = [pin for pin in pins if pin.name == canonicalize_name(wanted.name)]
        if wanted.marker:
            machines = [{"sys_platform": "darwin", "platform_machine": name} for name in ("x86_64", "arm64")]
            machine = next(filter(wanted.marker.evaluate, machines))
            same = [pin for pin in same if not pin.marker or pin.marker.evaluate(machine)]
        versions = [next(iter(pin.specifier)).version for pin in same]
        assert versions and all(version in wanted.specifier for version in versions)


@pytest.mark.parametrize(
    ("package", "extra"),
    [("ldrn_lab", "grading"), ("tests", "test"), ("tools", "test"), ("benchmarks", "test")],
)
def test_every_package_that_is_imported_is_declared(package, extra):
    wanted = [*NEEDED, *map(Requirement, PROJECT["optional-dependencies"][extra])]
    declared = {canonicalize_name(each.name) for each in wanted}
    found = grimp.build_graph(package, include_external_packages=True, cache_dir=None)
    ours = {"ldrn_lab", "tests", "tools", "benchmarks", "start", "sage"}  # Sage is timed only if it is there
    imported = {name.split(".")[0] for name in found.modules} - sys.stdlib_module_names - ours
    owners = packages_distributions()
    assert imported and not {name for name in imported if canonicalize_name(owners[name][0]) not in declared}


@pytest.fixture(params=["plain", "Zoë 课程"])
def installs(tmp_path, monkeypatch, request):
    """Set up a pretend checkout for a command, and give the words that pip was sent."""
    (root := tmp_path / request.param / "ldrn_lab").mkdir(parents=True)
    for name in ("requirements.lock", "ldrn_lab/cli.py"):
        (root.parent / name).write_text("1")
    (root.parent / "pyproject.toml").write_bytes((ROOT / "pyproject.toml").read_bytes())
    for name, path in {"ROOT": "", "HOME": ".venv", "PYTHON": PYTHON, "STAMP": "installed"}.items():
        monkeypatch.setattr(start, name, root.parent / path)
    monkeypatch.setattr(start.venv.EnvBuilder, "_setup_pip", lambda *_: None)

    def install(command="", interrupt=None):
        words = set()

        def pip(arguments, **_):
            if interrupt in arguments:
                raise KeyboardInterrupt
            words.update(word.split(">")[0] for word in arguments)

        monkeypatch.setattr(start.subprocess, "run", pip)
        start.set_up(command)
        return words

    return install


def test_start_installs_once_and_mends_itself(installs):
    assert "--ignore-installed" in installs() and not installs()
    (start.ROOT / "requirements.lock").write_text("2")
    assert installs() & {"galois", "--ignore-installed"} == {"galois"}
    (start.ROOT / "requirements.lock").write_text("3")
    with pytest.raises(KeyboardInterrupt):
        installs(interrupt="-c")
    assert "--ignore-installed" in installs() and not installs()


@pytest.mark.skipif(sys.platform == "win32", reason="There .venv has no links.")
@pytest.mark.parametrize("fate", ["still there", "removed", "upgraded in place"])
def test_start_moves_to_the_python_that_runs_it_and_deletes_no_work(installs, tmp_path, fate):
    installs("labs")
    (work := start.HOME / "bin/python-notes.txt").write_text("mine")
    settings = start.HOME / "pyvenv.cfg"
    if fate == "upgraded in place":
        settings.write_text(re.sub(r"(?m)^version = .*", "version = 3.9.1", settings.read_text()))
    else:
        settings.write_text(re.sub(r"(?m)^home = .*", f"home = {tmp_path}", settings.read_text()))
        for link in filter(Path.is_symlink, list(start.PYTHON.parent.iterdir())):
            link.unlink()
            link.symlink_to(tmp_path / "other-python")
    if fate == "still there":
        (tmp_path / "other-python").touch()
    assert installs() >= {"--ignore-installed", "nbgrader", "."} and not installs()
    assert start.PYTHON.samefile(sys.executable) and work.read_text() == "mine"


def test_a_student_gets_no_tools_and_a_copy_that_follows_the_source(installs):
    tools = {"playwright", "mypy", "nbgrader", "-e"}
    assert not installs() & tools
    (start.ROOT / "ldrn_lab/cli.py").write_text("2")
    with pytest.raises(KeyboardInterrupt):
        installs(interrupt=".")
    assert installs() & {".", "galois", "-e"} == {"."}
    assert installs("labs") & tools == {"nbgrader"}
    assert tools - installs("test") == (set() if str(start.ROOT).isascii() else {"-e"})
    assert not installs() and not installs("test")


def test_slow_tests_run_only_when_all_are_asked_for():
    def collected(*options):
        command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "tests/widgets/test_browser.py"]
        return set(re.findall(r"::(\w+)", subprocess.check_output([*command, *options], cwd=ROOT, text=True)))

    quick = collected()
    slow = collected("--all", "-m", "slow")
    assert "test_the_tour" in quick and "test_each_widget_answers" in slow
    assert quick.isdisjoint(slow) and quick | slow == collected("--all")


def test_a_clone_with_autocrlf_has_the_same_figures(tmp_path):
    (tmp_path / ".gitattributes").write_bytes((ROOT / ".gitattributes").read_bytes())
    (figure := tmp_path / "flow.svg").write_bytes(b"<svg/>\n")
    git = ["git", "-C", tmp_path, "-c", "core.autocrlf=true"]
    for step in (["init", "-q"], ["add", "."]):
        subprocess.run(git + step, check=True)
    figure.unlink()
    subprocess.run([*git, "checkout-index", "-a"], check=True)
    assert figure.read_bytes() == b"<svg/>\n"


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
        for link, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
            target = path.parent / link if link else path
            assert target.exists(), f"{path.name}: {link}"
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in anchors, f"{path.name}: {link}#{anchor}"


def test_the_docs_are_honest_about_the_size():
    sizes, readme = size.sizes(), (ROOT / "README.md").read_text("utf-8")
    table = (ROOT / "docs/architecture.md").read_text("utf-8")
    claims = [(table, rf"\| {name} \|.*\| ([\d,]+) \|", count) for name, count in sizes.items()]
    claims += [
        (readme, r"paper in about (\d+) lines", size.lines_of_code(size.PACKAGE / "textbook.py")),
        (readme, r"takes about ([\d,]+)", sizes["The paper"]),
        (readme, r"The other ([\d,]+)", sizes["All"] - sizes["The paper"]),
    ]
    for text, pattern, count in claims:
        assert int(re.search(pattern, text)[1].replace(",", "")) == pytest.approx(count, rel=0.03), pattern


def test_no_modules_import_each_other_in_a_circle():
    """Imports inside functions count, and so do those for typing."""
    found = grimp.build_graph("ldrn_lab", cache_dir=None)
    graph = nx.DiGraph((a, b) for a in found.modules for b in found.find_modules_directly_imported_by(a))
    assert len(graph) > 60 and list(nx.simple_cycles(graph)) == []


def test_the_sites_styles_use_a_widgets_class_only_on_purpose():
    """A widget sits inside a page, so a rule for a namesake of one of its parts would reach it too."""

    def selectors(*paths):
        text = re.sub(r"(?s)/\*.*?\*/", "", "".join(path.read_text("utf-8") for path in paths))
        return re.findall(r"([^{}]*)\{", text)

    def classes(selectors):
        return set(re.findall(r"\.([a-z][\w-]*)", " ".join(selectors)))

    widgets = classes(selectors(ROOT / "ldrn_lab/widgets/web/panel.css"))
    site = selectors(*(ROOT / f"ldrn_lab/course/site/web/{name}.css" for name in ("site", "cells")))
    elsewhere = classes(each for each in site if not re.search(r"\.(ldrn|sheet)\b", each))
    assert "editor" in widgets and "cell" in elsewhere
    assert widgets & elsewhere == set()
