import os

import pytest

import ldrn_lab as lab
from tools import browser


@pytest.fixture(scope="session")
def net():
    return lab.examples.four_layers()


@pytest.fixture(scope="session")
def build(net):
    return lab.construct(net)


@pytest.fixture(scope="session")
def chromium():
    if not browser.CHROMIUM:
        (pytest.fail if os.environ.get("LDRN_LAB_NO_SKIPS") else pytest.skip)("Chromium is not on PATH.")
