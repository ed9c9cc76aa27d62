"""`ldrn-lab mark`: from a class's submissions to its table of marks."""

from __future__ import annotations

import hashlib
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ...support.errors import InputError, require_choice, short_list, short_repr
from ...support.progress import progress
from ..folders import deliver
from . import platforms
from .engine import Engine, Scores
from .enrolment import Enrolment, loosely
from .marks_table import MARKS, MarksTable, Row, as_text, csv_bytes
from .roster import Roster
from .submissions import Submission, files_in, find_submission, is_litter, notebooks_in

MOST_AT_ONCE = 4  # nbgrader's processes share one SQLite file


def mark(
    folder: Path,
    lab: str,
    enrolment: Enrolment,
    roster: Roster | None = None,
    archive: Path | None = None,
    grade_column: str | None = None,
) -> tuple[list[str], bool]:
    """Mark whatever is new or has changed. Say what was done, and whether every submission has its marks."""
    labs = sorted(path.name for path in folder.glob("source/*") if path.is_dir())
    if not labs:
        raise InputError(f"{folder} must be a course, with labs in source/. `ldrn-lab labs` makes one.")
    lab = require_choice(Path(lab).name, labs, str(folder), "lab")
    # Whatever can be refused is read before anything is written.
    column = platforms.grade_column(roster, lab, grade_column) if roster else ""
    uploads, others = (
        platforms.read_archive(archive, notebooks_in(files_in(folder / "source" / lab)))
        if archive
        else ({}, [])
    )
    marking = _Marking(Engine(folder, lab), enrolment)
    marking.entered_by_hand()
    marking.take_in(uploads, others)
    if roster:
        enrolment.save(folder)
    marking.find_submissions()
    with marking.engine.working():
        marking.autograde()
        rows = marking.write_table()
        marking.write_feedback()
    if roster:
        marking.write_for_platform(roster, column, rows)
    return marking.report, not marking.unmarked()


class _Marking:
    def __init__(self, engine: Engine, enrolment: Enrolment) -> None:
        self.engine = engine
        self.enrolment = enrolment
        self.folder = engine.folder
        self.lab = engine.lab
        self.table = MarksTable(self.folder, self.lab)
        self.submissions: dict[str, Submission] = {}
        self.report: list[str] = []

    def _memory(self, student: str) -> Row:
        return self.table.memory.setdefault(student, {})

    def _folders(self) -> list[str]:
        return sorted(p.name for p in self.folder.glob("submitted/*") if p.is_dir() and not is_litter(p.name))

    def _students(self) -> list[str]:
        """Those who have handed in any lab, and then the rest of the roster. Each is named once."""
        names = list(self.submissions)
        seen = [self.enrolment.find(name) for name in names]
        names += [each.identifier for each in self.enrolment.students if each not in seen]
        return sorted({*names, *(name for name in self._folders() if not self.enrolment.find(name))})

    def unmarked(self) -> list[str]:
        return [student for student, each in self.submissions.items() if each.problem]

    def entered_by_hand(self) -> dict[str, Row]:
        return self.table.by_hand([*{*self.table.memory, *self._students()}], self.engine.most_for_proof)

    def take_in(self, uploads: dict[str, platforms.Upload], others: list[str]) -> None:
        for alias, upload in uploads.items():
            student = platforms.folder_for(alias, self.enrolment, self.folder / "submitted", self.lab)
            self._memory(student).update(
                uploader=upload.name, late="handed in late" if upload.is_late else ""
            )
            if moved := platforms.hand_in(upload.files, self.folder, student, self.lab):
                self.report.append(moved)
        if others:
            self.report.append(f"These files in the archive are nobody's submission: {short_list(others)}.")

    def find_submissions(self) -> None:
        for name in self._folders():
            if found := find_submission(self.folder / "submitted" / name, self.lab, self.engine.released):
                self.submissions[name] = found
        loose = [p.name for p in self.folder.glob("submitted/*") if p.is_file() and not is_litter(p.name)]
        place = self.folder / "submitted" / "STUDENT" / self.lab
        if not self.submissions:
            raise InputError(f"There is nothing to mark. Put each student's work in {place}, or use --from.")
        if loose:
            self.report.append(
                f"These are not in a folder like {place}, and were not marked: {short_list(loose)}."
            )

    def autograde(self) -> None:
        due = {}
        for student, submission in self.submissions.items():
            is_anothers = self._note_identifier(submission)
            depends_on = f"{submission.digest} {self.engine.tests} {is_anothers}"
            version = hashlib.sha256(depends_on.encode()).hexdigest()
            if submission.problem:
                self.engine.forget(student)
            elif self._memory(student).get("version") != version or not self.engine.is_autograded(student):
                self._memory(student).pop("version", None)
                due[student] = version
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_AT_ONCE))
        try:
            runs = {student: pool.submit(self.engine.autograde, self.submissions[student]) for student in due}
            for student in progress(runs, "Marking"):
                if failure := runs[student].result():
                    self.submissions[student].problem = f"nbgrader failed: {failure}"
                else:
                    self._memory(student)["version"] = due[student]
                    self.table.save_memory()  # so that an interrupted run goes on from here
        finally:
            pool.shutdown(cancel_futures=True)
        for submission in self.submissions.values():
            if not submission.problem:
                self._note_mishaps(submission)
        self.report.append(f"Ran {len(due)} new or changed submission(s), of {len(self.submissions)}.")

    def _note_identifier(self, submission: Submission) -> bool:
        """Say if the notebook's IDENTIFIER is not the student's own.

        Return whether it is another student's.
        """
        typed = submission.typed
        if typed is None or self.enrolment.is_own(typed, submission.student):
            return False
        is_anothers = self.enrolment.is_anothers(typed, submission.student, self._folders())
        sharing = [s for s, each in self.submissions.items() if loosely(each.typed or "") == loosely(typed)]
        whose = "another student's" if is_anothers else "not their id"
        if not is_anothers and len(sharing) > 1:
            whose += f", and is shared by {short_list(sharing)}"
        submission.notes.append(f"IDENTIFIER is {short_repr(typed)}, which is {whose}")
        return is_anothers

    def _note_mishaps(self, submission: Submission) -> None:
        """Marks that were lost for want of a package on this machine are no marks."""
        missing, notes = self.engine.mishaps(submission.student)
        submission.notes += notes
        earned = self.engine.scores(submission.student).automatic or 0
        if missing and earned < self.engine.out_of - self.engine.most_for_proof:
            submission.problem = (
                f"it imports {short_list(missing)}, which is not installed here, and earns {as_text(earned)} "
                "without it"
            )
            del self._memory(submission.student)["version"]

    def write_table(self) -> list[Row]:
        entered = self.entered_by_hand()
        students = sorted({*self._students(), *(student for student, own in entered.items() if own)})
        rows = [self._row(student, entered.get(student, {})) for student in students]
        self.table.save(rows)
        for row in rows:
            submission = self.submissions.get(row["id"])
            if submission and (submission.problem or submission.notes):
                self.report.append(f"{row['id']}: {row['status']}.")
        waiting = [row["id"] for row in rows if row["automatic"] and not row["total"]]
        self.report.append(f"Wrote {self.table.path}.")
        if waiting:
            self.report.append(
                f"{len(waiting)} proof(s) are still to be marked, in Formgrader or in that table. Then "
                f"run this again."
            )
        if self.unmarked():
            self.report.append(f"Could not mark {len(self.unmarked())}: {', '.join(self.unmarked())}.")
        return rows

    def _row(self, student: str, by_hand: Row) -> Row:
        """The student's line of the table. Our memory gets what we worked out, without what was entered."""
        memory = self._memory(student)
        submission = self.submissions.get(student)
        scores = self.engine.scores(student) if submission else Scores()
        notes = [memory.get("late", ""), *(submission.notes if submission else [])]
        proof = self._proof(student, scores, by_hand, notes)
        enrolled = self.enrolment.find(student)
        memory["name"] = (enrolled.name if enrolled else "") or memory.get("uploader", "")
        memory["automatic"] = as_text(scores.automatic) if submission and not submission.problem else ""
        memory["proof"] = proof
        parts = [by_hand.get(column, memory[column]) for column in ("automatic", "proof")]
        memory["total"] = as_text(sum(map(float, parts)) - scores.penalty) if all(parts) else ""
        if scores.penalty:
            notes.append(f"less a late penalty of {as_text(scores.penalty)}")
        for column in MARKS:
            if by_hand.get(column, memory[column]) != memory[column]:
                ours = f" in place of {memory[column]}" if memory[column] else ""
                notes.append(f"{column} entered by hand{ours}, which the feedback does not show")
        state = _state(submission, by_hand.get("total", memory["total"]))
        memory["status"] = "; ".join(filter(None, [state, *notes]))
        return {"id": student, **{column: memory[column] for column in ("name", *MARKS, "status")}, **by_hand}

    def _proof(self, student: str, scores: Scores, by_hand: Row, notes: list[str]) -> str:
        """The gradebook's mark for the proof. A mark from the table is moved there, out of `by_hand`."""
        memory = self._memory(student)
        submission = self.submissions.get(student)
        proof, is_read = as_text(scores.proof), scores.is_proof_read
        if submission and submission.problem and not scores.proof:
            proof = ""  # nbgrader's own 0, for a proof that it never saw
        if by_hand.get("proof", proof) != proof:
            is_from_formgrader = proof not in ("", memory.get("proof")) or "clash" in memory
            if is_from_formgrader:
                memory["clash"] = ""
                notes.append(f"Formgrader has {proof} for the proof")
            elif submission and self.engine.set_proof(student, float(by_hand["proof"])):
                proof, is_read = by_hand.pop("proof"), True
        else:
            memory.pop("clash", None)
        if submission and proof and is_read:
            if proof != memory.get("proof") or "proof marked on" not in memory:
                memory["proof marked on"] = submission.digest
            if memory["proof marked on"] != submission.digest:
                notes.append("handed in again after the proof was marked")
        return proof

    def write_feedback(self) -> None:
        if len(self.unmarked()) < len(self.submissions):
            failure = self.engine.write_feedback(self.unmarked())
            done = f"Wrote the feedback in {self.folder / 'feedback'}."
            self.report.append(f"Some feedback could not be written: {failure}" if failure else done)

    def write_for_platform(self, roster: Roster, column: str, rows: list[Row]) -> None:
        if not roster.platform:
            self.report.append(
                "The roster is not Canvas's gradebook or Moodle's worksheet, so it gave only names."
            )
            return
        lines = {
            each.identifier: line.number
            for line in roster.lines
            if (each := self.enrolment.with_alias(line.aliases()))
        }
        totals = {}
        for row in rows:
            student = self.enrolment.find(row["id"])
            if student and student.identifier in lines:
                totals[lines[student.identifier]] = row["total"]
            elif row["id"] in self.submissions:
                self.report.append(f"{row['id']} is not in the roster, so their mark cannot be imported.")
        table, warnings = platforms.table_to_import(roster, column, totals, self.engine.out_of)
        name = f"{self.lab}-{roster.platform}.csv"
        self.report += warnings + deliver(self.table.path.parent, {name: csv_bytes(table)})[:-1]
        ready = sum(map(bool, totals.values()))
        self.report.append(
            f"{self.table.path.with_name(name)} has {ready} total(s) for {roster.platform.title()}."
        )


def _state(submission: Submission | None, total: str) -> str:
    if not submission:
        return "no submission"
    if submission.problem:
        return f"not marked: {submission.problem}"
    return "marked" if total else "the proof is not yet marked"
