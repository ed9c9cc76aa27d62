"""The index that the site's search reads."""

from __future__ import annotations

import re
from html import unescape

HEADING = re.compile(r'(?s)<h[123] id="([^"]*)">(.*?)(?:<a class="anchor-link".*?)?</h[123]>')


def sections(html: str) -> list[list[str]]:
    """For the search: each section's anchor, its heading and its words. Solutions are left out."""
    main = html.split("<main", 1)[1]
    main = re.sub(r"(?s)<(figure|script|textarea|form|footer)\b.*?</\1>", " ", main)
    main = re.sub(r"(?s)<details><summary>(Solution|Hint|Check your prediction).*?</details>", " ", main)
    _, *parts = HEADING.split(main)
    return [[parts[n], _words(parts[n + 1]), _words(parts[n + 2])] for n in range(0, len(parts), 3)]


def _words(html: str) -> str:
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())
