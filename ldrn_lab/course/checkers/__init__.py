"""One function for each exercise, named after it. It takes the answer and a source of chance, and raises `Wrong`.

Users' notebooks call these by name, so a name, and what it asks for, must never change.
"""
