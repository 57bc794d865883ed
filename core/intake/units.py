"""Units of measure as they are written in headers and after numbers."""

import re


def unit_key(text: str) -> str:
    return re.sub(
        r"[\s.·*⋅×]", "", text.replace("İ", "i").lower().replace("º", "°").replace("℃", "°c").replace("°с", "°c")
    )


def _table(*entries: tuple[float, str]) -> dict[str, float]:
    return {word: factor for factor, words in entries for word in words.split()}


HOURS_IN = _table(
    (1 / 3600, "s sec secs second seconds с сек секунд секунда секунды секундах san saniyə"),
    (1 / 60, "m min mins minute minutes м мин минут минута минуты минутах dəq dəqiqə deq deqiqe"),
    (1, "h hr hrs hour hours ч час часа часов часы часах saat"),
    (24, "d day days д дн дня дней день дни днях сут суток сутки сутках gün gun sutka кд"),
    (1000, "тысч"),
    (168, "w wk week weeks нед недель недели неделя неделях həftə"),
)
MEGAWATTS_IN = _table((1e-3, "kw квт kvt"), (1, "mw мвт mvt"), (1e3, "gw гвт"))
MEGAWATT_HOURS_IN = _table((1e-3, "kwh квтч"), (1, "mwh мвтч тысквтч"), (1e3, "gwh гвтч млнквтч"))
# Other units are not converted. Those on one line are spellings of the same.
_SPELLINGS = (
    "% pct percent проц",
    "°c degc c град °",
    "t/h т/ч",
    "t т",
    "kg кг",
    "kpa кпа",
    "mpa мпа",
    "bar бар",
    "kgf/cm2 кгс/см2 кгс/см²",
    "kv кв",
    "g/kwh г/квтч гут/квтч г/(квтч)",
    "kj/kwh кдж/квтч",
    "kcal/kwh ккал/квтч",
    "gcal гкал",
    "gcal/h гкал/ч",
    "gj/h гдж/ч",
    "mw/min мвт/мин",
    "mw/h мвт/ч",
    "pcs шт",
)
_SAME = {word: line.split()[0] for line in _SPELLINGS for word in line.split()}
_CLOCK_FORMAT = re.compile(r"\[?(?:h+|ч+|час)\]?[:.,\- ]+(?:m+|min|м+|мин)\.?(?::(?:ss|сс))?", re.IGNORECASE)


def is_clock_format(text: str) -> bool:
    """Whether the text is like чч:мм or h.mm."""
    return _CLOCK_FORMAT.fullmatch(text) is not None


def is_unit(text: str) -> bool:
    key = unit_key(text)
    return any(key in known for known in (HOURS_IN, MEGAWATTS_IN, MEGAWATT_HOURS_IN, _SAME)) or is_clock_format(text)


def conversion(source: str, target: str) -> float | None:
    """What to multiply by to get from one unit to another; None if they do not measure the same thing."""
    source, target = unit_key(source), unit_key(target)
    if _SAME.get(source, source) == _SAME.get(target, target):
        return 1.0
    for family in (HOURS_IN, MEGAWATTS_IN, MEGAWATT_HOURS_IN):
        if source in family and target in family:
            return family[source] / family[target]
    return None


def is_other_measure(given: str, wanted: str) -> bool:
    """Whether both are known units, of different things. The "min" of "P min" is no unit."""
    known = is_unit(given) and is_unit(wanted) and unit_key(given) not in HOURS_IN
    return known and conversion(given, wanted) is None
