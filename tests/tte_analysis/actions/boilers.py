"""Three boilers that differ in flue gas temperature, where lower is better."""

from datetime import date

from tte_analysis.indicators import IDLE, Entry
from tte_analysis.services.months import save_entries

JANUARY, FEBRUARY, MARCH, APRIL, MAY = (date(2024, month, 1) for month in range(1, 6))


def enter(plant, month, *temperatures, **other_indicators):
    """None is a boiler that did not run."""
    boilers = plant.equipment.filter(kind="boiler")
    entries = {}
    for index, (boiler, value) in enumerate(zip(boilers, temperatures, strict=True)):
        others = {code: values[index] for code, values in other_indicators.items()}
        entries[boiler.pk, month] = IDLE if value is None else Entry({"flue_gas_temp": value, **others})
    save_entries(plant, None, entries)
