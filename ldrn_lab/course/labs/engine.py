"""Calling nbgrader for one lab of a course. Each submission gets a process of its own."""

# Some of nbformat's functions have no annotations.
# mypy: allow-untyped-calls

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.coursedir import CourseDirectory
from nbgrader.utils import rmtree
from traitlets.config.loader import Config, PyFileConfigLoader

from ...support.errors import InputError
from .layout import CONFIG, MARKING, SETTINGS
from .recovery import KERNEL_DIED, TIMED_OUT
from .schemes import is_marked
from .submissions import Submission

LONGEST_RUN = 1800  # seconds, for one submission


class Scores(NamedTuple):
    """One student's marks in nbgrader's gradebook. None is a mark that has not been given."""

    automatic: float | None = None
    proof: float | None = None
    penalty: float = 0
    is_proof_read: bool = False  # nbgrader gives 0 to an empty proof by itself


class Engine:
    def __init__(self, folder: Path, lab: str) -> None:
        self.folder = folder
        self.lab = lab
        self._step = f".marking-{self.lab}"  # nbgrader reads the repaired copies from this folder
        settings = Config()
        if (folder / CONFIG).is_file():
            settings = PyFileConfigLoader(CONFIG, str(folder)).load_config()
        self._course = CourseDirectory(config=settings, root=str(folder.resolve()))
        self._generate()
        self.released = {
            p.name: nbformat.read(p, 4) for p in sorted((folder / "release" / self.lab).glob("*.ipynb"))
        }
        with self.gradebook() as book:
            assignment = book.find_assignment(self.lab)
            self.out_of: float = assignment.max_score
            self.most_for_proof: float = assignment.max_score - assignment.max_code_score
            self.tests = repr([[each.source for each in nb.source_cells] for nb in assignment.notebooks])

    def gradebook(self) -> Any:
        return Gradebook(self._course.db_url, self._course.course_id)

    def _generate(self) -> None:
        """A lab that was handed out from plain/ is not yet known to nbgrader."""
        release = self.folder / "release" / self.lab
        if release.is_dir() and Path(self._course.db_url.removeprefix("sqlite:///")).is_file():
            with self.gradebook() as book, suppress(MissingEntry):
                if book.find_assignment(self.lab).max_score:
                    return
        with self.working():
            # The new copy goes to our own folder first. So what was handed out stays, and no half of one is
            # left.
            failure = self._nbgrader(
                "generate_assignment", f"--CourseDirectory.release_directory={self._step}"
            )
            if failure:
                raise InputError(f"nbgrader could not prepare {self.lab}: {failure}")
            if not release.exists():
                release.parent.mkdir(exist_ok=True)
                (self.folder / self._step / self.lab).rename(release)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Keep a folder for the copies. It has our settings too, for a course whose own are older."""
        work = self.folder / self._step
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        # Without our settings, the course's own `nbgrader generate_feedback` would show students the scheme.
        is_ours = (self.folder / CONFIG).is_file() and MARKING.encode() in (self.folder / CONFIG).read_bytes()
        (work / CONFIG).write_text(f"{SETTINGS}c.ShowScheme.enabled = {is_ours}\n")
        try:
            yield
        finally:
            shutil.rmtree(work, ignore_errors=True)

    def _nbgrader(self, command: str, *flags: str) -> str:
        """Run a command, and say why if it fails."""
        environment = os.environ | {
            "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", ""),  # for alembic
            "JUPYTER_CONFIG_PATH": str((self.folder / self._step).resolve()),
        }
        for _ in range(3):
            try:
                done = subprocess.run(
                    [sys.executable, "-m", "nbgrader", command, self.lab, *flags],
                    cwd=self.folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=LONGEST_RUN,
                )
            except subprocess.TimeoutExpired:
                return f"it ran for over {LONGEST_RUN // 60} minutes"
            log = done.stderr.decode(errors="replace")
            if not done.returncode:
                return ""
            if "database is locked" not in log:
                break
        errors = re.findall(r"(?m)^\s*(?:[\w.]+\.)?(\w*(?:Error|Exception|Kernel): .*)", log)
        return str(errors[-1] if errors else f"it ended with status {done.returncode}")[:200]

    def autograde(self, submission: Submission) -> str:
        """Mark a copy of the submission, and say why if that fails."""
        self.forget(submission.student)
        try:
            for name, data in submission.files.items():
                path = self.folder / self._step / submission.student / self.lab / name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
        except OSError as error:
            return f"it could not be copied: {error.strerror}"
        flags = [f"--student={submission.student}", f"--CourseDirectory.submitted_directory={self._step}"]
        return self._nbgrader("autograde", "--force", *flags)

    def forget(self, student: str, steps: Sequence[str] = ("autograded", "feedback")) -> None:
        """Remove what nbgrader made from an earlier submission. Marks and comments stay in its gradebook."""
        for step in steps:
            if (self.folder / step / student / self.lab).is_dir():
                rmtree(str(self.folder / step / student / self.lab))

    def is_autograded(self, student: str) -> bool:
        return all(
            (self.folder / "autograded" / student / self.lab / name).is_file() for name in self.released
        )

    def mishaps(self, student: str) -> tuple[list[str], list[str]]:
        """The packages that a marked notebook could not import, and notes on any cells that were stopped."""
        paths = [self.folder / "autograded" / student / self.lab / name for name in self.released]
        cells = [cell for path in paths for cell in nbformat.read(path, 4).cells]
        errors = " ".join(
            f"{o.ename}: {o.evalue}" for c in cells for o in c.get("outputs", ()) if "ename" in o
        )
        notes = {
            "a cell ran out of time": TIMED_OUT in errors or "and was stopped" in errors,
            "a cell ended the kernel": KERNEL_DIED in errors,
        }
        missing = sorted(set(re.findall(r"No module named '(\w+)'", errors)))
        return missing, [note for note, happened in notes.items() if happened]

    def scores(self, student: str) -> Scores:
        with self.gradebook() as book:
            tests, proofs = self._grades(book, student)
            if not tests and not proofs:
                return Scores()
            penalty = book.find_submission(self.lab, student).late_submission_penalty or 0
            is_proof_read = any(grade.manual_score is not None for grade in proofs)
            return Scores(_sum(tests), _sum(proofs), penalty, is_proof_read)

    def set_proof(self, student: str, mark: float) -> bool:
        """Give the gradebook a proof's mark, for the feedback. That needs a lab with just one proof."""
        with self.gradebook() as book:
            _, proofs = self._grades(book, student)
            if len(proofs) == 1:
                proofs[0].manual_score = mark
                proofs[0].extra_credit = None
                proofs[0].needs_manual_grade = False
                book.db.commit()
            return len(proofs) == 1

    def _grades(self, book: Any, student: str) -> tuple[list[Any], list[Any]]:
        """nbgrader's records of the tests, and of whatever a person marks."""
        try:
            notebooks = book.find_submission(self.lab, student).notebooks
        except MissingEntry:
            return [], []
        grades = [grade for notebook in notebooks for grade in notebook.grades]
        tests = [each for each in grades if each.cell.type == "GradeCell" and each.cell.cell_type == "code"]
        return tests, [each for each in grades if each not in tests]

    def write_feedback(self, leaving_out: Sequence[str]) -> str:
        for student in leaving_out:
            self.forget(student, ["feedback"])
        excluded = [f"--CourseDirectory.student_id_exclude={','.join(leaving_out)}"] if leaving_out else []
        return self._nbgrader("generate_feedback", "--force", *excluded)


def _sum(grades: Sequence[Any]) -> float | None:
    return sum(grade.score for grade in grades) if all(map(is_marked, grades)) else None
