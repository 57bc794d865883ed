"""The words of a column header, and its unit."""

import re
import unicodedata
from functools import lru_cache

from core.intake.units import is_unit
from core.names import name_key, tidy

_BRACKETED = re.compile(r"(.+?)[\s,]*[(\[]([^()\[\]]+)[)\]]")
_LAST_WORD = re.compile(r"(.+?)(?:[\s_]+(?:in|в))?[\s_]+([^\s_]+)")
_CAMEL_CASE = re.compile(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|[№#]")
# Written as name_key leaves them, with Latin letters for those that look alike.
_RUSSIAN_ENDING = re.compile(
    name_key("(?<=...)(?:ов[аеу]|ого|его|ами|ями|ая|яя|ое|ее|ые|ие|ия|ий|ый|ой|ей|ых|их|ов|[аяоеыиуьй])$")
)
# "Оконча-\nние" in a narrow column, and the stops of "К.П.Д."
_BREAK_IN_WORD = re.compile(r"(?<=[а-я]{2})- (?=[а-я]{2})|(?<=\b[А-Я])\.(?=[А-Я]\b)")
_IN_FULL = {
    name_key(short): full
    for full, shorts in {
        "начало": "нач", "окончание": "оконч", "продолжительность": "продолж продол", "длительность": "длит",
        "отключение": "откл", "включение": "вкл", "температура": "темп", "котла": "котел",
    }.items()
    for short in shorts.split()
}  # fmt: skip
PLAIN_LETTERS = str.maketrans("əöüğşç", "eougsc")
_LONGEST_HEADER = 300


def split_unit(header: str) -> tuple[str, str]:
    """“Duration, h” → (“Duration”, “h”). A header with no unit comes back whole."""
    if len(header) > _LONGEST_HEADER:
        return header, ""
    if match := _BRACKETED.fullmatch(header):
        return match[1], re.sub(r"^(?:in|в) ", "", match[2].strip())
    title, comma, tail = (part.strip() for part in header.rpartition(","))
    if comma and title and tail and (is_unit(tail) or "/" in tail):
        return title, tail
    if (match := _LAST_WORD.fullmatch(header)) and is_unit(match[2]) and match[2].lower() not in "cdmstwдмст":
        return match[1].rstrip(",/ "), match[2]
    return header, ""


@lru_cache(maxsize=16384)
def words(text: str) -> frozenset[str]:
    """The stems of a header's words, so that their order, case and endings do not matter."""
    spaced = _CAMEL_CASE.sub(" ", _BREAK_IN_WORD.sub("", tidy(text[:_LONGEST_HEADER])))
    return frozenset(_stem(word) for word in _WORD.findall(unicodedata.normalize("NFC", spaced)))


def _stem(word: str) -> str:
    if word in "№#":
        return "no"
    key = name_key(_IN_FULL.get(name_key(word), word)).translate(PLAIN_LETTERS)
    if re.search("[а-яА-Я]", word):
        return _RUSSIAN_ENDING.sub("", key)
    return key[:-1] if len(key) > 3 and key.endswith("s") and not key.endswith("ss") else key
