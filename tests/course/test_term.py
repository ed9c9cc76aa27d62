"""The second time: resubmissions, older zips and tables, corrected labs, and files that must stay current."""

import json
import random
import shutil
import zipfile
from itertools import count

import pytest
from nbgrader.api import Gradebook

from ldrn_lab.cli import main
from ldrn_lab.course.labs import write_labs
from ldrn_lab.course.labs.engine import Engine

from .classes import contents, cut_off
from .term import LAB, Folder, Term, small_lab, without_kernels


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(Engine, "nbgrader", without_kernels)
    monkeypatch.setattr("ldrn_lab.course.labs.whole_class.MOST_AT_ONCE", 1)


@pytest.fixture
def folder(tmp_path, quick):
    """Ada has 7 and Bo 9, and both proofs are still to be marked."""
    folder = Folder(tmp_path)
    folder.mark("--from", folder.download(ada=(1, 7), bo=(2, 9)), "--roster", folder.roster)
    return folder


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 16))]
)
def test_a_random_term(tmp_path, quick, seed):
    Term(tmp_path, random.Random(seed)).play(30)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [100, 101, 102])
def test_a_random_term_under_real_nbgrader(tmp_path, seed):
    Term(tmp_path, random.Random(seed)).play(14)


def test_marks_are_set_aside_for_new_work_and_come_back_with_the_old(folder):
    folder.formgrader("ada", test=1, proof=0, comment="Not a proof.")
    folder.type("ada", comment="see me", tutor="Kim")
    assert "ada's total was empty, and is now 1: marks were entered in Formgrader." in folder.mark()
    said = folder.mark("--from", folder.download(ada=(3, 10)))
    assert "ada's total was 1, and is now empty: the submission has changed" in said
    assert "test 1" in said and "argument 0 and 'Not a proof.'" in said and "comment 'see me'" in said
    row = folder.rows()["ada"]
    assert [row[each] for each in ("automatic", "proof", "comment", "tutor")] == ["10", "", "", "Kim"]
    assert set(folder.formgrader("ada").values()) == {None} and folder.exported() == {}
    folder.mark("--from", folder.download(ada=(1, 7)))  # an earlier upload, though the zip is later
    assert folder.rows()["ada"]["automatic"] == "10"
    shutil.copy(folder.path / f"replaced/ada/{LAB}-1/{LAB}.ipynb", folder.path / "submitted/ada" / LAB)
    folder.mark()
    assert folder.formgrader("ada") == {"test": 1, "proof": 0, "comment": "Not a proof."}
    assert folder.exported() == {"ada": "1"} and folder.rows()["ada"]["comment"] == "see me"


@pytest.mark.parametrize("platform", ["canvas", "moodle"])
@pytest.mark.parametrize("order", [(0, 1, 0), (1, 0, 0)])
def test_later_work_wins_in_any_order(tmp_path, quick, platform, order):
    folder = Folder(tmp_path, platform)
    zips = [folder.download(ada=(1, 3)), folder.download(ada=(2, 9))]
    for n in order:
        said = folder.mark("--from", zips[n], "--roster", folder.roster)
    assert folder.rows()["ada"]["automatic"] == "9" and "ada's submission stays" in said
    assert [path.name for path in folder.path.glob("replaced/ada/*")] == [f"{LAB}-1"]


def test_a_zip_that_was_taken_in_before_does_not_undo_a_file_put_there_by_hand(folder):
    (folder.path / "submitted/ada" / LAB / f"{LAB}.ipynb").write_text(small_lab(answer="answer = 8"))
    folder.mark("--from", folder.download(ada=(1, 7)))
    assert folder.rows()["ada"]["automatic"] == "8"


def test_an_older_table_does_not_undo_an_appeal(folder):
    folder.type("ada", proof=3)
    older = folder.table.read_bytes()
    folder.mark()
    folder.formgrader("ada", proof=5)
    folder.mark()
    folder.table.write_bytes(older)
    folder.type("bo", proof=4)  # nothing newer is in this mark's way
    assert "ada's row is from an older table, and has proof 3, where the latest has 5" in folder.mark()
    assert folder.exported() == {"ada": "12", "bo": "13"} and folder.formgrader("ada")["proof"] == 5
    assert b",3," in (folder.path / f"replaced/marks/{LAB}-1.csv").read_bytes()
    folder.type("ada", proof=3)
    assert "was 12, and is now 10: proof 3 was typed in the table." in folder.mark()


@pytest.mark.parametrize("answer", [4, 2, 3, "in Formgrader"])
def test_a_clash_is_shown_until_it_is_settled(folder, answer):
    folder.type("ada", proof=4)
    folder.formgrader("ada", proof=2)
    for _ in range(2):
        assert "the table had 4 for proof, but Formgrader has 2" in folder.mark()
        assert folder.exported() == {} and folder.formgrader("ada")["proof"] == 2
    if answer == "in Formgrader":
        folder.formgrader("ada", proof=(answer := 4))
    else:
        folder.type("ada", proof=answer)
    assert "clash:" not in folder.mark() and folder.exported() == {"ada": str(7 + answer)}


@pytest.mark.parametrize(("column", "mark"), [("proof", -3), ("proof", 6), ("total", 250), ("automatic", 11)])
def test_a_mark_out_of_range_is_a_question(folder, column, mark):
    folder.formgrader("ada", proof=1)
    folder.mark()
    folder.type("ada", **{column: mark})
    still_open = folder.table.read_bytes()
    assert f"the table had {mark} for {column}, which is not from 0 to" in folder.mark()
    folder.table.write_bytes(still_open)  # saving it a second time is no answer
    assert "not from 0 to" in folder.mark() and folder.exported() == {}
    folder.type("ada", **{column: mark})
    folder.mark()
    assert folder.rows()["ada"][column] == str(mark) and "ada" in folder.exported()


@pytest.mark.parametrize("cell", ["four", "=2+2", "3/5"])
def test_a_slip_in_the_table_is_refused_before_anything_is_written(folder, cell):
    folder.type("ada", proof=cell)
    before = contents(folder.path)
    said = folder.mark("--from", folder.download(ada=(3, 10)), status=2)
    assert "Line 2, for 'ada': proof must be empty, or a number" in said and contents(folder.path) == before


def test_a_table_needs_its_versions_and_takes_an_empty_one_for_the_latest(folder):
    folder.mark("--from", folder.download(ada=(3, 10)))
    lines = [line.rpartition(",")[0] for line in folder.table.read_text("utf-8").splitlines()]
    folder.table.write_text("\n".join(lines), "utf-8")
    assert "must have 'row version'" in folder.mark(status=2)
    folder.type("ada", **{"proof": 4, "row version": ""})
    assert "Clash" not in folder.mark() and folder.exported() == {"ada": "14"}
    assert "comment" not in folder.rows()["ada"]


def test_only_the_students_copy_is_to_be_handed_out_and_an_old_release_is_named(folder):
    folder.set_lab(8)
    assert "Hand out" not in folder.mark()
    folder.set_lab(8, True)
    said = " ".join(write_labs(folder.path))
    assert f"release/{LAB}/{LAB}.ipynb differs" in said and "solutions" not in said
    assert "up to date" not in " ".join(write_labs(folder.path))
    folder.mark()
    assert write_labs(folder.path) == [f"{folder.path} is up to date."]


def test_words_in_the_status_become_a_comment(folder):
    folder.type("ada", status=folder.rows()["ada"]["status"] + "; ask Kim")
    for _ in range(2):
        folder.mark()
        assert folder.rows()["ada"]["comment"] == "ask Kim" and "Kim" not in folder.rows()["ada"]["status"]


def test_an_archive_inside_an_upload_and_a_total_typed_for_it(folder):
    (place := folder.path / "submitted/ada" / LAB / f"{LAB}.ipynb").unlink()
    zipfile.ZipFile(place.with_suffix(".zip"), "w").close()
    assert "unpack it in that folder" in folder.mark(status=1)
    assert not list(folder.path.glob("feedback/ada/*/*"))
    folder.type("ada", total=0)
    assert "Could not mark" not in folder.mark() and folder.exported() == {"ada": "0"}


def test_a_total_for_no_work_is_not_for_work_that_comes_later(tmp_path, quick):
    folder = Folder(tmp_path)
    folder.mark("--from", folder.download(ada=(1, 7)), "--roster", folder.roster)
    folder.type("bo", total=0)
    folder.mark()
    assert folder.exported() == {"bo": "0"}
    shutil.copytree(folder.path / "submitted/ada", folder.path / "submitted/bo")
    assert "bo's total was 0, and is now empty" in folder.mark()
    assert "other work: total 0" in folder.rows()["bo"]["status"]


def test_the_course_remembers_its_roster_and_its_column(folder):
    assert folder.export.read_bytes().startswith(b"Student,ID,SIS User ID,Section,Lab 9: A small one (8)")
    folder.roster.write_text(
        "LastName,FirstName,ID,SIS User ID,Section,Essay (5)\nÉva,Ada,501,ada,A,\n", "utf-8"
    )
    folder.mark("--roster", folder.roster)
    folder.mark("--grade-column", "essay")
    folder.formgrader("ada", proof=5)
    assert "bo is not in the roster" in folder.mark()
    lines = folder.export.read_bytes().decode().splitlines()
    assert lines[::2] == ["LastName,FirstName,ID,SIS User ID,Section,Essay (5)", "Éva,Ada,501,ada,A,12"]


def test_one_student_under_two_names_is_not_exported(folder):
    shutil.copytree(folder.path / "submitted/bo", folder.path / "submitted/501")
    folder.formgrader("ada", proof=5)
    assert "501 and ada are one student" in folder.mark() and folder.exported() == {}


def test_moodle_gets_only_the_columns_that_it_needs(tmp_path, quick):
    folder = Folder(tmp_path, "moodle")
    folder.mark("--from", folder.download(ada=(1, 7)), "--roster", folder.roster)
    folder.type("ada", proof=2)
    said = folder.mark()
    assert folder.export.read_text() == "Identifier,Grade,Last modified (grade)\nParticipant 501,9,-\n"
    assert "Offline grading worksheet" in said and "modified more recently" in said


def test_a_task_that_was_added_late_keeps_marks_names_and_extensions(folder):
    folder.formgrader("ada", proof=4, comment="Good.")
    with Gradebook(f"sqlite:///{folder.path}/gradebook.db") as book:
        book.update_or_create_assignment(LAB, duedate="2026-01-01")
        book.grant_extension(LAB, "ada", days=3)
    folder.set_lab(10, True)
    said = folder.mark()
    assert "No submission has bonus" in said and f"students/{LAB}.ipynb again from source/" in said
    assert folder.exported() == {"ada": "13"} and folder.formgrader("ada")["comment"] == "Good."
    with Gradebook(f"sqlite:///{folder.path}/gradebook.db") as book:
        ada = book.find_submission(LAB, "ada")
        assert (ada.student.first_name, ada.student.last_name) == ("Ada", "Éva")
        assert ada.extension.days == 3 and not ada.needs_manual_grade
        assert book.find_submission(LAB, "bo").needs_manual_grade


def test_a_broken_lab_costs_no_marks(folder):
    folder.formgrader("ada", proof=4)
    folder.set_lab(10, True, "### BEGIN SOLUTION\nanswer = 10")
    assert "nbgrader cannot use" in folder.mark(status=2) and folder.formgrader("ada")["proof"] == 4


def test_saving_the_lab_again_runs_nothing(folder):
    path = folder.path / "source" / LAB / f"{LAB}.ipynb"
    path.write_text(json.dumps(json.loads(path.read_text()), indent=2))
    assert "Ran 0" in folder.mark()


@pytest.mark.parametrize("lost", ["gradebook.db", f"marks/.{LAB}.json", f"marks/{LAB}.csv"])
def test_any_one_file_can_be_lost(folder, lost):
    folder.formgrader("ada", proof=4)
    folder.type("bo", proof=1)
    folder.mark()
    (folder.path / lost).unlink()
    folder.mark()
    assert folder.exported() == {"ada": "11", "bo": "10"}


def test_a_damaged_record_is_refused(folder):
    (folder.path / f"marks/.{LAB}.json").write_text("[" * 100_000)
    assert "must be in the format ldrn-marks/2" in folder.mark(status=2)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["killed", "full"])
def test_mark_recovers_from_a_failure_at_any_write(folder, tmp_path, monkeypatch, capsys, how):
    folder.formgrader("ada", proof=2, comment="first try")
    folder.formgrader("bo", proof=3)
    folder.mark()
    folder.type("bo", total=14)
    folder.set_lab(10, False, "### BEGIN SOLUTION\nanswer = 11\n### END SOLUTION")
    command = ["mark", str(folder.path), LAB, "--from", str(folder.download(ada=(3, 10), bo=(2, 9)))]
    shutil.copytree(folder.path, tmp_path / "before")
    for n in count():
        shutil.rmtree(folder.path)
        shutil.copytree(tmp_path / "before", folder.path)
        if not cut_off(monkeypatch, n, how, lambda: main(command)):
            break
        said = capsys.readouterr().err + folder.mark(*command[3:])
        assert "ada's total was 9, and is now empty" in said and "bo's total was 12, and is now 14" in said
        assert (
            folder.exported() == {"bo": "14"}
            and "argument 2 and 'first try'" in folder.rows()["ada"]["status"]
        )
        assert set(folder.formgrader("ada").values()) == {None} and folder.formgrader("bo")["proof"] == 3
        assert not [
            name for name in contents(folder.path) if name.endswith(".tmp") or "replaced/feed" in name
        ]
    assert n > 15


@pytest.mark.slow
def test_brackets_in_the_path_and_names_for_the_tasks(tmp_path):
    folder = Folder(tmp_path / "Coding [2026]")
    (place := folder.path / "submitted/ada [late]" / LAB).mkdir(parents=True)
    (place / f"{LAB}.ipynb").write_text(small_lab(answer="answer = 6"))
    folder.mark()
    assert folder.rows()["ada [late]"]["automatic"] == "6"
    page = (folder.path / "feedback/ada [late]" / LAB / f"{LAB}.html").read_text("utf-8")
    assert '<a href="#test">Task 1: a &lt;number&gt;</a>' in page and "Test cell" not in page
    folder.set_lab(10, False, "### BEGIN SOLUTION")
    assert "no end solution statement" in folder.mark(status=2)


def test_an_older_table_does_not_give_new_work_the_old_works_mark(folder):
    folder.type("ada", proof=3)
    older = folder.table.read_bytes()
    assert "other work: proof 3" in folder.mark("--from", folder.download(ada=(3, 7)))
    folder.table.write_bytes(older)
    assert (
        "older table, and has proof 3, where the latest has none" in folder.mark() and folder.exported() == {}
    )
