"""Using a widget as the browser would, without one."""

import json
import re
from html import unescape


def do(widget, *act, value=None, data=None):
    """Send an act that is on the page, and give the sentence that the widget then shows."""
    assert list(act) in [each for each, _ in offered(widget)]
    widget._on_message(widget, {"act": list(act), "value": value}, [memoryview(data)] if data else [])
    return said(widget)


def set_in(widget, view, setting, value):
    """Change a setting in the view that has it. Come back, and give the sentence that is then shown."""
    here = widget.view
    do(widget, "view", view)
    do(widget, setting, value=value)
    return do(widget, "view", here)


def random_act(widget, chance, without=()):
    """An act that is on the page, and a value for it that may well be bad."""
    acts = list(offered(widget))
    name = chance.choice(sorted({act[0] for act, _ in acts} - {"load", "save", "own", *without}))
    act, options = chance.choice([each for each in acts if each[0][0] == name])
    typed = chance.choice(["", "0", "1", "1 1; 0 1", "3", "4", "a", "é<"])
    if options:
        return act, chance.choice(options)
    if name in ("message", "rename", "enter_name"):
        return act, typed
    return act, {name: typed} if name in ("matrix", "order") else None


def said(widget):
    return unescape(re.search(r'role="status">(.*?)</div>', widget._html, re.S)[1])


def spoken(widget, name):
    """The matrices of that name, as a screen reader is told them. Each entry is text."""
    for words in re.findall(rf'aria-label="{name}\. (.*?)"', widget._html):
        yield [row.split(", ") for row in re.findall(r"Row [^:]*: (.*?)\.(?: |$)", words)]


def offered(widget):
    """Each act on the page, with the values of its menu if it has one."""
    for after in widget._html.split(' data-act="')[1:]:
        act, rest = after.split('"', 1)
        menu = rest.split("</select>")[0] if rest.startswith("><option") else ""
        options = re.findall(r'<option value="([^"]*)"', menu)
        yield json.loads(unescape(act)), [json.loads(unescape(option)) for option in options]
