"""The load distribution form, which hangs on the control room's wall."""

import datetime as dt

from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Cell, Chart, Column, Folded, Line, Report, Table
from core.reports.description import Row
from loaddispatch.methods.sharing import Mode, Sharing
from loaddispatch.reports.parts import MOST_UNITS_DRAWN, authors_saving, mw_column, scores_source, unit_columns
from loaddispatch.services.calculation import Basis, basis_at, caveats, over_range, score_of
from loaddispatch.wording import MODE_LABELS, short_unit_list, unit_label


def wall_report(plant: Plant, basis: Basis, mode: Mode, sharings: list[Sharing]) -> Report:
    names = [unit.name for unit in basis.running]
    loads = [sharing.plant_mw for sharing in sharings]
    rows: list[Row] = [[Cell(sharing.plant_mw, strong=True), *sharing.setpoints_mw] for sharing in sharings]
    scores = [score_of(state, basis.condition) for state in basis.running_states]
    totals: list[Row] = [
        [_("Minimum"), *(unit.min_mw for unit in basis.running)],
        [_("Maximum"), *(unit.max_mw for unit in basis.running)],
        [_("Score"), *(Cell(score, digits=3) for score in scores)],
    ]
    lines = [
        Line(loads, [sharing.setpoints_mw[place] for sharing in sharings], name=unit_label(name))
        for place, name in enumerate(names)
    ]
    chart = Chart(
        _("Setpoints over the plant load"), lines, Axis(_("Plant load, MW"), "number"), Axis(_("MW"), digits=1)
    )
    columns: list[Column] = [mw_column(_("Plant load")), *unit_columns(names)]
    holds = _("The table holds while these units are running, within these limits: %(units)s.")
    return Report(
        _("Load distribution among the units"),
        plant=str(plant),
        origin=plant.origin,
        period=formats.date(plant.now()),
        subtitle=MODE_LABELS[mode],
        body=[
            Table(_("Unit loads"), columns, rows, totals),
            *([Folded(_("The same as a chart"), [chart], printed=False)] if len(names) <= MOST_UNITS_DRAWN else []),
            scores_source(plant, basis.scores_month),
        ],
        notes=[*caveats([basis]).sentences(), *([authors_saving()] if mode.startswith("condition") else [])],
        conclusion=[
            holds % {"units": short_unit_list(names)},
            _("For a load between two rows, take each unit's load in proportion between them."),
        ],
        signatures=[_("Shift supervisor")],
    )


def review_reports(plant: Plant, month: dt.date) -> list[Report]:
    """The form for the units running now, if it is this month's ranking that it would rest on."""
    basis = basis_at(plant)
    if basis.scores_month != month or not basis.running:
        return []
    return [wall_report(plant, basis, Mode.CONDITION, over_range(basis, Mode.CONDITION))]
