"""Running nbgrader's commands for one lab of a course. Each submission gets a process of its own."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import hashlib
import html
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from nbgrader.utils import rmtree
from traitlets.config.loader import Config, PyFileConfigLoader

from ...support.errors import InputError
from .gradebook import Book
from .layout import CONFIG, SETTINGS, has_our_settings, read_source
from .recovery import KERNEL_DIED, TIMED_OUT
from .repair import about
from .submissions import Files, Submission, files_in

TIMEOUT = 1800  # seconds, for one command
_ERRORS = {TIMED_OUT: "a cell ran out of time", KERNEL_DIED: "a cell ended the kernel"}


class Engine:
    def __init__(self, folder: Path, lab: str) -> None:
        if (scripts := sysconfig.get_path("scripts")) != os.get_exec_path()[0]:  # nbgrader runs alembic
            os.environ["PATH"] = os.pathsep.join([scripts, *os.get_exec_path()])
        self.folder = folder
        self.lab = lab
        self._work = folder / f".marking-{lab}"  # nbgrader reads its copies here, and writes here
        has_settings = (folder / CONFIG).is_file()
        settings = PyFileConfigLoader(CONFIG, str(folder)).load_config() if has_settings else Config()
        self._course = CourseDirectory(config=settings, root=str(folder.resolve()))
        source = folder / "source" / lab
        self.notebooks = {path.name: read_source(path) for path in sorted(source.glob("*.ipynb"))}
        self.cells = [cell for notebook in self.notebooks.values() for cell in notebook.cells]
        graded = [cell for cell in self.cells if about(cell).get("grade") or about(cell).get("task")]
        total = sum(float(about(cell).get("points", 0)) for cell in graded)
        tests = sum(float(about(cell).get("points", 0)) for cell in graded if cell.cell_type == "code")
        self.most = {"automatic": tests, "proof": total - tests, "total": total}
        # Whatever in source/ can change a mark. Saving a notebook again, or running it, changes none of this.
        others = {name: data for name, data in files_in(source).items() if name not in self.notebooks}
        cells = [(cell.source, about(cell).get("points")) for cell in self.cells if about(cell)]
        self.tests = hashlib.sha256(repr([others, cells]).encode()).hexdigest()

    @contextmanager
    def working(self) -> Iterator[None]:
        """Keep a folder for the copies. It has our settings too, for a course whose own are older."""
        shutil.rmtree(self._work, ignore_errors=True)
        self._work.mkdir()
        # Without our settings, the course's own `nbgrader generate_feedback` would show students the scheme.
        (self._work / CONFIG).write_text(
            f"{SETTINGS}c.ShowScheme.enabled = {has_our_settings(self.folder)}\n"
        )
        try:
            yield
        finally:
            shutil.rmtree(self._work, ignore_errors=True)

    @contextmanager
    def book(self) -> Iterator[Book]:
        with Gradebook(self._course.db_url, self._course.course_id) as gradebook:
            yield Book(gradebook, self.lab)

    def nbgrader(self, command: str, *flags: str, **directories: str) -> str:
        """Run a command, with some of the course's directories in our own folder. Say why if it fails."""
        moved = [f"--CourseDirectory.{name}={self._work.name}/{path}" for name, path in directories.items()]
        for _ in range(3):
            try:
                done = subprocess.run(
                    [sys.executable, "-m", "nbgrader", command, self.lab, "--force", *flags, *moved],
                    cwd=self.folder,
                    env=os.environ | {"JUPYTER_CONFIG_PATH": str(self._work.resolve())},
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=TIMEOUT,
                )
            except subprocess.TimeoutExpired:
                return f"it ran for over {TIMEOUT // 60} minutes"
            log = done.stderr.decode(errors="replace")
            if not done.returncode:
                return ""
            if "database is locked" not in log:
                break
        exceptions = re.findall(r"(?m)^\s*(?:[\w.]+\.)?(\w*(?:Error|Exception|Kernel): .*)", log)
        errors = exceptions[-1:] or re.findall(r"ERROR\] (.*)", log)
        return str(errors[0] if errors else f"it ended with status {done.returncode}")[:300]

    def release(self) -> Files:
        """Tell the gradebook of the lab as it now stands in source/, and return the files for release/."""
        with self.book() as book:
            names = {about(cell).get("grade_id") for cell in self.cells} - {None}
            students = list(book.ids()) if names != book.cell_names() else []
        if students:  # nbgrader lets no cell come or go while it has submissions, so they begin afresh
            self._generate("--no-db")  # first, to be sure that the new source is sound
            with self.book() as book:
                extensions = {student: book.remove(student) for student in students}
        self._generate()
        with self.book() as book:
            for student in students:
                book.add(student, extensions[student], {})
        return {f"release/{name}": data for name, data in files_in(self._work / "release").items()}

    def released(self) -> dict[str, NotebookNode]:
        return {name: nbformat.read(self.folder / "release" / self.lab / name, 4) for name in self.notebooks}

    def _generate(self, *flags: str) -> None:
        if failure := self.nbgrader("generate_assignment", *flags, release_directory="release"):
            raise InputError(f"nbgrader cannot use {self.folder / 'source' / self.lab}: {failure}")

    def autograde(self, submission: Submission) -> str:
        """Mark a copy of the submission, and say why if that fails."""
        try:
            for name, data in submission.files.items():
                path = self._work / "submitted" / submission.student / self.lab / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
        except OSError as error:
            return f"it could not be copied: {error.strerror}"
        student = f"--student={submission.student}"
        return self.nbgrader("autograde", student, submitted_directory="submitted")

    def forget(self, student: str) -> None:
        """Remove the notebooks that nbgrader made from an earlier submission."""
        if (folder := self.folder / "autograded" / student / self.lab).is_dir():
            rmtree(str(folder))

    def autograded(self, student: str) -> list[NotebookNode]:
        """The cells of the notebooks that Formgrader shows, or none if any of those is missing."""
        paths = [self.folder / "autograded" / student / self.lab / name for name in self.notebooks]
        return [c for p in paths for c in nbformat.read(p, 4).cells] if all(map(Path.is_file, paths)) else []

    def errors(self, student: str) -> tuple[list[str], list[str]]:
        """The packages that a marked notebook could not import, and notes on any cells that were stopped."""
        errors = [
            each for cell in self.autograded(student) for each in cell.get("outputs", ()) if "ename" in each
        ]
        missing = {name for each in errors for name in re.findall(r"No module named '(\w+)'", each.evalue)}
        return sorted(missing), [_ERRORS[kind] for kind in _ERRORS if kind in (each.ename for each in errors)]

    def feedback(self, students: list[str]) -> tuple[Files, str]:
        """The files for feedback/, and why, if some could not be made."""
        failure = self.nbgrader("generate_feedback", feedback_directory="feedback") if students else ""
        files = {}
        for student in students:
            for name, data in files_in(self._work / "feedback" / student / self.lab).items():
                is_page = name.removesuffix(".html") + ".ipynb" in self.notebooks
                files[f"feedback/{student}/{self.lab}/{name}"] = self._with_titles(data) if is_page else data
        return files, failure

    def _with_titles(self, page: bytes) -> bytes:
        """In the list of marks at the top of a page, call each task by the heading above it."""
        title = b""
        for cell in self.cells:
            if cell.cell_type == "markdown" and (headings := re.findall(r"(?m)^##+ (.*)", cell.source)):
                title = html.escape(re.sub(r" \(\d+ marks?\)", "", headings[-1])).encode()
            start, link, rest = page.partition(f'<li><a href="#{about(cell).get("grade_id")}">'.encode())
            if title and link:
                page, title = start + link + title + rest[rest.index(b"</a>") :], b""
        return page
