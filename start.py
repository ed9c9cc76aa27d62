"""Set up .venv if need be, then run ldrn-lab with the given arguments. `test` runs the tests instead."""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = HOME / "installed"


def set_up() -> None:
    """Install, unless the stamp says that these very files were installed here to the end."""
    files = b"".join((ROOT / name).read_bytes() for name in ("requirements.lock", "pyproject.toml"))
    wanted = hashlib.sha256(files + os.fsencode(ROOT)).hexdigest()
    finished = PYTHON.exists() and STAMP.exists()
    if finished and STAMP.read_text() == wanted:
        return
    print("Installing into .venv. This takes a few minutes, once.", file=sys.stderr)
    STAMP.unlink(missing_ok=True)
    if not finished:
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    # pip trusts a half-written package, so after an interruption everything is written again.
    pip = [str(PYTHON), "-m", "pip", "install", "--no-deps", *([] if finished else ["--ignore-installed"])]
    for what in (["-r", "requirements.lock"], ["-e", "."]):
        subprocess.run(pip + what, cwd=ROOT, stdout=sys.stderr, check=True)
    STAMP.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"ldrn-lab needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    try:
        set_up()
    except (subprocess.CalledProcessError, OSError, KeyboardInterrupt) as error:
        sys.exit(f"The install did not finish ({error or 'interrupted'}). Run the same command again.")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the program that we start.
    if arguments[:1] == ["test"]:
        parallel = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadfile"]
        return subprocess.call([str(PYTHON), "-m", "pytest", *parallel, *arguments[1:]], cwd=ROOT)
    return subprocess.call([str(PYTHON), "-m", "ldrn_lab", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
