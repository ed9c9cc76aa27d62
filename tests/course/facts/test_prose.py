import pytest

from ldrn_lab.course.folders import lessons

from .prose import contains, says


@pytest.mark.parametrize(
    "text", ["3 of rank 25", "3 of rank 2.5", "3 of rank 2/3", "13 of rank 2", "0.3 of rank 2"]
)
def test_part_of_a_number_is_not_the_number(text):
    assert contains("It has 3 of rank 2.", "3 of rank 2")
    assert not contains(text, "3 of rank 2")


def test_code_is_not_prose():
    assert not says("01", "import ldrn_lab")


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_each_lesson_has_a_file_of_facts(request, path):
    assert request.path.with_name(f"test_{path.stem.replace('-', '_')}.py").is_file()
