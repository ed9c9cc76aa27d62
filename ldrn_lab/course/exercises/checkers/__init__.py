"""One function for each exercise, named after it. Given the answer and a generator, it may raise `Wrong`.

A value worked by hand is read with a `Reply`. Give advice only for the exact value that a mistake leads
to. For any other, say what follows from it, without giving the answer away or guessing a cause.

A function is questioned with `asking.compare` or `asking.examine`, on inputs from `samples` and on corner
cases chosen on purpose. tests/course/test_mutants.py shows which wrong functions would still pass.

Users' notebooks call these by name, so a name, and what it asks for, must never change.
"""
