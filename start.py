"""Set up .venv if need be, then run ldrn-lab with the given arguments.

`test` runs the quick tests instead, and `test --all` runs the slow ones too.
"""

import hashlib
import json
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = HOME / "installed"  # there only if the last install of packages ran to its end
# What these commands need beyond the others.
EXTRAS = {"test": ["test", "lint"], "labs": ["grading"], "mark": ["grading"]}


def set_up(command: str) -> bool:
    """Install what the command needs, unless the stamp says that it is there. Say if ldrn-lab is linked.

    A student gets a copy of the package, renewed when the source changes. Whoever has run the tests gets
    a link to the source. That is a .pth file, which Windows misreads unless the path is ASCII.
    """
    try:
        before = json.loads(STAMP.read_bytes())
    except OSError:
        before = {}
    except ValueError:  # a finished install, but we cannot tell of what
        before = {"extras": []}
    extras = sorted({"build", *before.get("extras", []), *EXTRAS.get(command, [])})
    packages = {"extras": extras, "pins": digest([ROOT / "requirements.lock", ROOT / "pyproject.toml"])}
    if not is_made_by_this_python():
        before = {}
    if any(before.get(key) != value for key, value in packages.items()):
        print("Installing into .venv. This takes a minute or so, once.", file=sys.stderr)
        STAMP.unlink(missing_ok=True)
        if not before:
            create_environment()
        # pip trusts a half-written package, so after an interruption everything is written again.
        afresh = [] if before else ["--ignore-installed"]
        pip(*afresh, "--only-binary", ":all:", "-c", "requirements.lock", *requirements(extras))
        STAMP.write_text(json.dumps(packages))
        before = packages
    linked = "test" in extras and str(ROOT).isascii()
    source = "linked" if linked else digest(sources())
    if before.get("source") != source:
        STAMP.write_text(json.dumps(packages))
        target = ["-e", "."] if linked else ["."]
        pip("-q", "--no-deps", "--no-build-isolation", "--force-reinstall", *target)
        STAMP.write_text(json.dumps(packages | {"source": source}))
    return linked


def is_made_by_this_python() -> bool:
    """Does .venv run the Python that runs this script? Its own may since have been removed or upgraded."""
    try:
        lines = (HOME / "pyvenv.cfg").read_text("utf-8", errors="replace").splitlines()
        settings = dict(line.split(" = ", 1) for line in lines if " = " in line)
        # Where .venv has a launcher or a copy in place of a link, as on Windows, only the folder tells.
        folder = Path(getattr(sys, "_base_executable", sys.executable)).parent
        same_place = PYTHON.samefile(sys.executable) or folder.samefile(settings["home"])
        return same_place and settings["version"].split(".")[:2] == [str(n) for n in sys.version_info[:2]]
    except (OSError, KeyError):
        return False


def create_environment() -> None:
    """Make .venv, or point it at this Python. Only the links to the old one are deleted."""
    for path in PYTHON.parent.glob("python*"):
        if path.is_symlink():  # venv would keep it, even if it led nowhere
            path.unlink()
    venv.create(HOME, with_pip=True, symlinks=os.name != "nt")


def requirements(extras: list[str]) -> list[str]:
    import tomllib  # not at the top, so that an older Python gets as far as main's advice

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = list(project["dependencies"])
    for name in extras:
        needed += project["optional-dependencies"][name]
    return needed


def sources() -> list[Path]:
    found = [*(ROOT / "ldrn_lab").rglob("*"), *ROOT.glob("notebooks/*"), *ROOT.glob("notebooks/labs/*")]
    return sorted(path for path in found if path.is_file() and path.suffix != ".pyc")


def digest(paths: list[Path]) -> str:
    """It covers the files' places too, since a .venv that has been moved does not work."""
    return hashlib.sha256(b"".join(os.fsencode(path) + path.read_bytes() for path in paths)).hexdigest()


def pip(*arguments: str) -> None:
    command = [str(PYTHON), "-m", "pip", "install", "--no-compile", "--disable-pip-version-check", *arguments]
    subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=True)


def run_tests(arguments: list[str]) -> int:
    # The install compiles nothing, so without bytecode every kernel would compile its imports again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # The workers fill the cores already, and numpy's spare threads would only spin.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    parallel = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadgroup"]
    return subprocess.call([str(PYTHON), "-m", "pytest", *parallel, *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"ldrn-lab needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    try:
        linked = set_up(command)
    except KeyboardInterrupt:
        sys.exit("The install was interrupted. Run the same command again.")
    except (subprocess.CalledProcessError, OSError) as error:
        sys.exit(
            f"The install did not finish: {error if isinstance(error, OSError) else 'see the lines above'}.\n"
            "If the network dropped, run the same command again. If a package has no version for this\n"
            "machine, use Python 3.13. There is more in docs/troubleshooting.md."
        )
    if linked:  # macOS may hide a .pth file, and Python then skips it
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the program that we start.
    if command == "test":
        return run_tests(arguments[1:])
    return subprocess.call([str(PYTHON), "-m", "ldrn_lab", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
