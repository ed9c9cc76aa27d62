import os
import shutil

import pytest

import ldrn_lab as lab
from tools import browser, firefox


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the tests that are marked slow")


def pytest_report_header(config):
    if not config.getoption("--all"):
        return "The slow tests are left out. Add --all to run them too."


@pytest.hookimpl(tryfirst=True)  # before xdist reads the groups
def pytest_collection_modifyitems(config, items):
    """Leave out the slow tests. Keep each file's tests on one worker, where they share their fixtures."""
    if not config.getoption("--all"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Where the networks that a test draws or loads are kept. It does not exist until there is one."""
    monkeypatch.setenv("LDRN_LAB_NETWORKS", str(folder := tmp_path / "my-networks"))
    return folder


@pytest.fixture(scope="session")
def net():
    return lab.examples.four_layers()


@pytest.fixture(scope="session")
def build(net):
    return lab.construct(net)


def require(found, name):
    """Skip a test that needs a missing program, or fail it where no skips are allowed."""
    if not found:
        (pytest.fail if os.environ.get("LDRN_LAB_NO_SKIPS") else pytest.skip)(f"{name} is not on PATH.")


@pytest.fixture(scope="session")
def chromium():
    require(browser.CHROMIUM, "Chromium")


@pytest.fixture(scope="session")
def has_firefox():
    require(firefox.FIREFOX, "Firefox")


@pytest.fixture(scope="session")
def pdftotext():
    require(shutil.which("pdftotext"), "pdftotext")


@pytest.fixture(scope="session")
def pdflatex():
    require(shutil.which("pdflatex"), "pdflatex")
