"""`ldrn-lab mark`, from a platform's download to its gradebook, under real nbgrader."""

import csv
import io
import re
import zipfile

import nbformat
import pytest
from nbgrader.api import Gradebook

from ldrn_lab.cli import main
from ldrn_lab.course.labs import write_labs
from ldrn_lab.course.labs.platforms import grade_column
from ldrn_lab.course.labs.roster import Export
from ldrn_lab.course.labs.uploads import read_archive
from ldrn_lab.support import limits
from ldrn_lab.support.errors import InputError

from ..oracles import ROOT
from .classes import Course, contents, duplicate, strip
from .test_labs import LABS

LAB = LABS[1]
ROSTERS = ROOT / "tests/data/rosters"
BOBS = "Bob_102_assignsubmission_file_lab2-updates.ipynb"
WORKSHEET = (
    'Identifier,"Full name","ID number",Status,Grade,"Maximum grade","Last modified (grade)"\n'
    '"Participant 88101","Ife Okoro",S7001,Submitted,,25.00,-\n'
    '"Participant 88102","=Maja Lind",S7002,Submitted,,25.00,-\n'
)


def rows(path):
    return list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))


def mark(folder, *flags, status=0):
    assert main(["mark", str(folder), LAB, *map(str, flags)]) == status
    header, *lines = rows(folder / "marks" / f"{LAB}.csv")
    assert header[:6] == ["id", "name", "automatic", "proof", "total", "status"]
    return {line[0]: line[1:] for line in lines}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def in_formgrader(folder, student, score):
    with Gradebook(f"sqlite:///{folder}/gradebook.db") as book:
        book.find_grade("argument", LAB, LAB, student).manual_score = score
        book.db.commit()


@pytest.mark.slow
def test_a_term_with_an_untidy_class(tmp_path, capsys):
    course = Course(tmp_path, LAB)
    table = tmp_path / "marks" / f"{LAB}.csv"
    course.submit("007", 7, change=duplicate("new-inverse"), file="lab2-updates (1).ipynb")
    course.submit("bo", "007", change=strip)
    course.submit("cy", new_inverse="def new_inverse(*_):\n    import not_installed")
    course.submit("di", new_inverse="import os, signal; os.kill(os.getppid(), signal.SIGKILL)")
    course.submit("ed")
    (tmp_path / "submitted/ed" / LAB / f"{LAB}.ipynb").write_text('{"cells": [{"cell_ty')
    before = contents(tmp_path / "submitted")
    marks = mark(tmp_path, status=1)
    assert (
        contents(tmp_path / "submitted") == before
        and "Could not mark 3: cy, di, ed." in capsys.readouterr().err
    )
    assert {s: row[1:4] for s, row in marks.items()} == {
        **{"007": ["20", "", ""], "bo": ["10", "", ""]},
        **dict.fromkeys(("cy", "di", "ed"), ["", "", ""]),
    }
    assert "lab2-updates (1).ipynb" in marks["007"][4] and "another student's" in marks["bo"][4]
    assert "not_installed" in marks["cy"][4] and "damaged" in marks["ed"][4]
    assert sorted(path.name for path in tmp_path.glob("feedback/*/*/*")) == [f"{LAB}.html"] * 2
    assert "has not been marked yet" in course.feedback("007")

    # As a spreadsheet saves it: semicolons, a decimal comma, no leading zeros, and a column of the
    # lecturer's.
    edited = [[*line, ""] for line in rows(table)]
    edited[0][7], edited[1][7] = "note", "neat"
    edited[1][0], edited[1][3], edited[5][2] = "7", "4,5", "12"
    with table.open("w", newline="") as file:
        csv.writer(file, delimiter=";").writerows(edited)
    in_formgrader(tmp_path, "bo", 3)
    for student in ("cy", "di"):
        course.submit(student, solved=False)
    marks = mark(tmp_path, status=1)
    assert "Ran 2 new or changed" in capsys.readouterr().err
    assert [marks[s][1:4] for s in marks] == [
        *(["20", "4.5", "24.5"], ["10", "3", "13"]),
        *(["0", "", ""], ["0", "", ""], ["12", "", ""]),
    ]
    assert marks["007"][5] == "neat" and "24.5 / 25" in course.feedback("007")
    assert "has not been marked yet" not in course.feedback("007")

    course.submit("bo")
    in_formgrader(tmp_path, "007", 2)
    table.write_text(table.read_text().replace("4.5", "5", 1))
    for _ in range(2):
        marks = mark(tmp_path, status=1)
        assert marks["bo"][1:4] == ["20", "", ""] and "other work: argument 3" in marks["bo"][4]
        assert marks["007"][1:4] == ["20", "", ""] and "Formgrader has 2" in marks["007"][4]
        assert marks["ed"][1] == "12"
    assert not list(tmp_path.glob(".marking*"))


@pytest.mark.slow
def test_a_proof_that_nobody_has_read_has_no_mark(tmp_path):
    def no_proof(cells):
        cells[-1].source = "YOUR ANSWER HERE"

    course = Course(tmp_path, LAB)
    course.submit("ada", change=no_proof)
    (tmp_path / "submitted/ada" / LAB / "proof.pdf").write_bytes(b"%PDF")
    course.submit("bo", new_inverse="def broken(")
    marks = mark(tmp_path)
    assert marks["ada"][1:4] == ["20", "", ""] and "the proof may be in proof.pdf" in marks["ada"][4]
    assert "gave no value to new_inverse" in course.feedback("bo")
    in_formgrader(tmp_path, "bo", 0)
    mark(tmp_path)
    course.submit("bo")
    assert "given for other work: argument 0" in mark(tmp_path)["bo"][4]


@pytest.mark.slow
def test_from_canvas_and_back_in_a_course_with_older_settings(tmp_path, capsys):
    course = Course(folder := tmp_path / "course", LAB)
    (folder / "nbgrader_config.py").write_text("c = get_config()")
    files = {
        "okoroife_501_9001_lab2-updates-1.ipynb": course.notebook("iokoro", change=duplicate("bystander")),
        "lindmaja_LATE_502_9002_lab2_1_2_final.ipynb": course.notebook("S7001"),
    }
    flags = ["--from", zipped(tmp_path / "submissions.zip", files), "--roster", ROSTERS / "canvas-before.csv"]
    marks = mark(folder, *flags)
    assert (
        marks["S7001"][:2] == ["Okoro, Ife", "20"]
        and marks["S7002"][1] == "10"
        and "late" in marks["S7002"][4]
    )
    assert b"Mark scheme" not in b"".join(contents(folder / "autograded").values())
    in_formgrader(folder, "S7001", 4)
    capsys.readouterr()
    mark(folder, *flags, "--grade-column", "Quiz (11)")
    assert "out of 25, but 'Quiz (11)' is out of 10.00" in capsys.readouterr().err
    assert rows(folder / "marks" / f"{LAB}-canvas.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz (11)"],
        ["    Points Possible", "", "", "", "", "10.00"],
        ["Okoro, Ife", "501", "S7001", "iokoro", "NC 1", "24"],
    ]
    assert not (folder / "replaced").exists()


@pytest.mark.slow
def test_from_moodle_and_back_for_a_lab_that_nbgrader_never_released(tmp_path):
    work = Course(tmp_path / "elsewhere", LAB).notebook
    write_labs(folder := tmp_path / "course")
    (worksheet := tmp_path / "grades.csv").write_text(WORKSHEET)
    first = {"=Maja Lind_88102_assignsubmission_file/a.ipynb": work("S7002", solved=False, change=strip)}
    assert mark(folder, "--from", zipped(tmp_path / "1.zip", first))["88102"][:2] == ["'=Maja Lind", "0"]
    second = {
        "=Maja Lind_88102_assignsubmission_file_b.ipynb": work("S7002", change=lambda cells: cells.pop())
    }
    marks = mark(folder, "--from", zipped(tmp_path / "2.zip", second), "--roster", worksheet)
    assert marks["88102"][1:4] == ["20", "0", "20"] and marks["S7001"][:5] == [
        "Ife Okoro",
        "",
        "",
        "",
        "no submission",
    ]
    assert (folder / "replaced/88102" / f"{LAB}-1/a.ipynb").is_file()
    assert rows(folder / "marks" / f"{LAB}-moodle.csv") == [
        ["Identifier", "Grade", "Last modified (grade)"],
        ["Participant 88102", "20", "-"],
    ]


@pytest.fixture
def lab2():
    path = ROOT / "notebooks/labs" / f"{LAB}.ipynb"
    return {path.name: nbformat.read(path, 4)}, path.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "alias", "file"),
    [
        ("okoroife_501_9001_lab.ipynb", "id:501", "lab.ipynb"),
        ("o_neilzoë_LATE_501_9001_2026_12_24.ipynb", "id:501", "2026_12_24.ipynb"),
        ("submissions/okoroife_501_text.html", "id:501", "text.html"),
        ("Ife Okoro_88101_assignsubmission_file_/lab.ipynb", "participant:88101", "lab.ipynb"),
        (
            "Group 1-Ife Okoro_88101_assignsubmission_file/work/lab.ipynb",
            "participant:88101",
            "work/lab.ipynb",
        ),
        # A student cannot become another by the name of their file.
        (f"Ann_101_assignsubmission_file/{BOBS}", "participant:101", BOBS),
        (f"Ann_101_assignsubmission_file_{BOBS}", "participant:101", BOBS),
        (f"all/Ann_101_assignsubmission_file/{BOBS}", "participant:101", BOBS),
        ("Ann_101_assignsubmission_file/bob_502_9_lab.ipynb", "participant:101", "bob_502_9_lab.ipynb"),
        (f"ann_501_9001_{BOBS}", "id:501", BOBS),
        ("ann_501_9001_bob_502_9_lab.ipynb", "id:501", "bob_502_9_lab.ipynb"),
        ("Ife Okoro_88101_assignsubmission_file_1_2_lab.ipynb", "participant:88101", "1_2_lab.ipynb"),
        (
            "all/Ife Okoro_88101_assignsubmission_onlinetext/onlinetext.html",
            "participant:88101",
            "onlinetext.html",
        ),
    ],
)
def test_the_platforms_names(tmp_path, lab2, name, alias, file):
    released, text = lab2
    archive = zipped(tmp_path / "a.zip", {name: text, "__MACOSX/._x": "", "readme.txt": ""})
    uploads, others = read_archive(archive, released)
    assert {key: list(each.files) for key, each in uploads.items()} == {alias: [file]} and others == [
        "readme.txt"
    ]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("../a_1_2_x.ipynb", "leads outside"),
        ("/tmp/a_1_2_x.ipynb", "leads outside"),
        ("C:\\a_1_2_x.ipynb", "leads outside"),
        ("A_1_assignsubmission_file/..\\..\\x", "leads outside"),
        ("A_1_assignsubmission_file_../x", "leads outside"),
        ("big", "above the limit"),
    ],
)
def test_a_bad_archive_is_refused(tmp_path, monkeypatch, lab2, name, words):
    released, text = lab2
    monkeypatch.setattr(limits, "ARCHIVE_BYTES", 100_000)
    archive = zipped(
        tmp_path / "a.zip", {"b_3_4_lab.ipynb": text, name: "x" * (100_000 if name == "big" else 1)}
    )
    with pytest.raises(InputError, match=words):
        read_archive(archive, released)


def test_a_refused_archive_leaves_the_course_as_it_was(tmp_path, capsys):
    write_labs(folder := tmp_path / "course")
    before = contents(folder)
    other = (ROOT / "notebooks/labs" / f"{LABS[0]}.ipynb").read_text("utf-8")
    for files, words in [
        ({"a_1_2_x.ipynb": other}, "another lab's"),
        ({"../x": ""}, "outside"),
        ({}, "empty"),
    ]:
        flags = [
            "--from",
            str(zipped(tmp_path / "a.zip", files)),
            "--roster",
            str(ROSTERS / "canvas-before.csv"),
        ]
        assert main(["mark", str(folder), LAB, *flags]) == 2 and words in capsys.readouterr().err
        assert contents(folder) == before


@pytest.mark.parametrize(
    ("headings", "wanted"),
    [
        (["Lab 1 (7)", "Lab 2 prep (6)", "Lab 2 (8)"], "Lab 2 (8)"),
        (["Lab 20 (7)", "Lab 2: The two updates (8)", "Lab 2 Current Score"], "Lab 2: The two updates (8)"),
        (["Lab 2: 1st go (7)", "Lab 21 (8)"], "Lab 2: 1st go (7)"),
        (["Lab 2 prep (6)", "Lab 2: The two updates (8)"], LAB),
        (["Quiz (11)"], LAB),
    ],
)
def test_the_column_for_the_marks(headings, wanted):
    assert grade_column(Export("canvas", ["Student", "ID", *headings], [], {}), LAB, None) == wanted


@pytest.mark.slow
@pytest.mark.parametrize(("release", "automatic"), [("a3f0e08", 16), ("7254990", 19)])
def test_a_course_that_nbgrader_alone_has_marked(tmp_path, capsys, release, automatic):
    """Ada was given 1 for a test and 4 for her proof. Bo was given 2, and then handed in again."""
    zipfile.ZipFile(ROOT / f"tests/data/course-{release}.zip").extractall(tmp_path)
    write_labs(tmp_path)
    for _ in range(2):
        marks = mark(tmp_path)
        assert marks["ada"][1:5] == [str(automatic), "4", str(automatic + 4), "marked"]
        assert marks["bo"][1:4] == ["20", "", ""] and "other work: argument 2" in marks["bo"][4]
    page = (tmp_path / "feedback/ada" / LAB / f"{LAB}.html").read_text("utf-8")
    assert "Why is the kernel no larger?" in page and "Task 2: keep the inverse</a>" in page
    assert capsys.readouterr().err.count("total was") == 1


@pytest.mark.slow
def test_a_course_with_the_first_version_of_the_record(tmp_path, capsys):
    """S7002's total was typed in the table, and 503 handed in again after their proof was marked."""
    zipfile.ZipFile(ROOT / "tests/data/course-14fbd09.zip").extractall(tmp_path)
    export = tmp_path / "marks" / f"{LAB}-canvas.csv"
    before = mark(tmp_path)
    assert {name: [*row[1:4], row[5]] for name, row in before.items()} == {
        "503": ["20", "", "", "Kim"],
        "S7001": ["19", "4", "23", "Kim"],
        "S7002": ["20", "3", "21", "Kim"],
    }
    said = capsys.readouterr().err
    assert "other work: argument 2" in before["503"][4] and "upload was late" in before["S7002"][4]
    assert re.findall(r".*total was \w+", said) == ["503's total was 22"]
    assert not export.exists() and "with --roster" in said  # that version did not remember the roster
    assert (
        mark(tmp_path, "--from", tmp_path / "first.zip", "--roster", ROSTERS / "canvas-after.csv") == before
    )
    assert "Ran 0" in capsys.readouterr().err and [row[-1] for row in rows(export)[2:]] == ["23", "21"]
