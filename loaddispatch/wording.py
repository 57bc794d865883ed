"""The modes, and the refusals of the mathematics, in the reader's words."""

import datetime as dt
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.formats import megawatts, percent
from core.plants.models.plant import Kind, equipment_label
from core.text import Text
from loaddispatch.methods.fleet import CannotCarry, MissingCurves
from loaddispatch.methods.sharing import Mode

_MOST_NAMED = 12

MODE_LABELS: dict[Mode, Text] = {
    Mode.EQUAL: gettext_lazy("Equal shares"),
    Mode.CONDITION: gettext_lazy("By condition"),
    Mode.CONDITION_FULL: gettext_lazy("By condition, in full"),
    Mode.LEAST_FUEL: gettext_lazy("Least fuel"),
}
MODE_CHOICES = [(mode.value, label) for mode, label in MODE_LABELS.items()]
MODE_MEANINGS: dict[Mode, Text] = {
    Mode.EQUAL: gettext_lazy("Every unit takes the same share of its range. This is the baseline."),
    Mode.CONDITION: gettext_lazy("Units in better condition take more, and those in worse condition less."),
    Mode.CONDITION_FULL: gettext_lazy("The same shift of load, carried on until a unit reaches its limit."),
    Mode.LEAST_FUEL: gettext_lazy("Each megawatt goes to the unit that burns least for it, by the fuel curves."),
}


def unit_label(name: str) -> str:
    return equipment_label(Kind.UNIT, name)


def unit_list(names: Iterable[str]) -> str:
    return ", ".join(map(unit_label, names))


def short_unit_list(names: Sequence[str]) -> str:
    """For remarks, where a large fleet would fill the page."""
    if len(names) <= _MOST_NAMED:
        return unit_list(names)
    return _("%(units)s and others, %(count)s in all") % {"units": unit_list(names[:5]), "count": len(names)}


def clock(moment: dt.datetime, zone: dt.tzinfo, *, is_end: bool = False) -> str:
    """The time of day. An hour that the clocks show twice is told apart by its offset from UTC."""
    local = moment.astimezone(zone)
    if local.replace(fold=1 - local.fold).utcoffset() != local.utcoffset() and not is_end:
        offset = f"{local:%z}"
        return f"{local:%H:%M} (UTC{offset[:3]}:{offset[3:5]})"
    return "24:00" if is_end and local.time() == dt.time() else f"{local:%H:%M}"


def cannot_carry(refusal: CannotCarry) -> str:
    if refusal.most_mw:
        fact = _("The running units cannot carry %(load)s: they can give from %(least)s to %(most)s.")
    else:
        fact = _("No unit is running to carry %(load)s.")
    return f"{fact % _loads(refusal, digits=3)} {_advice(refusal)}"


def cannot_reach(refusal: CannotCarry) -> str:
    fact = _("At their ramp rates the units cannot get to %(load)s in time: they can reach from %(least)s to %(most)s.")
    return f"{fact % _loads(refusal, digits=1)} {_advice(refusal)}"


def missing_curves(missing: MissingCurves) -> str:
    text = _("Least fuel needs a fuel curve for every running unit. There is none for: %(units)s.")
    return text % {"units": short_unit_list(missing.units)}


def fuel_against_equal(fuel: float | None, fuel_equal: float | None) -> str:
    """Empty where there are no curves to tell."""
    if fuel is None or not fuel_equal:
        return ""
    change = fuel / fuel_equal - 1
    if abs(change) < 0.00005:
        return _("By the fuel curves this burns as much as equal shares.")
    if change < 0:
        return _("By the fuel curves this burns %(share)s less than equal shares.") % {"share": percent(-change, 2)}
    return _("By the fuel curves this burns %(share)s more than equal shares.") % {"share": percent(change, 2)}


def _loads(refusal: CannotCarry, digits: int) -> dict[str, str]:
    loads = {"load": refusal.plant_mw, "least": refusal.least_mw, "most": refusal.most_mw}
    return {name: megawatts(mw, digits) for name, mw in loads.items()}


def _advice(refusal: CannotCarry) -> str:
    if refusal.start:
        return _("To be started, the best first: %(units)s.") % {"units": unit_list(refusal.start)}
    if refusal.stop:
        return _("To be stopped, the worst first: %(units)s.") % {"units": unit_list(refusal.stop)}
    if refusal.plant_mw > refusal.most_mw:
        return _("No unit known to be in reserve would cover it: start another unit, or have the load lowered.")
    return _("Stopping units would not help: widen their limits, or have the load raised.")
