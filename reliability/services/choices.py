"""What a plant's log offers to an analysis's settings form."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.names import name_key
from core.plants.models import Equipment, Plant
from reliability.columns import EMPTY
from reliability.log import DERIVED, EventLog
from reliability.methods.bands import band_count
from reliability.methods.rules import Rule
from reliability.services.log import load_log
from reliability.services.study import NAMING, Settings

MANY_VARIETIES = 20  # past this, the fiducial rule would flag several groups in any log


@dataclass(frozen=True)
class Attribute:
    name: str
    varieties: tuple[str, ...]
    numeric: bool
    groups: int  # after banding
    telling: bool  # a word kept for each event, and more than another name for the unit


@dataclass(frozen=True)
class Choices:
    log: EventLog
    attributes: tuple[Attribute, ...]

    @property
    def kinds(self) -> dict[str, str]:
        return {name: facts.kind for name, facts in self.log.units.items()}

    def usual(self, kind: str) -> Settings:
        """What the form opens with."""
        own = [item for item in self.attributes if item.telling and 2 <= item.groups <= MANY_VARIETIES]
        chosen = [self.attributes[0], *own[:3]]
        if kind == "unions":
            chosen = [item for item in self.attributes if item.name == "month"] or chosen[:1]
        # A search tries so many groups that only the strict rule keeps it from finding something in any log.
        many = kind in ("clusters", "unions") or any(item.groups > MANY_VARIETIES for item in chosen)
        states = ("forced",) if self.log.in_states("forced").any() else ("all",)
        return Settings(tuple(item.name for item in chosen), states=states, rule=Rule.STRICT if many else Rule.FIDUCIAL)

    def nameplate(self, unit: str) -> dict[str, str]:
        """What the register knows of a machine, under the log's names for it."""
        machine = Equipment.objects.filter(pk=self.log.units[unit].equipment_id or 0).first()
        names = {name_key(item.name): item.name for item in self.attributes}
        plate = machine.nameplate if machine else {}
        return {names[name_key(name)]: str(value) for name, value in plate.items() if name_key(name) in names}


def choices_of(plants: Sequence[Plant]) -> Choices:
    log = load_log(plants)
    return Choices(log, tuple(_describe(log, name) for name in log.attribute_names()))


def _describe(log: EventLog, name: str) -> Attribute:
    column = log.column(name)
    used = column.compact()
    numeric = name not in NAMING and used.numbers() is not None
    groups = min(len(used.varieties), band_count(len(log))) if numeric else len(used.varieties)
    filled = column.codes != EMPTY
    units = log.unit.codes[filled].astype(np.int64)
    follows_unit = len(np.unique(units * len(column.varieties) + column.codes[filled])) == len(np.unique(units))
    varieties = column.varieties if name == "unit" else used.varieties
    return Attribute(name, varieties, numeric, groups, not (name in DERIVED or follows_unit or numeric))
