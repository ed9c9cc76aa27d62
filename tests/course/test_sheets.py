"""Rosters, and the by-hand sheets. The key is worked again from each sheet's numbers, with galois."""

import hashlib
import re
from html import unescape

import galois
import numpy as np
import pytest

import ldrn_lab as lab
from ldrn_lab.cli import main
from ldrn_lab.course.labs.enrolment import RECORD, Enrolment
from ldrn_lab.course.labs.problems import SIDE, problems
from ldrn_lab.course.labs.roster import Student, read_roster
from ldrn_lab.course.labs.sheets import sheets
from tools import browser

from ..oracles import ROOT

SECRET, F7 = b"a secret for the tests", lab.GF(7)
TWO = [Student("007", "Zoë O'Neil"), Student("12", "Wei Li")]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,first_name,last_name,email\n007,Zoë,O'Neil,z@example.org\n12,Wei,Li,\n", "utf-8"),
        (
            "First name;Surname;ID number;Email address\r\nZoë;O'Neil;007;z\r\n;;;\r\nWei;Li;12;w\r\n",
            "utf-8-sig",
        ),
        (
            '"Last Name"\t"First Name"\t"Username"\t"Student ID"\nO\'Neil\tZoë\t007\t""\nLi\tWei\t12\t9\n',
            "utf-16",
        ),
        (
            "Student,ID,SIS User ID\n    Points Possible,,\n"
            'Zoë O\'Neil,1,007\nWei Li,2,12\n"Student, Test",3,\n',
            "utf-8",
        ),
        (
            "OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#007,O'Neil,Zoë,#\n#12,Li,Wei,#\n",
            "cp1252",
        ),
        (
            "LastName,FirstName,ID,SIS User ID,Section\nPoints "
            "Possible,,,,\nO'Neil,Zoë,1,007,A\nLi,Wei,2,12,A\nStudent,Test,3,,A",
            "utf-8",
        ),
        ("Matrikelnummer;Name;Vorname\n007;O'Neil;Zoë\n12;Li;Wei\n", "cp1252"),
        ("Class list, autumn\n\nStudent No.,Full name\n007, Zoë O'Neil \n12,Wei Li", "utf-8"),
    ],
    ids=[
        "nbgrader",
        "Moodle",
        "Blackboard",
        "Canvas",
        "Brightspace",
        "Canvas, two names",
        "German",
        "registry",
    ],
)
def test_rosters_as_they_are_exported(tmp_path, text, encoding):
    (path := tmp_path / "class.csv").write_bytes(text.encode(encoding))
    enrolment = Enrolment()
    enrolment.add(read_roster(path))
    assert enrolment.give_sheets() == TWO


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("id,name\nada,A\nbo,B\n ADA,C\n", [], "lines 2 and 4 have 'ADA'"),
        ("id,name\nada,A\n,B\n", [], "Line 3 must have"),
        ("id,name\n2.02612E+11,A\n", [], "Line 2 must have a student's whole id"),
        ("id,name\n1,Li, Wei\n", [], "Put quotes"),
        ("id,name\n", [], "no students"),
        ("Kennung,Name\n1,A\n", [], "--id-column"),
        ("id,name\n1,A\n", ["--id-column", "nam"], "name"),
    ],
)
def test_a_bad_roster_is_refused_before_anything_is_written(tmp_path, capsys, text, flags, words):
    (path := tmp_path / "class.csv").write_text(text)
    assert main(["labs", str(tmp_path / "course"), "--roster", str(path), *flags]) == 2
    error = capsys.readouterr().err
    assert words in error and "class.csv" in error and not (tmp_path / "course").exists()


def test_names_stay_text_and_a_latecomer_changes_nothing(tmp_path, capsys):
    odd = ["../../up", "a/b", "a\\b", "CON", "<b>{{ 1 + 1 }}", "王" * 200]
    roster, course = tmp_path / "class.csv", tmp_path / "course"
    roster.write_text("Kennung,Name\n" + "".join(f"{each},<script>$x$</script>\n" for each in odd), "utf-8")
    command = ["labs", str(course), "--roster", str(roster), "--id-column", "Kennung"]
    assert main(command) == 0
    before = {path.name: path.read_text("utf-8") for path in (course / "sheets").iterdir()}
    assert len(before) == len(odd) and all(re.fullmatch(r"sheet-[\w.+]{1,60}\.html", name) for name in before)
    for page in (*before.values(), (course / "key.html").read_text("utf-8")):
        assert "<script>" not in page and "&lt;script&gt;" in page
        assert (course / "secret.txt").read_text().strip() not in page
    roster.write_text(roster.read_text("utf-8").replace("\n", "\nlate,Late\n", 1), "utf-8")
    assert main(command) == 0
    assert all((course / "sheets" / name).read_text("utf-8") == page for name, page in before.items())
    (course / "secret.txt").unlink()
    assert main(command) == 2 and "Put it back" in capsys.readouterr().err


def labs(course, roster, *flags):
    assert main(["labs", str(course), "--roster", str(ROOT / "tests/data/rosters" / roster), *flags]) == 0
    return {path.name: path.read_bytes() for path in course.glob("sheets/*")}


@pytest.mark.parametrize("has_record", [True, False], ids=["with a record", "from before there was one"])
def test_a_later_roster_changes_no_sheet_and_drops_none(tmp_path, capsys, has_record):
    first = labs(tmp_path, "canvas-manual-posting.csv")
    assert (
        set(first) == {"sheet-s7001.html", "sheet-s7002.html"}
        and labs(tmp_path, "canvas-before.csv") == first
    )
    if not has_record:
        (tmp_path / RECORD).unlink()
    capsys.readouterr()
    second = labs(tmp_path, "canvas-after.csv")
    assert "Line 5 (Guest, Noor) has no SIS User ID" in capsys.readouterr().err
    assert second.items() > first.items() and len(second) == 3
    (later := tmp_path / "later.csv").write_text(
        "Student,ID,SIS User ID\nNoor Guest,503,S7003\nIfe Married-Name,501,S7001\n"
    )
    assert labs(tmp_path, later) == second and "stay in the course: S7002" in capsys.readouterr().err
    assert labs(tmp_path, later, "--id-column", "ID") == second
    assert re.findall(r"\(<bdi>(.*)</bdi>\)", (tmp_path / "key.html").read_text("utf-8")) == [
        "S7001",
        "S7002",
        "503",
    ]
    later.write_text("Email,Name\nnobody@example.org,N\n")
    assert (
        main(["labs", str(tmp_path), "--roster", str(later)]) == 2
        and "--id-column" in capsys.readouterr().err
    )


def test_one_student_with_no_identifier_does_not_change_the_column(tmp_path, capsys):
    assert set(labs(tmp_path, "canvas-after.csv")) == {
        "sheet-s7001.html",
        "sheet-s7002.html",
        "sheet-503.html",
    }
    assert "Line 5 (Guest, Noor) has no SIS User ID" in capsys.readouterr().err


@pytest.mark.parametrize("identifier", ["1001.0", "1001,00", "1,001", "'1001", '="1001"'])
def test_an_identifier_that_a_spreadsheet_changed_is_pointed_out_once(tmp_path, identifier):
    (path := tmp_path / "class.csv").write_text(f"Student ID;Name\n{identifier};A\n1002;B\n")
    enrolment = Enrolment()
    assert f"which no student will type: {identifier!r}." in " ".join(enrolment.add(read_roster(path)))
    assert len(enrolment.add(read_roster(path))) == 1 and enrolment.students[0].identifier == identifier


def test_names_are_found_or_asked_for(tmp_path, capsys):
    pages = labs(tmp_path / "moodle", "moodle-worksheet-de.csv")
    assert (
        b"Ife Okoro" in pages["sheet-iokoro@example.edu.html"] and "No names" not in capsys.readouterr().err
    )
    (roster := tmp_path / "class.csv").write_text("id,Nimi\n1,Aino\n")
    assert (
        b"Aino" not in labs(tmp_path, roster)["sheet-1.html"] and "--name-column" in capsys.readouterr().err
    )
    assert b"Aino" in labs(tmp_path, roster, "--name-column", "Nimi")["sheet-1.html"]


def test_problems_depend_on_the_secret_and_never_change():
    made = [problems(secret, str(n)) for secret in (SECRET, b"another") for n in range(20)]
    assert len({own.network for own in made}) == 40
    assert {lab.cut(own.network, SIDE).rank for own in made} == {3, 4}
    numbers = [[*own.network.hops, own.step.theta, own.modulus, own.weights] for own in made]
    text = str([np.array(each).tolist() for row in numbers for each in row])
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == "68aac616cea2"


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def flat(*matrices):
    return " ".join(str(entry) for matrix in matrices for entry in np.ravel(matrix).tolist())


@pytest.mark.parametrize("identifier", [str(n) for n in range(12)])
def test_the_key_is_right_and_the_work_is_equal(identifier):
    pages = sheets([Student(identifier, "")], SECRET)
    sheet, key = (words(pages[name].decode()) for name in (f"sheets/sheet-{identifier}.html", "key.html"))
    net, rank = problems(SECRET, identifier).network, np.linalg.matrix_rank
    G1, G2 = net.transfer(1), net.transfer(2)
    assert G1.all() and G2.all() and flat(G1) in sheet and flat(G2) in sheet
    assert f"= {lab.cut(net, SIDE).rank} [1] . 2. A flow" in key

    flows = {
        v: lab.Flow(net, "t1", {v: [0], "b": [0], "t1": [0, 1]}, {"s": [0, 1], v: [0], "b": [0]})
        for v in "ac"
    }
    (good,) = (v for v in flows if not flows[v].violations())
    assert f"through {good} and b" in key

    x = F7([*map(int, re.search(r"θ = \((\d), (\d)\)", sheet).groups())]) @ G1[1:3]
    cases = (G2[:2, :2], lambda x: np.vstack([G1[0], x])), (G2[2:], lambda x: np.vstack([G1[0], x, G1[3]]))
    forbidden = []
    for F, A in cases:
        assert (
            f"After: {flat(F, A(x))} = {flat(F @ A(x))} [1] , whose determinant is {np.linalg.det(F @ A(x))}"
            in key
        )
        forbidden += [str(sigma) for sigma in range(7) if rank(F @ A(F7(sigma) * x)) < 2]
    assert re.findall(r"forbids σ = (\d)", key) == forbidden and forbidden[0] == "0" and forbidden[1] > "1"

    middle, low = re.search(r"modulo D 2 \+ (\d?) ?D \+ (\d)", sheet).groups()
    modulus = galois.Poly([1, int(middle or 1), int(low)], F7)
    weights = [galois.Poly([int(b or 1), int(a)], F7) for a, b in re.findall(r"\((\d) \+ (\d?) ?D \)", sheet)]
    columns = [
        (w * galois.Poly.Degrees([k], field=F7) % modulus).coefficients(2, "asc")
        for k in (0, 1)
        for w in weights
    ]
    assert all(modulus(F7.elements)) and f"gives {flat(F7(columns).T)} [1]" in key


@pytest.mark.slow
def test_a_sheet_prints_on_two_sides_and_a_key_on_one(chromium):
    pages = sheets(TWO, SECRET)
    with browser.opened() as (page, outside):
        for name, sides in (("all-sheets.html", 4), ("key.html", 2)):
            page.set_content(pages[name].decode())
            for paper in ("A4", "Letter"):
                assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == sides
    assert outside == []
