"""An indicator with its names, the catalogue that is shipped, and one object's month of values."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from django.utils.translation import gettext_lazy as _

from core import formats
from core.text import Text
from tte_analysis.measures import measure_label, spellings
from tte_analysis.methods.table import Criterion

KINDS = ("boiler", "turbine", "unit")
KIND_PLURALS: dict[str, Text] = {"boiler": _("Boilers"), "turbine": _("Turbines"), "unit": _("Whole units")}
# The indicator by which each kind's fuel goes up or down in proportion.
FUEL_MEASURE = {"boiler": "net_efficiency", "turbine": "heat_rate", "unit": "specific_fuel_use"}
LARGEST_VALUE = 1e15
# What a monthly table holds besides indicators.
OUTPUT, FUEL = "output_mwh", "fuel_tonnes"
AMOUNTS: dict[str, tuple[Text, str]] = {
    OUTPUT: (_("Electricity output"), "MWh"),
    FUEL: (_("Standard fuel burned"), "t"),
}


@dataclass(frozen=True)
class Indicator(Criterion):
    kind: str = "boiler"
    name_en: str = ""
    name_ru: str = ""
    unit: str = ""
    digits: int = 2
    nominal: float | None = None
    own_nominals: dict[str, float] = field(default_factory=dict, hash=False)
    """By the id of the equipment, where it differs from the plant's."""
    advice_en: str = ""
    advice_ru: str = ""

    @property
    def name(self) -> str:
        return _in_language(self.name_en, self.name_ru)

    @property
    def advice(self) -> str:
        """What the crew should check."""
        return _in_language(self.advice_en, self.advice_ru)

    @property
    def unit_label(self) -> str:
        return measure_label(self.unit)

    @property
    def title(self) -> str:
        return f"{self.name}, {self.unit_label}" if self.unit else self.name

    @property
    def titles(self) -> list[str]:
        """Every header under which it is exported."""
        return [f"{name}, {unit}" for name in (self.name_en, self.name_ru) if name for unit in spellings(self.unit)]

    @property
    def possible_values(self) -> str:
        low, high = (formats.number(limit, 6, trim=True) for limit in (self.low, self.high))
        if self.low is None or self.high is None:
            return f"≥ {low}" if self.low is not None else f"≤ {high}" if self.high is not None else formats.UNDEFINED
        return f"{low} … {high}"

    def nominal_of(self, equipment_id: int) -> float | None:
        return self.own_nominals.get(str(equipment_id), self.nominal)

    def digits_to_tell(self, value: float, other: float) -> int:
        """The usual decimal places, or up to two more if two values that differ would look the same."""
        if not self.compare(value, other):
            return self.digits
        return next((d for d in (self.digits, self.digits + 1) if round(value, d) != round(other, d)), self.digits + 2)

    def show(self, value: float | None, beside: float | None = None) -> str:
        digits = self.digits if value is None or beside is None else self.digits_to_tell(value, beside)
        return formats.with_unit(formats.number(value, digits, trim=True), self.unit_label)


def _in_language(english: str, russian: str) -> str:
    return (russian or english) if formats.is_russian() else (english or russian)


FORCED_SHARE = Indicator(
    code="forced_time_share",
    higher_is_better=False,
    kind="unit",
    name_en="Forced outage time over 12 months",
    name_ru="Доля аварийных простоев за 12 месяцев",
    unit="%",
    advice_en="See the unit's reliability page for the devices and causes behind its outages.",
    advice_ru="Разберите по странице надёжности блока, из-за какого оборудования и по каким причинам он простаивал.",
)


@cache
def _shipped_rows() -> dict[str, dict]:
    return tomllib.loads(files("tte_analysis").joinpath("indicators.toml").read_text(encoding="utf-8"))


@cache
def shipped() -> tuple[Indicator, ...]:
    """In order of priority."""
    return tuple(
        Indicator(code=code, **{name: value for name, value in row.items() if name != "headers"})
        for code, row in _shipped_rows().items()
    )


def usual_headers(code: str) -> list[str]:
    """Other names under which plants keep a shipped indicator."""
    return _shipped_rows().get(code, {}).get("headers", [])


@dataclass(frozen=True)
class Entry:
    """One object's month. A value that is not known is absent; an object that did not run has none."""

    values: dict[str, float] = field(default_factory=dict)
    output_mwh: float | None = None
    fuel_tonnes: float | None = None
    ran: bool = True
    confirmed: dict[str, float] = field(default_factory=dict)
    """Values that look like slips, but that someone has checked."""

    @classmethod
    def of(cls, cells: Mapping[str, float | None], indicators: Iterable[Criterion]) -> "Entry":
        """From a row of a table. No output, no load or nothing but blanks and zeros: the object did not run."""
        known = {code: value for code, value in cells.items() if value is not None}
        loads = [known[each.code] for each in indicators if each.set_by_load and each.code in known]
        ran = known[OUTPUT] > 0 if OUTPUT in known else any(loads or known.values())
        return cls.from_cells(known) if ran else IDLE

    @classmethod
    def from_cells(cls, cells: Mapping[str, float]) -> "Entry":
        """Of an object that is known to have run."""
        values = {code: value for code, value in cells.items() if code not in AMOUNTS}
        return cls(values, cells.get(OUTPUT), cells.get(FUEL))

    @property
    def cells(self) -> dict[str, float]:
        """The reverse of `of`."""
        extras = {OUTPUT: self.output_mwh if self.ran else 0.0, FUEL: self.fuel_tonnes}
        return self.values | {code: value for code, value in extras.items() if value is not None}


IDLE = Entry(ran=False)
