"""What typed numbers and typed matrices have in common. The site's typed.js follows the same rules."""

import re
import unicodedata

# A number with no sign, such as 12, 0.5, "1." or 1e-3. The short exponent keeps its value quick to work out.
DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
LONGEST_NUMBER = 100  # characters

_LETTER = r"[^\W\d_₀-₉]"
# The start of "x = 3", "my_v = [1, 0]", "F·A = ..." or "|F| = 8", but not of "2x = 6", "x >= 3" or "A => B".
_NAME = re.compile(rf"\|?{_LETTER}(?:[\w \t|()\[\]']|[·@.] *{_LETTER})*=(?![=>])")

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LOOKALIKES = {
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u02d7\ufe63\u2796",  # hyphens, dashes and minus signs
    "/": "\u2044\u2215÷",
    ",": "、",
    ".": "。",
    "[": "【",
    "]": "】",
    "": "\u200b\u200e\u200f\u2060\ufeff",  # these have no width, so the writer never saw them
}
_PLAIN = {ord(each): plain for plain, lookalikes in _LOOKALIKES.items() for each in lookalikes}


def plain_text(text: str) -> str:
    """The text with typeset and full-width characters replaced by the plain ones that mean the same.

    Unicode's own NFKC form would not do, since it turns 2¹⁰ into 210, and 1½ into 11/2.

    >>> plain_text("–２¹⁰, 1½")
    '-2^10, 1 1/2'
    """
    if text.isascii():
        return text
    text = re.sub("[⁰¹²³⁴-⁹⁺⁻]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)
    text = re.sub("[¼-¾⅐-⅞]", lambda fraction: " " + unicodedata.normalize("NFKC", fraction[0]), text)
    return "".join(map(_plain_character, text)).translate(_PLAIN)


def _plain_character(character: str) -> str:
    if "！" <= character <= "～":  # the full-width copy of ASCII
        return unicodedata.normalize("NFKC", character)
    if character.isdecimal():  # a digit of any script
        return str(int(character))
    return " " if unicodedata.category(character) == "Zs" else character  # a space of any width


def split_name(text: str) -> tuple[str, str]:
    """The name that the text starts with, if it has one, and the rest.

    >>> split_name("G = [1 0]"), split_name("2x = 6")
    (('G =', '[1 0]'), ('', '2x = 6'))
    """
    name = _NAME.match(text)
    return (name[0], text[name.end() :].lstrip()) if name else ("", text)
