"""The modes, and the refusals of the mathematics, in the reader's words."""

from collections.abc import Iterable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.formats import megawatts
from core.plants.models.plant import Kind, equipment_label
from core.text import Text
from loaddispatch.methods.fleet import CannotCarry, MissingCurves
from loaddispatch.methods.sharing import Mode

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
    return text % {"units": unit_list(missing.units)}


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
