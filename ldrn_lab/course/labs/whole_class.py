"""`ldrn-lab mark`: from a class's submissions to its table of marks, its feedback and its gradebook's file.

`marks.py` has the rules. A run reads what has happened into each `Student`, has nbgrader run whatever is
due, and then derives every file afresh.
"""

from __future__ import annotations

import os
import shutil
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ...graphs.edges import clean
from ...support.errors import InputError, require_choice, short_list, short_repr
from ...support.progress import progress
from ..folders import REPLACED, renew, unused
from .engine import Engine
from .enrolment import Enrolment, loosely
from .gradebook import Book
from .layout import renew_handouts
from .marks import UNSEEN, Scores, Student, as_text, filled
from .marks_table import read_table, write_table
from .platforms import grade_column, write_for_platform
from .record import load_record, save_record
from .repair import about
from .submissions import Submission, find_submission, is_junk
from .uploads import Upload, read_archive, take_in

MOST_AT_ONCE = 4  # nbgrader's processes share one SQLite file
Say = Callable[..., None]  # takes any number of lines, and shows them at once


def lab_in(folder: Path, name: str) -> str:
    labs = sorted(path.name for path in folder.glob("source/*") if path.is_dir())
    if not labs:
        raise InputError(f"{folder} must be a course, with labs in source/. `ldrn-lab labs` makes one.")
    return require_choice(Path(name).name, labs, str(folder), "lab")


def mark(
    folder: Path, lab: str, enrolment: Enrolment, archive: Path | None, column: str | None, say: Say
) -> bool:
    """Mark whatever is new or has changed. Return whether every submission could be marked."""
    run = _Run(engine := Engine(folder, lab), enrolment, say)
    # Whatever can be refused is read before anything is written.
    if column:
        if not (export := enrolment.export_for(lab)):
            raise InputError("--grade-column needs Canvas's gradebook or Moodle's worksheet, from --roster.")
        enrolment.grade_columns[lab] = grade_column(export, lab, column)
    uploads, others = read_archive(archive, engine.notebooks) if archive else ({}, [])
    with warnings.catch_warnings(action="ignore"):  # they are given when it is read again
        read_table(run.table, run.students)
    if enrolment.students:
        enrolment.save(folder)
    if others:
        say(f"These files in the archive are nobody's submission: {short_list(others)}.")
    with engine.working():
        with engine.book() as book:
            run.read_formgrader(book)
        run.take_in(uploads)
        say(*renew_handouts(folder, lab), *renew(folder, engine.release(), [f"release/{lab}/*.ipynb"]))
        run.find_submissions()
        run.autograde()
        totals = run.write_table()
        say(*write_for_platform(folder, lab, enrolment, totals, engine.most["total"]))
        run.write_feedback()
    if unmarked := [name for name, each in run.submissions.items() if each.problem and not totals[name]]:
        say(f"Could not mark {len(unmarked)}: {', '.join(unmarked)}.")
    return not unmarked


class _Run:
    def __init__(self, engine: Engine, enrolment: Enrolment, say: Say) -> None:
        self.engine, self.enrolment, self.say = engine, enrolment, say
        self.folder, self.lab = engine.folder, engine.lab
        self.table = self.folder / "marks" / f"{self.lab}.csv"
        self.record = self.table.with_name(f".{self.lab}.json")
        self.students = load_record(self.record, self.table)
        self.submissions: dict[str, Submission] = {}

    def student(self, name: str) -> Student:
        return self.students.setdefault(name, Student())

    def read_formgrader(self, book: Book) -> None:
        for name, nbgrader_id in book.ids().items():
            self.student(name).read_formgrader(nbgrader_id, book.by_hand(name))

    def take_in(self, uploads: Mapping[str, Upload]) -> None:
        for alias, upload in uploads.items():
            name = self.enrolment.folder_for(alias, self.folder / "submitted", self.lab)
            self.say(*take_in(upload, self.student(name), self.folder / "submitted" / name / self.lab))
        save_record(self.record, self.students)

    def find_submissions(self) -> None:
        paths = [path for path in sorted(self.folder.glob("submitted/*")) if not is_junk(path.name)]
        self.folders = [path.name for path in paths if path.is_dir()]
        released = self.engine.released()
        found = (find_submission(path, self.lab, released) for path in paths if path.is_dir())
        self.submissions = {each.student: each for each in found if each}
        place = self.folder / "submitted" / "STUDENT" / self.lab
        if not self.submissions and not self.table.exists():
            raise InputError(f"There is nothing to mark. Put each student's work in {place}, or use --from.")
        if loose := [path.name for path in paths if path.is_file()]:
            self.say(f"These are not in a folder like {place}, and were not marked: {short_list(loose)}.")
        missing = [each.missing_tests for each in self.submissions.values() if not each.problem]
        if missing and (nobodys := sorted(set.intersection(*missing))):
            self.say(f"No submission has {short_list(nobodys)}. Was it added after the lab was handed out?")

    def autograde(self) -> None:
        due = []
        with self.engine.book() as book:
            self.read_formgrader(book)
            for name in {*self.students, *self.submissions}:
                self._follow_submission(name, book)
        for name, submission in self.submissions.items():
            student = self.students[name]
            is_anothers = self._note_identifier(submission)
            is_current = (student.tests_run, student.ran_as_another) == (self.engine.tests, is_anothers)
            if not submission.problem and not (is_current and self.engine.autograded(name)):
                has_new_tests = student.tests_run not in ("", self.engine.tests)
                student.reasons.append("source/ has changed" if has_new_tests else "its tests were run")
                student.tests_run, student.ran_as_another = "", is_anothers
                due.append(name)
                self.engine.forget(name)
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_AT_ONCE))
        try:
            runs = {name: pool.submit(self.engine.autograde, self.submissions[name]) for name in due}
            for name in progress(runs, "Marking"):
                if failure := runs[name].result():
                    self.submissions[name].problem = f"nbgrader failed: {failure}"
                self.students[name].tests_run = "" if failure else self.engine.tests
                save_record(self.record, self.students)  # so that an interrupted run goes on from here
        finally:
            pool.shutdown(cancel_futures=True)
        self.say(f"Ran {len(due)} new or changed submission(s), of {len(self.submissions)}.")

    def _follow_submission(self, name: str, book: Book) -> None:
        """Make the work in submitted/ the attempt that counts, and the one that Formgrader shows."""
        student, submission = self.student(name), self.submissions.get(name)
        if student.attempt.digest is None and submission:  # what were the marks that we found given for?
            answers = {cell.source for cell in self.engine.autograded(name) if about(cell).get("solution")}
            student.hand_in(submission.digest if answers <= submission.texts else UNSEEN)
        student.hand_in(submission.digest if submission else "")
        nbgrader_id = book.ids().get(name)
        if nbgrader_id != student.attempt.nbgrader_id or (submission and not nbgrader_id):
            save_record(self.record, self.students)
            self.engine.forget(name)
            student.attempt.nbgrader_id = book.add(name, book.remove(name), student.attempt.formgrader)

    def _note_identifier(self, submission: Submission) -> bool:
        """Note an IDENTIFIER that is not the student's own. Return whether it is another student's."""
        typed = submission.typed
        if typed is None or self.enrolment.is_own(typed, submission.student):
            return False
        is_anothers = self.enrolment.is_anothers(typed, submission.student, self.folders)
        sharing = [s for s, each in self.submissions.items() if loosely(each.typed or "") == loosely(typed)]
        whose = "another student's" if is_anothers else "not their id"
        if not is_anothers and len(sharing) > 1:
            whose += f", and is shared by {short_list(sharing)}"
        submission.notes.append(f"IDENTIFIER is {short_repr(typed)}, which is {whose}")
        return is_anothers

    def write_table(self) -> dict[str, str]:
        """Return the total, or "", of each student who has a submission or a total."""
        seen = [self.enrolment.find(name) for name in self.submissions]
        names = {each.identifier for each in self.enrolment.students if each not in seen}
        names |= {*self.submissions, *(name for name in self.folders if not self.enrolment.find(name))}
        header = self._read_edits(names)  # only now, since the lecturer may have saved it during the run
        names |= {name for name, each in self.students.items() if each.has_entries}
        listed = {name: self.student(name) for name in sorted(names)}
        with self.engine.book() as book:
            self.read_formgrader(book)
            for name, student in listed.items():
                self._add_line(name, student, book)
        save_record(self.record, self.students)  # first, so that it knows whichever table a crash leaves
        write_table(self.table, header, listed)
        self.say(f"Wrote {self.table}.")
        lines = [each.lines[-1] for each in listed.values() if each.total is None]
        if waiting := sum("automatic" in line.cells or bool(line.questions) for line in lines):
            self.say(f"{waiting} total(s) need a mark from you, in that table or a reloaded Formgrader.")
        totals = {name: as_text(each.total) for name, each in listed.items()}
        return {name: total for name, total in totals.items() if total or name in self.submissions}

    def _read_edits(self, names: set[str]) -> list[str]:
        """Return the table's headings."""
        header, rows = read_table(self.table, self.students, names)
        older = []
        for name, (row, version) in rows.items():
            outdated = self.student(name).read_row(row, version, self.engine.most)
            older += [f"Clash: {name}'s row is from an older table, and has {each}." for each in outdated]
        if older:
            copy = shutil.copy(self.table, unused(self.folder / REPLACED / "marks" / self.table.name))
            self.say(*older, f"The latest values stay, unless you type the others again. Yours is in {copy}.")
        return header

    def _add_line(self, name: str, student: Student, book: Book) -> None:
        submission, enrolled = self.submissions.get(name), self.enrolment.find(name)
        full_name = (enrolled.name if enrolled else "") or student.uploader
        scores = self._scores(submission, student, book) if submission else Scores()
        if submission:
            book.tidy(name, full_name)
        else:
            student.hand_in("")
        line, by_hand = student.settle(scores, self.engine.most)
        notes = (
            by_hand
            + ["the latest upload was late"] * student.is_late
            + (submission.notes if submission else [])
        )
        status = "; ".join([_state(submission, "total" in line.cells, bool(line.questions)), *notes])
        words = {"name": full_name, "status": status, "comment": student.attempt.comment, **student.own_cells}
        line.cells.update({heading: clean(text) for heading, text in words.items() if text})
        before = as_text(student.total)
        said = str(student.lines[-1].cells.get("status")) if student.lines else ""
        if line not in student.lines[-1:]:
            student.lines.append(line)
        now = as_text(student.total)
        if now != before:  # said before it is saved, so that no interruption can hide it
            why = "; ".join(dict.fromkeys(student.reasons)) or "nbgrader's gradebook has changed"
            self.say(f"{name}'s total was {before or 'empty'}, and is now {now or 'empty'}: {why}.")
        if line.questions or (submission and submission.problem):
            self.say(f"{name}: {status}.")
        elif new_notes := [note for note in notes if clean(note) not in said]:
            self.say(f"{name}: {'; '.join(new_notes)}.")
        student.reasons.clear()

    def _scores(self, submission: Submission, student: Student, book: Book) -> Scores:
        """The gradebook's marks, once it has any proof's mark from the table."""
        name = submission.student
        if not self.engine.autograded(name):
            return Scores()
        typed = student.attempt.table.get("proof")
        if typed and typed.counts_over(book.scores(name).proof):
            book.set_proof(name, typed.value)
            student.attempt.formgrader |= filled(book.by_hand(name))
        missing, notes = self.engine.errors(name)
        submission.notes += notes
        scores = book.scores(name)
        if missing and (scores.automatic or 0) < self.engine.most["automatic"]:
            # Marks that were lost for want of a package on this machine are no marks.
            earned = f"and earns {as_text(scores.automatic)} without it"
            submission.problem = f"it imports {short_list(missing)}, which is not installed here, {earned}"
            student.tests_run = ""
        return scores._replace(automatic=None) if submission.problem else scores

    def write_feedback(self) -> None:
        marked = [name for name, each in self.submissions.items() if not each.problem]
        files, failure = self.engine.feedback(marked)
        self.say(*renew(self.folder, files, [f"feedback/*/{self.lab}/**/*"]))
        if failure:
            self.say(f"Some feedback could not be written: {failure}")
        elif files:
            self.say(f"Wrote the feedback in {self.folder / 'feedback'}.")


def _state(submission: Submission | None, has_total: bool, has_questions: bool) -> str:
    if not submission:
        return "no submission"
    if submission.problem:
        return f"{'marked by hand' if has_total else 'not marked'}: {submission.problem}"
    if has_questions:
        return "waiting for your answer"
    return "marked" if has_total else "the proof is not yet marked"
