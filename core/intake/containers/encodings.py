"""Which encoding a text file is in."""

import codecs
import math
import re
from itertools import islice

from django.utils.translation import gettext as _

from core.intake.problems import FileError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1251", "cp1252", "cp1254", "cp866", "koi8-r")
_RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ"  # commonest first
_ACCENTED = "éüöäıçşğèáóíñãàßêúâôåøõîûæïëœìòù"
_SIGNS = "№°«»–—\xa0“”„’…±·×²³µ€§"
_IMPLAUSIBLE = -12.0
_ODDS = (
    {letter: math.log(0.11) - 0.12 * rank for rank, letter in enumerate(_RUSSIAN)}
    | {letter: math.log(0.1) - 0.08 * rank for rank, letter in enumerate(_ACCENTED)}
    | dict.fromkeys(_SIGNS, -4.0)
)
_FOREIGN_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_SLICE = 1 << 22


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the pattern of UTF-16 without one, gives away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if b"\0" in head:
        for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if sum(byte in (0, 1, 2, 4, 0x20, 0x21) for byte in high_bytes) > 0.9 * len(high_bytes):
                return encoding
    return None


def guess_encoding(data: bytes) -> tuple[str, bool]:
    """The likeliest encoding, and whether it is beyond reasonable doubt."""
    if marked := marked_encoding(data):
        return marked, True
    if _first_fault(data, "utf-8") is None:
        return "utf-8", True
    words = [match[0] for match in islice(_FOREIGN_WORD.finditer(data), 2000)]
    sample = b" ".join(words)
    as_utf8 = sample.decode("utf-8", "replace")
    faults = as_utf8.count("\ufffd")
    if sum(char > "\x7f" for char in as_utf8) > 3 * faults:
        return "utf-8", True  # damaged, or two files glued together: check_decodes will name the line
    readings = {sample.decode(page, "replace"): page for page in reversed(_CODE_PAGES)}
    ranked = sorted(
        (math.inf if "\ufffd" in text else -_plausibility(text), _CODE_PAGES.index(page))
        for text, page in readings.items()
    )
    best, runner_up = -ranked[0][0], -ranked[1][0]
    per_letter = best / sum(byte > 0x7F for byte in sample)
    if per_letter > -6:
        return _CODE_PAGES[ranked[0][1]], best - runner_up > 12 and per_letter > -4.3
    from charset_normalizer import from_bytes

    other = from_bytes(data[: data.rfind(b"\n", 0, 200_000) + 1] or data[:200_000]).best()
    return (other.encoding if other else _CODE_PAGES[ranked[0][1]]), False


def check_decodes(data: bytes, encoding: str) -> None:
    if (line := _first_fault(data, encoding)) is not None:
        message = _("Line %(line)s is not in the encoding %(encoding)s: the file is damaged or has another encoding.")
        raise FileError(message % {"line": line, "encoding": encoding}, "encoding", flag="--encoding NAME")


def _first_fault(data: bytes, encoding: str) -> int | None:
    """The number of the first line that does not decode."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for start in range(0, len(data), _SLICE):
            line += decoder.decode(data[start : start + _SLICE], start + _SLICE >= len(data)).count("\n")
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _plausibility(text: str) -> float:
    """The log-likelihood of the non-ASCII characters as Russian or as a language in Latin letters."""
    total = 0.0
    for before, char, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if char < "\x80":
            continue
        lower = "ı" if char == "İ" else char.lower()
        total += _ODDS.get(lower, _IMPLAUSIBLE)
        if char.isupper():
            total -= 6 if before.islower() else 0.7
        if lower in _RUSSIAN:
            total -= 4 * sum(near.isascii() and near.isalpha() for near in (before, after))
        elif lower in _ACCENTED and not any(near.isascii() and near.isalpha() for near in (before, after)):
            total -= 4
    return total
