"""The graded labs: a lecturer's course folder, marking under nbgrader, and sheets to be worked by hand."""

from .layout import write_labs

__all__ = ["write_labs"]
