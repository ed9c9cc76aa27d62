"""From a file's bytes to its text: the one place that knows about encodings."""

import codecs
import re

from ..graphs.edges import warn
from ..support.errors import InputError, short_repr
from .formats import refuse_binary

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, with Unix line ends. Without a mark or an `encoding`, it is UTF-8 or else Windows-1252."""
    refuse_binary(data)
    text = _to_text(data, encoding or _evident_encoding(data))
    for line_end in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(line_end, "\n")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # a byte-order mark, padding, and DOS's end-of-file mark
    if "\0" in text:
        raise InputError(f"The file must be text, but character {text.index(chr(0))} is a zero byte.")
    text = re.sub(r"(?m)^```\w* *$", "", text)  # pasted from a page of Markdown
    if not text.strip():
        raise InputError("The file is empty.")
    return text


def _to_text(data: bytes, encoding: str | None) -> str:
    """Decode the bytes. With no `encoding`, try UTF-8, and then Windows-1252 with a warning."""
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(
            f"The encoding {short_repr(encoding)} is unknown. Try utf-8, cp1252 or cp1251."
        ) from None
    except UnicodeDecodeError as error:
        is_utf8_cut_short = error.reason == "unexpected end of data" and not data[: error.start].isascii()
        if encoding or is_utf8_cut_short:
            raise InputError(f"Byte {error.start} is not valid {error.encoding}: {error.reason}.") from None
        text = data.decode("cp1252", errors="replace")
        word = re.search(r"\w*[^\0-\x7f]\w*", text[max(0, error.start - 20) :])
        warn(
            f"The file is not UTF-8, and does not say what it is. It was read as Windows-1252, which gives "
            f"{short_repr(word and word[0])}. If that is wrong, name the encoding (--encoding)."
        )
        return text
    except ValueError:  # a codec that is not meant for files, such as idna
        raise InputError(f"The file cannot be read as {short_repr(encoding)}. Try utf-8.") from None


def _evident_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, zero bytes or an XML declaration shows, if any does."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 4:  # UTF-16 with no mark: every other byte is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None
