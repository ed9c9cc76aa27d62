"""A term's events, done to a real course folder and to a simple model of what its marks should be."""

import csv
import io
import json
import re
import shutil
import zipfile
from contextlib import redirect_stderr
from dataclasses import dataclass

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.api import Gradebook
from nbgrader.converters import GenerateAssignment
from nbgrader.converters.base import NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config

from ldrn_lab.cli import main
from ldrn_lab.course.labs.layout import CONFIG, SETTINGS

from .classes import contents

LAB = "lab9-small"
NUMBERS = {"ada": 501, "bo": 502}
ROSTERS = {
    "canvas": "Student,ID,SIS User ID,Section,Lab 9: A small one (8)\n"
    '"Éva, Ada",501,ada,A,\n"Li, Bo",502,bo,A,\n',
    "moodle": "Identifier,Full name,ID number,Grade,Last modified (grade),Feedback comments\n"
    "Participant 501,Ada Éva,ada,,-,old words\nParticipant 502,Bo Li,bo,,-,\n",
}


def _cell(make, name, source, points=None, solution=False):
    about = {"grade_id": name, "grade": points is not None, "solution": solution, "locked": not solution}
    about |= {"schema_version": 3, "task": False} | ({} if points is None else {"points": points})
    return make(source, id=name, metadata={"nbgrader": about})


def small_lab(
    most=10, has_bonus=False, answer="### BEGIN SOLUTION\nanswer = 10\n### END SOLUTION", proof="So."
):
    """The answer earns its own value, up to `most`. The bonus task gives everyone 2."""
    hidden = f"# the test\n### BEGIN HIDDEN TESTS\nmin(answer, {most})\n### END HIDDEN TESTS"
    cells = [
        new_markdown_cell("## Task 1: a <number> (10 marks)", id="title"),
        _cell(new_code_cell, "answer", answer, solution=True),
        _cell(new_code_cell, "test", hidden, 10),
        *[_cell(new_code_cell, "bonus", "assert True  # the bonus", 2)] * has_bonus,
        _cell(new_markdown_cell, "argument", proof, 5, solution=True),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return json.dumps(new_notebook(cells=cells, metadata={"kernelspec": kernel}))


def without_kernels(engine, command, *flags, **directories):
    """Stands in for `Engine.nbgrader`. The gradebook is real, but no process starts."""
    work = engine._work
    moved = {name: f"{work.name}/{path}" for name, path in directories.items()}
    course = CourseDirectory(root=str(engine.folder), course_id="ldrn", assignment_id=engine.lab, **moved)
    if command == "generate_assignment":
        has_database = "--no-db" not in flags
        config = Config({"SaveCells": {"enabled": has_database}})
        try:
            GenerateAssignment(course, config=config, force=True, no_database=not has_database).start()
        except NbGraderException as error:
            return str(error)
        return ""
    with Gradebook(course.db_url, "ldrn") as book:
        if command == "autograde":
            student = flags[0].partition("=")[2]
            copy = shutil.copytree(
                work / "submitted" / student / LAB, engine.folder / "autograded" / student / LAB
            )
            names = {}
            exec(nbformat.read(copy / f"{LAB}.ipynb", 4).cells[1].source, names)
            test = eval(book.find_source_cell("test", LAB, LAB).source.splitlines()[2], names)
            for grade in book.find_submission_notebook(LAB, LAB, student).grades:
                grade.auto_score = {"test": test, "bonus": 2}.get(grade.name)
            book.db.commit()
        else:
            for path in engine.folder.glob(f"autograded/*/{LAB}"):
                (folder := work / "feedback" / path.parent.name / LAB).mkdir(parents=True)
                score = book.find_submission(LAB, path.parent.name).score
                (folder / f"{LAB}.html").write_text(f"(Score: {score} / ")
    return ""


class Folder:
    """A course with the small lab, and what a lecturer can do to it."""

    def __init__(self, path, platform="canvas"):
        self.path, self.platform = path / "course", platform
        self.table = self.path / "marks" / f"{LAB}.csv"
        self.export = self.table.with_name(f"{LAB}-{platform}.csv")
        (self.path / "source" / LAB).mkdir(parents=True)
        (self.path / CONFIG).write_text(SETTINGS)
        self.set_lab()
        self.roster = path / "roster.csv"
        self.roster.write_text(ROSTERS[platform], "utf-8")
        self.downloads = 0

    def set_lab(self, *details):
        (self.path / "source" / LAB / f"{LAB}.ipynb").write_text(small_lab(*details))

    def download(self, **uploads):
        """A zip, later than any before it. Each student has an upload's number and its answer."""
        self.downloads += 1
        with zipfile.ZipFile(path := self.path.parent / f"{self.downloads}.zip", "w") as archive:
            for name, (number, answer) in uploads.items():
                middle = number if self.platform == "canvas" else "assignsubmission_file"
                entry = f"{name}_{NUMBERS[name]}_{middle}_{LAB}.ipynb"
                date = (2026, 1, 1, self.downloads // 60, self.downloads % 60, 0)
                work = small_lab(answer=f"answer = {answer}", proof=f"upload {number}.")
                archive.writestr(zipfile.ZipInfo(entry, date), work)
        return path

    def mark(self, *flags, status=0):
        with redirect_stderr(io.StringIO()) as said:
            found = main(["mark", str(self.path), LAB, *map(str, flags)])
        assert found == status, said.getvalue()
        return said.getvalue()

    def rows(self):
        return {row["id"]: row for row in csv.DictReader(io.StringIO(self.table.read_text("utf-8-sig")))}

    def totals(self):
        return {name: row["total"] for name, row in self.rows().items()}

    def exported(self):
        rows = list(csv.reader(io.StringIO(self.export.read_text("utf-8"))))
        if self.platform == "canvas":
            return {row[2]: row[-1] for row in rows[2:]}
        return {
            name: row[1] for row in rows[1:] for name, n in NUMBERS.items() if row[0] == f"Participant {n}"
        }

    def type(self, name, **cells):
        rows = self.rows()
        rows[name] |= cells
        with self.table.open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[name]))
            writer.writeheader()
            writer.writerows(rows.values())

    def formgrader(self, name, **entered):
        """Enter any of `test`, `proof` and `comment`, and return all three."""
        with Gradebook(f"sqlite:///{self.path}/gradebook.db") as book:
            places = {
                "test": (book.find_grade("test", LAB, LAB, name), "manual_score"),
                "proof": (book.find_grade("argument", LAB, LAB, name), "manual_score"),
                "comment": (book.find_comment("argument", LAB, LAB, name), "manual_comment"),
            }
            for kind, value in entered.items():
                setattr(*places[kind], value)
            book.db.commit()
            return {kind: getattr(*place) for kind, place in places.items()}


@dataclass
class Work:
    """One upload, and what the lecturer has given it."""

    number: int
    answer: int
    test: int | None = None
    proof: int | None = None
    comment: str | None = None
    typed_proof: tuple | None = None  # the mark, and what Formgrader had when the table was written
    typed_total: tuple | None = None  # the mark, and the sum of the row's parts


class Term:
    """The model. Each event is done to it and to the folder, and `mark` checks that they agree."""

    def __init__(self, path, rng):
        self.rng, self.folder = rng, Folder(path, rng.choice(["canvas", "moodle"]))
        self.most, self.has_bonus = 10, False
        self.uploads, self.latest, self.zips = 9000, {}, []
        self.counting, self.seen = {}, []  # the work that counts for each student, and all that we have had
        self.totals, self.formgrader_proofs = {}, {}  # at the last run
        self.tables, self.edits = [], []
        self.upload()
        self.mark(self.zips[0], "--roster", self.folder.roster)

    def play(self, count):
        events = [self.upload, self.in_formgrader, self.in_table] * 3 + [self.run] * 4
        events += [self.change_lab, self.save_older_table, self.edit_derived_file, self.zips_out_of_order]
        for _ in range(count):
            self.rng.choice(events)()
        self.mark(self.zips[-1])
        assert "total was" not in self.mark(None)

    def upload(self):
        name = self.rng.choice(list(NUMBERS))
        self.uploads += 1
        self.latest[name] = Work(self.uploads, self.rng.randint(1, 10))
        path = self.folder.download(**{name: (w.number, w.answer) for name, w in self.latest.items()})
        self.zips.append((path, dict(self.latest)))

    def in_formgrader(self):
        name, kind = (
            self.rng.choice(list(self.counting)),
            self.rng.choice(["test", "proof", "proof", "comment"]),
        )
        value = f"remark {self.rng.random()}" if kind == "comment" else self.rng.randint(0, 5)
        self.folder.formgrader(name, **{kind: value})
        setattr(self.counting[name], kind, value)

    def in_table(self):
        name, value = self.rng.choice(list(self.counting)), self.rng.randint(0, 5)
        row, work = self.folder.rows()[name], self.counting[name]
        if (name, "total") in self.typed:
            return
        column = "proof" if self.rng.random() < 0.7 else "total"
        if row[column] == str(value) or (name, column) in self.typed:
            return
        self.folder.type(name, **{column: value})
        self.typed.add((name, column))
        if column == "proof":
            work.typed_proof = value, self.formgrader_proofs[name]
        else:
            work.typed_total = value, int(row["automatic"]) + int(row["proof"]) if row["proof"] else None

    def change_lab(self):
        self.most, self.has_bonus = self.rng.randint(3, 10), self.rng.random() < 0.5
        self.folder.set_lab(self.most, self.has_bonus)

    def save_older_table(self):
        """It changes no mark, and each of its marks that is no longer so is named."""
        if self.tables and not self.typed:
            latest = self.folder.rows()
            self.folder.table.write_bytes(self.rng.choice(self.tables))
            older, said = self.folder.rows(), self.mark(None)
            for name, row in older.items():
                if row["proof"] not in ("", latest[name]["proof"]):
                    assert re.search(f"(?m)^(Clash: )?{name}.*proof {row['proof']}", said), said

    def edit_derived_file(self):
        paths = [
            self.folder.export,
            *self.folder.path.glob("feedback/*/*/*"),
            *self.folder.path.glob("plain/*/*"),
        ]
        self.edits.append(f"my edit {self.rng.random()}".encode())
        with self.rng.choice(sorted(paths)).open("ab") as file:
            file.write(self.edits[-1])

    def run(self):
        self.mark(self.rng.choice([None, self.zips[-1], self.rng.choice(self.zips)]))

    def zips_out_of_order(self):
        self.upload()
        self.mark(self.zips[-1])
        self.mark(self.rng.choice(self.zips[:-1]))

    def total(self, work):
        """What the work should have, and whether there is a clash."""
        if work.typed_proof and work.proof in work.typed_proof:
            work.proof, work.typed_proof = work.typed_proof[0], None
        automatic = (min(work.answer, self.most) if work.test is None else work.test) + 2 * self.has_bonus
        total = None if work.proof is None or work.typed_proof else automatic + work.proof
        if work.typed_total and work.typed_total[0] == total:
            work.typed_total = None
        if work.typed_total:
            value, in_place_of = work.typed_total
            return (value, bool(work.typed_proof)) if in_place_of == total else (None, True)
        return total, bool(work.typed_proof)

    def mark(self, download, *flags):
        if download:
            flags += ("--from", download[0])
            for name, work in download[1].items():
                self.seen.append((name, work))
                self.counting[name] = max(work, self.counting.get(name, work), key=lambda each: each.number)
        if self.folder.table.exists():
            self.tables.append(self.folder.table.read_bytes())
        said, self.typed = self.folder.mark(*flags), set()
        before, self.totals = self.totals, {}
        for name, work in self.counting.items():
            total, has_clash = self.total(work)
            if total is not None:
                self.totals[name] = str(total)
            self.formgrader_proofs[name] = work.proof
            assert has_clash == bool(re.search(f"(?m)^{name}: .*clash:", said)), said
        changes = {(name, before.get(name, "empty"), self.totals.get(name, "empty")) for name in NUMBERS}
        printed = re.findall(r"(\w+)'s total was (\w+), and is now (\w+): \w", said)
        assert sorted(printed) == sorted(each for each in changes if each[1] != each[2]), said
        self.check_files()
        return said

    def check_files(self):
        folder = self.folder
        assert {name: total for name, total in folder.totals().items() if total} == self.totals
        assert folder.exported() == self.totals
        files = contents(folder.path)
        kept = b"".join(data for name, data in files.items() if name.startswith("replaced/"))
        for name, work in self.counting.items():
            assert folder.formgrader(name) == {
                "test": work.test,
                "proof": work.proof,
                "comment": work.comment,
            }
            score = int(folder.rows()[name]["automatic"]) + (work.proof or 0)
            assert f"(Score: {score:.1f} / ".encode() in files[f"feedback/{name}/{LAB}/{LAB}.html"]
        for name, work in self.seen:
            is_set_aside = work is not self.counting[name]
            place = kept if is_set_aside else files[f"submitted/{name}/{LAB}/{LAB}.ipynb"]
            assert f"upload {work.number}.".encode() in place
            if is_set_aside and work.comment:
                assert work.comment in folder.rows()[name]["status"]
        for edit in self.edits:
            assert edit in kept and sum(edit in data for data in files.values()) == 1
        for handout in (f"plain/students/{LAB}.ipynb", f"release/{LAB}/{LAB}.ipynb"):
            assert (b"the bonus" in files[handout]) == self.has_bonus and b"min(" not in files[handout]
