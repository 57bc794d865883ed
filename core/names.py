"""When two spellings are the same name."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ud800-\udfff\ufeff]"
)
_DASHES = re.compile("[-‐‑‒–—―−]+")
# Letters that look alike in either case fold together, since case is folded first: Cyrillic В is Latin B.
_LOOK_ALIKES = str.maketrans("авеёкмнорстухіјѕәı", "abeekmhopctyxijsəi", "\u0307")
_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0+")
_IDLE_SPACE = re.compile(r" (?=\W)|(?<=\W) ")
_IDLE_SIGN = re.compile(r"(?<!\d)(?<!\d )[№#](?=\s*\d)|(?<=[^\W\d])\.\s*$")
_GAP_BEFORE_NUMBER = re.compile(r"(?<=[^\W\d])[- ](?=\d)")


def tidy(text: str) -> str:
    """The name as it should be shown: single plain spaces, nothing invisible, no space at the ends."""
    text = unicodedata.normalize("NFC", text)
    if text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(_INVISIBLE.sub("", text).split())


@lru_cache(maxsize=65536)
def name_key(text: str) -> str:
    """A key that is equal for spellings of one name. It is for comparing and is never shown.

    Case, Latin letters typed for Cyrillic ones, the kind of dash, and the gap between a word and its number
    (К-2, К2, К №2) make no difference; nor does 1.0 for 1. But 1-2 is not 12, 1.10 is not 1.1, and КА-2 is not К-2.
    """
    key = tidy(unicodedata.normalize("NFKC", _IDLE_SIGN.sub(" ", text))).casefold().translate(_LOOK_ALIKES)
    if whole := _WHOLE_NUMBER.fullmatch(key):
        return whole[1]
    key = _IDLE_SPACE.sub("", _DASHES.sub("-", key))
    return _GAP_BEFORE_NUMBER.sub("", key)
