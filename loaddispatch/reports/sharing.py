"""One plant load in all four modes, with the reason for each unit's share."""

import numpy as np
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Bars, Bullets, Cell, Chart, Column, Finding, Folded, Points, Report, Table
from core.reports.description import Row
from loaddispatch.methods.sharing import Mode
from loaddispatch.reports.parts import MOST_UNITS_DRAWN, authors_saving, scores_source
from loaddispatch.services.calculation import Basis, Comparison, caveats, score_of
from loaddispatch.services.fleet import UnitState
from loaddispatch.wording import MODE_LABELS, MODE_MEANINGS, fuel_against_equal, unit_label


def sharing_report(plant: Plant, basis: Basis, comparison: Comparison, mode: Mode) -> Report:
    """All modes are shown; the words are about `mode`, or about sharing by condition if that one has no answer."""
    findings = []
    if mode in comparison.refused:
        findings.append(Finding(comparison.refused[mode], "warn"))
        mode = Mode.CONDITION
    findings.append(_answer(basis, comparison, mode))
    meanings = [f"{MODE_LABELS[each]}. {MODE_MEANINGS[each]}" for each in Mode]
    notes = [*caveats([basis]).sentences(), *(why for why in comparison.refused.values() if why != findings[0].text)]
    return Report(
        _("Load sharing"),
        plant=str(plant),
        origin=plant.origin,
        period=formats.moment(plant.now()),
        findings=findings,
        body=[
            _chart(basis, comparison, mode),
            _table(basis, comparison, mode),
            scores_source(plant, basis.scores_month),
            *([Bullets(notes, _("Keep in mind"))] if notes else []),
            Folded(_("What the modes mean"), [Bullets([*meanings, authors_saving()])]),
        ],
    )


def _answer(basis: Basis, comparison: Comparison, mode: Mode) -> Finding:
    sharing, equal = comparison.sharings[mode], comparison.sharings[Mode.EQUAL]
    shifts = np.subtract(sharing.setpoints_mw, equal.setpoints_mw)
    facts = {"load": formats.megawatts(sharing.plant_mw)}
    if np.abs(shifts).max(initial=0) < 0.15:
        text = _("At %(load)s every unit that is free to move takes the same share of its range.")
    else:
        up, down = int(shifts.argmax()), int(shifts.argmin())
        text = _(
            "At %(load)s, %(gainer)s takes %(gainer_load)s, which is %(more)s more than in equal shares, "
            "and %(loser)s takes %(loser_load)s, which is %(less)s less."
        )
        facts |= {
            "gainer": unit_label(basis.running[up].name),
            "gainer_load": formats.megawatts(sharing.setpoints_mw[up]),
            "more": formats.megawatts(shifts[up]),
            "loser": unit_label(basis.running[down].name),
            "loser_load": formats.megawatts(sharing.setpoints_mw[down]),
            "less": formats.megawatts(-shifts[down]),
        }
    fuel = "" if mode is Mode.EQUAL else fuel_against_equal(sharing.fuel, equal.fuel)
    return Finding(text % facts, label=MODE_LABELS[mode], detail=f"{MODE_MEANINGS[mode]} {fuel}".strip())


def _chart(basis: Basis, comparison: Comparison, chosen: Mode) -> Chart:
    """Bars rise from each unit's minimum. A large fleet has room for one mode only."""
    names = [unit_label(unit.name) for unit in basis.running]
    least, most = [unit.min_mw for unit in basis.running], [unit.max_mw for unit in basis.running]
    shown = [mode for mode in comparison.sharings if mode is chosen or len(names) <= MOST_UNITS_DRAWN]
    bars = [Bars(names, comparison.sharings[mode].setpoints_mw, base=least, name=MODE_LABELS[mode]) for mode in shown]
    limits = Points(names * 2, least + most, name=_("Minimum and maximum"), tone="muted")
    return Chart(_("Setpoints between the limits"), [*bars, limits], Axis(kind="category"), Axis(_("MW"), digits=1))


def _table(basis: Basis, comparison: Comparison, chosen: Mode) -> Table:
    sharings = [comparison.sharings.get(mode) for mode in Mode]
    setpoints = comparison.sharings[chosen].setpoints_mw
    shifts = np.subtract(setpoints, comparison.sharings[Mode.EQUAL].setpoints_mw)
    rows: list[Row] = [
        [
            unit_label(unit.name),
            unit.min_mw,
            unit.max_mw,
            score_of(state, basis.condition),
            *(
                Cell(sharing.setpoints_mw[place], strong=mode is chosen) if sharing else None
                for mode, sharing in zip(Mode, sharings, strict=True)
            ),
            _reason(state, chosen, setpoints[place], shifts[place]),
        ]
        for place, (state, unit) in enumerate(zip(basis.running_states, basis.running, strict=True))
    ]
    totals: list[Row] = [[_("Total"), *basis.range_mw, "", *(each.plant_mw if each else None for each in sharings), ""]]
    if baseline := comparison.sharings[Mode.EQUAL].fuel:
        fuels = [each.fuel if each else None for each in sharings]
        changes = [
            fuel and formats.with_unit(formats.number(100 * (fuel / baseline - 1), 2, signed=True), "%")
            for fuel in fuels
        ]
        totals.append([_("Fuel per hour"), "", "", "", *(Cell(fuel, digits=2) for fuel in fuels), ""])
        totals.append([_("Against equal shares"), "", "", "", *changes, ""])
    columns = [
        Column(_("Power unit")),
        Column(_("Min"), "number", digits=1, group=_("Limits, MW")),
        Column(_("Max"), "number", digits=1, group=_("Limits, MW")),
        Column(_("Score"), "number", digits=3, signed=True),
        *(Column(MODE_LABELS[mode], "number", digits=1, group=_("Setpoints, MW")) for mode in Mode),
        Column(_("Why")),
    ]
    return Table(_("Setpoints"), columns, rows, totals, numbered=False)


def _reason(state: UnitState, mode: Mode, mw: float, shift: float) -> str:
    if state.pinned:
        return _("Pinned by the supervisor.")
    if state.min_mw == state.max_mw:
        return _("Its limits leave no choice.")
    if abs(shift) < 0.15:
        why = _("The same as in equal shares.")
    elif mode is Mode.LEAST_FUEL:
        why = (
            _("Its extra load costs less fuel: %(shift)s.")
            if shift > 0
            else _("Its extra load costs more fuel: %(shift)s.")
        )
    else:
        why = (
            _("In better condition than the average: %(shift)s.")
            if shift > 0
            else _("In worse condition than the average: %(shift)s.")
        )
    sentences = [why % {"shift": formats.with_unit(formats.number(shift, 1, signed=True), _("MW"))}]
    if mw == state.max_mw:
        sentences.append(_("It is at its maximum."))
    elif mw == state.min_mw:
        sentences.append(_("It is at its minimum."))
    if state.events and not (state.override and state.override.running):
        sentences.append(_("The log has it derated."))
    return " ".join(sentences)
