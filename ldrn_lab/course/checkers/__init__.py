"""One function for each exercise, named after it. Given the answer and a generator, it may raise `Wrong`.

Users' notebooks call these by name, so a name, and what it asks for, must never change.
"""
