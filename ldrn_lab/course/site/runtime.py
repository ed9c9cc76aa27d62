"""What a live site needs from other projects.

Each is downloaded once, checked against its hash, and cached.
"""

from __future__ import annotations

import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from ...files.loading import write
from ...support.errors import InputError
from ...support.progress import progress

CACHE = "LDRN_LAB_CACHE"  # the environment variable that moves the cache
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]  # that of Pyodide below


class Pin(NamedTuple):
    file: str
    sha256: str

    @property
    def name(self) -> str:
        return re.split(r"-(?=\d)", self.file)[0]

    @property
    def version(self) -> str:
        return self.file.removeprefix(self.name).removesuffix(".tgz").split("-")[1]


PYODIDE = Pin("pyodide-314.0.8.tgz", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb")
CODEMIRROR = Pin("codemirror-5.65.21.tgz", "b26d9d7ae0f42e34b44a8f7667d29a3ab0d3df88d0e79c0dad39dc03ba43f6dc")
WHEELS = (
    Pin(
        "numpy-2.6.0rc1-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
        "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    ),
    Pin("galois-0.4.12-py3-none-any.whl", "b36a2a2e5d6e9ab16a39588825272e6afdedb23598a56da412f7c904c62b62d8"),
    Pin(
        "typing_extensions-4.16.0-py3-none-any.whl",
        "481caa481374e813c1b176ada14e97f1f67a4539ce9cfeb3f350d78d6370c2e8",
    ),
    Pin("sympy-1.14.0-py3-none-any.whl", "e091cc3e99d2141a0ba2847328f5479b05d94a6635cb96148ccb3f34671bd8f5"),
    Pin("mpmath-1.3.0-py3-none-any.whl", "a0b2b9fe80bbcd81a6647ff13108738cfb482d481d826cc0e02f5b35e5c88d2c"),
    Pin("networkx-3.7-py3-none-any.whl", "e3fd2c13a7814cee3746340d8d7f8598a67f16a58bf47fb7f8793fab6efca1b0"),
)
ON_DEMAND = ("sympy", "mpmath", "networkx")  # a page fetches these only when they are imported
PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
HIGHLIGHTER = ("addon/runmode/runmode-standalone.js", "mode/python/python.js")


def runtime_files(package: bytes) -> dict[str, bytes]:
    """Pyodide, the packages and the highlighter, by their paths in the site. `package` is ours, as a zip."""
    data = {pin: _fetched(pin) for pin in progress((PYODIDE, CODEMIRROR, *WHEELS), "Downloading")}
    pyodide = {name: _member(data[PYODIDE], name) for name in (*PYODIDE_FILES, "python_stdlib.zip")}
    wheels = {pin.file: data[pin] for pin in WHEELS}
    python = pyodide | _compiled(pyodide, wheels | {"ldrn_lab.zip": package})
    return {
        # A browser refuses a script unless the server calls it one, and many servers do not know `.mjs`.
        **{f"python/{name.replace('.mjs', '.js')}": content for name, content in python.items()},
        "highlighter.js": b"\n".join(_member(data[CODEMIRROR], name) for name in HIGHLIGHTER),
        "licences/CodeMirror.txt": _member(data[CODEMIRROR], "LICENSE"),
    }


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files always give the same bytes, since a ZipInfo has a fixed date."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _compiled(pyodide: Mapping[str, bytes], archives: Mapping[str, bytes]) -> dict[str, bytes]:
    """The standard library and the packages, as bytecode.py leaves them."""
    node = shutil.which("node")
    if not node:
        raise _failed(PYODIDE, "node, which prepares it, is not on PATH", "Install Node.js")
    script = Path(__file__).with_name("web") / "compile.mjs"
    with TemporaryDirectory() as folder:
        for name, content in {**pyodide, **archives, script.name: script.read_bytes()}.items():
            Path(folder, name).write_bytes(content)
        succeeded, last_words = _run([node, script.name, *archives], folder)
        if not succeeded:
            raise _failed(PYODIDE, f"Node.js could not run it: {last_words}", "Install Node.js 20 or newer")
        return {path.name: path.read_bytes() for path in Path(folder, "compiled").iterdir()}


def _run(command: list[str], folder: str) -> tuple[bool, str]:
    """Whether a program succeeds, and the end of its error output."""
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    return run.returncode == 0, " ".join(run.stderr.split())[-300:]


def cache_folder() -> Path:
    usual = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ldrn-lab")
    return Path(os.environ.get(CACHE) or usual)


def _member(archive: bytes, name: str) -> bytes:
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        file = tar.extractfile(f"package/{name}")
        assert file
        return file.read()


def _fetched(pin: Pin) -> bytes:
    """A cached file that has been damaged is downloaded again."""
    cached = cache_folder() / pin.file
    if cached.is_file() and hashlib.sha256(data := cached.read_bytes()).hexdigest() == pin.sha256:
        return data
    data = _download(pin)
    found = hashlib.sha256(data).hexdigest()
    if found != pin.sha256:
        raise _failed(
            pin, f"its SHA-256 must be {pin.sha256}, but it is {found}", "Check your package mirror"
        )
    cached.parent.mkdir(parents=True, exist_ok=True)
    write(cached, data, overwrite=True)
    return data


def _download(pin: Pin) -> bytes:
    """npm and pip do the downloading, so the user's own mirrors and proxies apply."""
    if pin in WHEELS:
        command = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary", ":all:", *PLATFORM]
        command += ["--disable-pip-version-check", f"{pin.name}=={pin.version}"]
    else:
        npm = shutil.which("npm")
        if not npm:
            raise _failed(pin, "npm is not on PATH", "Install Node.js, which comes with npm")
        command = [npm, "pack", "--ignore-scripts", "--loglevel=error", f"{pin.name}@{pin.version}"]
    with TemporaryDirectory() as folder:
        succeeded, last_words = _run(command, folder)
        if not (succeeded and Path(folder, pin.file).is_file()):
            raise _failed(pin, f"the download said: {last_words}", "Check the network")
        return Path(folder, pin.file).read_bytes()


def _failed(pin: Pin, reason: str, remedy: str) -> InputError:
    return InputError(
        f"A live site needs {pin.file}, but {reason}. {remedy}, and run the command again, or leave out "
        "--live. The site was not changed."
    )
