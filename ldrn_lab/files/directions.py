"""What a file's comments say about the direction of its links."""

import re
from collections.abc import Iterable

from ..graphs.edges import warn
from ..support.errors import short_repr

_MENTION = re.compile(
    r"(?i)(?P<no>\bnot +(an? +)?)?\b(is_?)?(?P<un>un|non[- ]?|bi-?)?directed\b"
    r"(?P<false>\W*[:=]\W*(false|no|0)\b)?"
    r"|^(?P<konect>a?sym)\b"
)
# Only these words may come before a plain statement, and none of the second kind after it.
_PLAIN_START = re.compile(
    r"(?i)(\W*\b(this|the|an?|all|graph|network|links|edges|type|is|are|weighted|unweighted)\b)*\W*"
)
_DOUBT = re.compile(r"(?i)\?|\b(not|no|never|but|except|unless|if|was|were|originally|unknown)\b")
_OTHER_WORDS = re.compile(r"(?i)direction|\b(two|both|one)[- ]ways?\b|symmetric|duplex|gerichtet")


def direction_in(comments: Iterable[str], can_choose: bool = True) -> bool | None:
    """Do the links go both ways? None if nothing says. Words that we cannot be sure of get a warning.

    A table's title cannot choose the direction, so there anything but "directed" gets a warning.
    """
    says_both_ways = []
    doubtful = []
    for comment in comments:
        mentions = list(_MENTION.finditer(comment))
        for each in mentions:
            negations = sum(bool(each[part]) for part in ("no", "un", "false"))
            says_both_ways.append(each["konect"].lower() == "sym" if each["konect"] else negations % 2 == 1)
            is_plain = _PLAIN_START.fullmatch(comment[: each.start()][:200]) and not _DOUBT.search(
                comment, each.end()
            )
            is_obeyed = says_both_ways[-1] == (says_both_ways[0] and can_choose)
            if not is_plain or not is_obeyed:
                doubtful.append(comment)
        if not mentions and _OTHER_WORDS.search(comment):
            doubtful.append(comment)
    two_way = says_both_ways[0] and can_choose if says_both_ways else None
    if doubtful:
        reading = "both ways" if two_way else "from its first node to its second"
        remedy = (
            "keep just one comment on it, '# directed' or '# undirected'"
            if can_choose
            else "add a column 'type' that says 'undirected'"
        )
        warn(
            f"The file says {short_repr(doubtful[0])}. Each link was taken to go {reading}. If that is "
            f"wrong, {remedy}."
        )
    return two_way
