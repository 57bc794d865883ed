"""Units of measure: their spellings, and the factors between those that measure the same thing."""

import re
from typing import NamedTuple

from core.formats import is_russian
from core.names import name_key


class Measure(NamedTuple):
    quantity: str
    factor: float
    english: str
    russian: str
    others: str = ""
    zero: float = 0


_CALORIE = 4.1868
_MEASURES = (
    Measure("share", 1, "%", "%", "percent|проц"),
    Measure("temperature", 1, "°C", "°C", "C|ºC|oC|0C|град|град C|deg C"),
    Measure("temperature", 1, "K", "К", zero=273.15),
    Measure("temperature", 5 / 9, "°F", "°F", "F|deg F", zero=32),
    Measure("flow", 1, "t/h", "т/ч", "т/час|t/saat|tph"),
    Measure("flow", 3.6, "kg/s", "кг/с"),
    Measure("power", 1, "GJ/h", "ГДж/ч", "ГДж/час"),
    Measure("power", _CALORIE, "Gcal/h", "Гкал/ч", "Гкал/час"),
    Measure("power", 3.6, "MW", "МВт", "MVt"),
    Measure("heat rate", 1, "kJ/kWh", "кДж/кВт·ч"),
    Measure("heat rate", _CALORIE, "kcal/kWh", "ккал/кВт·ч"),
    Measure("heat rate", 1.05505585, "Btu/kWh", "БТЕ/кВт·ч"),
    Measure("fuel use", 1, "g/kWh", "г/кВт·ч", "г у.т./кВт·ч|q/kVt·saat"),
    Measure("fuel use", 1000, "kg/kWh", "кг/кВт·ч", "кг у.т./кВт·ч"),
    Measure("pressure", 1, "kPa", "кПа"),
    Measure("pressure", 1000, "MPa", "МПа"),
    Measure("pressure", 100, "bar", "бар"),
    Measure("pressure", 98.0665, "kgf/cm²", "кгс/см²", "ата"),
    Measure("pressure", 0.133322, "mmHg", "мм рт. ст."),
    Measure("energy", 1, "MWh", "МВт·ч", "тыс. кВт·ч|MVt·saat"),
    Measure("energy", 1000, "GWh", "ГВт·ч", "млн кВт·ч"),
    Measure("energy", 0.001, "kWh", "кВт·ч", "kVt·saat"),
    Measure("mass", 1, "t", "т", "т у.т.|tce|tonnes|тонн"),
    Measure("mass", 1000, "kt", "тыс. т", "тыс. т у.т."),
    Measure("mass", 0.001, "kg", "кг", "кг у.т."),
)


def _key(spelling: str) -> str:
    return re.sub(r"[\s.·⋅∙*×()-]", "", name_key(spelling))


_BY_SPELLING = {
    _key(spelling): measure
    for measure in _MEASURES
    for spelling in (measure.english, measure.russian, *measure.others.split("|"))
    if spelling
}


def spellings(spelling: str) -> tuple[str, str]:
    """A known unit in English and in Russian, and any other as it was typed."""
    measure = _BY_SPELLING.get(_key(spelling))
    return (measure.english, measure.russian) if measure else (spelling, spelling)


def measure_label(spelling: str) -> str:
    english, russian = spellings(spelling)
    return russian if is_russian() else english


def is_measure(spelling: str) -> bool:
    return _key(spelling) in _BY_SPELLING


def conversion(given: str, wanted: str, *, difference: bool = False) -> tuple[float, float] | None:
    """What to multiply by and then add, or None if it is not known how the two units relate.

    A `difference` of temperatures does not depend on where the scale has its zero.
    """
    if _key(given) == _key(wanted):
        return 1.0, 0.0
    source, target = _BY_SPELLING.get(_key(given)), _BY_SPELLING.get(_key(wanted))
    if source is None or target is None or source.quantity != target.quantity:
        return None
    factor = source.factor / target.factor
    return factor, 0.0 if difference else target.zero - source.zero * factor
