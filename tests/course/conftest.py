import pytest

from ldrn_lab.cli import main


@pytest.fixture(scope="session")
def site(chromium, tmp_path_factory):
    """The exported course. Files that use it join the xdist group "site", to export it once.

    It is live when it is served. Opened from its files, it is what an export without --live gives.
    """
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", str(folder), "--live"]) == 0
    return folder
