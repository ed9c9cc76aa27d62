from urllib.parse import urlsplit

import pytest

from ldrn_lab.cli import main
from tools import browser


@pytest.fixture(scope="session")
def site(chromium, tmp_path_factory):
    """The exported course. Files that use it join the xdist group "site", to export it once.

    It is live when it is served. Opened from its files, it is what an export without --live gives.
    """
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", str(folder), "--live"]) == 0
    return folder


@pytest.fixture(scope="session")
def address(site):
    with browser.hosted(site) as address:
        yield address


@pytest.fixture
def page(address):
    """A tab of a new browser. No tab may raise an error, or ask another host for anything."""
    with browser.opened() as (first, faults):
        tabs = first.context.browser.new_context(viewport=first.viewport_size)
        tabs.set_default_timeout(browser.TIMEOUT)
        tabs.on("weberror", lambda error: faults.append(str(error.error)))
        tabs.on("request", lambda r: urlsplit(r.url).hostname in (None, "127.0.0.1") or faults.append(r.url))
        yield tabs.new_page()
        assert faults == []
