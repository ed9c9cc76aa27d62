"""The index that the site's search reads."""

from __future__ import annotations

import re
from html import unescape

HEADING = re.compile(r'(?s)<h[123] id="[^"]*">(.*?)(?:<a class="anchor-link".*?)?</h[123]>')
# `sectionsOfPage` in search.js leaves out the same two kinds of thing, when it looks for a match in the page.
NOT_TEXT = re.compile(r"(?s)<(figure|script|style|textarea|form|button|footer)\b.*?</\1>")
ANSWER = re.compile(r"(?s)<details><summary>(Solution|Hint|Check your prediction).*?</details>")


def sections(html: str) -> list[list[str]]:
    """The heading and the words of each section of a page. A search must not give answers away.

    >>> sections('<main><h1 id="a">Cuts</h1>A <b>rank</b>.<details><summary>Hint</summary>Add.</details>')
    [['Cuts', 'A rank.']]
    """
    main = ANSWER.sub(" ", NOT_TEXT.sub(" ", html.split("<main", 1)[1]))
    _, *parts = map(_words, HEADING.split(main))
    return [[heading, text] for heading, text in zip(parts[::2], parts[1::2], strict=True)]


def _words(html: str) -> str:
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())
