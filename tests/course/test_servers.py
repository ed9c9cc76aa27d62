"""The launchers, run as a student runs them."""

import json
import os
import socket
import stat
import subprocess
import sys
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from ldrn_lab.course import servers
from ldrn_lab.support.errors import InputError
from tools import browser

fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def kernels(folder):
    """The running kernels of the servers that this test started in `folder`."""
    found = []
    for server in psutil.Process().children():
        with suppress(psutil.Error):
            if Path(server.cwd()) == folder:
                found += [each for each in server.children() if "ipykernel_launcher" in each.cmdline()]
    return found


@pytest.mark.slow
def test_launchers_started_together_each_serve_their_own_whatever_the_configuration(tmp_path):
    folders = [tmp_path / name for name in ("one", "two", "demo")]
    for folder in folders:
        (settings := folder / ".jupyter" / "_CONFIG").mkdir(parents=True)
        wrong = {"root_dir": str(settings), "preferred_dir": str(settings), "base_url": "/elsewhere/"}
        text = json.dumps(dict.fromkeys(["ServerApp", "FileContentsManager", "LabApp", "Voila"], wrong))
        for name in ("jupyter_config", "jupyter_server_config", "jupyter_lab_config", "voila"):
            (settings / f"{name}.json").write_text(text)
        (folder / "voila.json").write_text(text)
        (folder / "ldrn-lessons").mkdir()
        (folder / "ldrn-lessons" / "mine.txt").write_text(folder.name)
    launchers = [browser.served(folders[0]), browser.served(folders[1]), browser.served(folders[2], "demo")]
    with ExitStack() as stack, ThreadPoolExecutor(3) as pool:
        *labs, demo = addresses = list(pool.map(stack.enter_context, launchers))
        assert len({urlsplit(address).port for address in addresses}) == 3
        for address, name in zip(labs, ("one", "two"), strict=True):
            mine = address.replace("/lab/tree/00-tour.ipynb", "/api/contents/mine.txt")
            assert json.load(fetch(mine))["content"] == name
        assert b"<title>ldrn-lab</title>" in fetch(demo).read()


def test_a_port_that_is_taken_is_refused():
    with socket.create_server((servers.HOST, 0)) as taken, pytest.raises(InputError, match="must be free"):
        servers._listener(taken.getsockname()[1])


@pytest.mark.skipif(os.name == "nt", reason="The stand-in browser is a shell script.")
@pytest.mark.slow
def test_the_token_is_not_on_the_browsers_command_line(tmp_path):
    told, program = tmp_path / "told", tmp_path / "browser"
    program.write_text(f'#!/bin/sh\necho "$@" >"{told}.new"; mv "{told}.new" "{told}"\n')
    program.chmod(0o700)
    command, settings = [sys.executable, "-m", "ldrn_lab"], os.environ | {"BROWSER": str(program)}
    with subprocess.Popen(command, cwd=tmp_path, env=settings, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split()[1]
            for _ in range(600):
                if told.exists():
                    break
                time.sleep(0.1)
            assert address.split("token=")[1] not in told.read_text()
            page = Path(urllib.request.url2pathname(urlsplit(told.read_text().strip()).path))
            assert address in page.read_text() and stat.S_IMODE(page.parent.stat().st_mode) == 0o700
        finally:
            server.terminate()
    assert not page.exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "chosen", "expected"),
    [
        (["open", "class"], None, "class/my-networks"),
        (["demo"], None, "ldrn-lessons/my-networks"),
        (["demo"], "elsewhere", "elsewhere"),
    ],
)
def test_kernels_are_told_where_the_readers_networks_are(tmp_path, monkeypatch, arguments, chosen, expected):
    monkeypatch.delenv("LDRN_LAB_NETWORKS", raising=False)
    if chosen:
        monkeypatch.setenv("LDRN_LAB_NETWORKS", str(tmp_path / chosen))
    with browser.served(tmp_path, *arguments) as address:
        if arguments == ["demo"]:
            fetch(address).read()
        else:
            fetch(address.replace("/lab/tree/00-tour.ipynb", "/api/kernels"), b"{}").read()
        (kernel,) = kernels(tmp_path)
        assert kernel.environ()["LDRN_LAB_NETWORKS"] == str(tmp_path / expected)
    assert not (tmp_path / expected).exists()


def wait_for_kernels(folder, count, page):
    for _ in range(browser.TIMEOUT // 200):
        if len(kernels(folder)) == count:
            return
        page.wait_for_timeout(200)
    pytest.fail(f"There are {len(kernels(folder))} kernels, and not {count}.")


def step_forward(page, step):
    with browser.answered(page.locator(".ldrn")):
        page.keyboard.press("ArrowRight")
    expect(page.locator(".ldrn")).to_contain_text(f"Step {step} of")


@pytest.mark.slow
@pytest.mark.usefixtures("chromium")
def test_the_demo_keeps_one_kernel_for_each_open_page(tmp_path, capfd):
    with browser.served(tmp_path, "demo") as address, browser.opened() as (blank, _):
        window = blank.context.browser.new_context()
        page, other = window.new_page(), window.new_page()
        page.goto(address, timeout=browser.TIMEOUT)
        browser.click(page.get_by_role("button", name="Step 1, port"))
        expect(page.locator(".ldrn")).to_contain_text("Step 1 of")
        for step in (2, 3, 4):
            page.reload(timeout=browser.TIMEOUT)
            expect(page.locator(".ldrn")).to_contain_text(f"Step {step - 1} of")
            step_forward(page, step)
        wait_for_kernels(tmp_path, 1, page)
        assert "403" not in capfd.readouterr().err

        other.goto(address, timeout=browser.TIMEOUT)
        expect(other.locator(".ldrn")).to_contain_text("Step 4 of")
        fetch(address).read()  # like a page that is left before its scripts have run
        assert len(kernels(tmp_path)) == 3
        wait_for_kernels(tmp_path, 2, page)  # by now the open pages have been idle for longer still
        step_forward(page, 5)
        step_forward(other, 5)

        home = address.split("?")[0]
        assert "/login" in fetch(home).url
        with pytest.raises(HTTPError, match="403"):
            fetch(f"{home}voila/api/shutdown/any", b"")
        assert len(kernels(tmp_path)) == 2
