"""Units' settings as a table that imports again, their overrides, and a fuel curve as a chart."""

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.plants.models import Plant
from core.reports import Axis, Chart, Column, Line, Points, Table
from core.reports.charts import AnyLayer
from core.reports.description import Row
from loaddispatch.models import UnitSettings
from loaddispatch.reading.units import FIELDS, SCALE_CURVE, write_points
from loaddispatch.services.fleet import settings_of, units_of
from loaddispatch.services.settings import lasting_overrides


def settings_table(plant: Plant) -> Table:
    digits = {"fuel_a": 3, "fuel_b": 5, "fuel_c": 8, "score": 3}
    columns = [
        Column(field.label, "number" if field.kind == "number" else "text", digits=digits.get(field.name, 1))
        for field in (*FIELDS, SCALE_CURVE)
    ]
    rows: list[Row] = [
        [
            each.unit.name,
            each.min_mw,
            each.max_mw,
            each.ramp_mw_per_min,
            each.score,
            *(each.coefficients or [None] * 3),
            write_points(each.points or ()),
            _("Yes") if each.scale_curve else _("No"),
        ]
        for each in map(settings_of, units_of(plant))
    ]
    return Table(_("Limits and fuel curves"), columns, rows)


def overrides_table(plant: Plant) -> Table:
    states = {True: pgettext("unit", "Running"), False: pgettext("unit", "Stopped"), None: ""}
    loads = (_("Minimum load, MW"), _("Maximum load, MW"), _("Pinned load, MW"))
    columns = [
        *map(Column, (_("Power unit"), _("State"))),
        *(Column(title, "number") for title in loads),
        *(Column(title, "datetime") for title in (_("From"), _("Until"))),
        Column(_("Reason")),
    ]
    rows: list[Row] = [
        [str(o.unit), states[o.running], o.min_mw, o.max_mw, o.pinned_mw, o.start, o.end, o.reason]
        for o in lasting_overrides(plant)
    ]
    return Table(_("The supervisor's overrides"), columns, rows)


def curve_chart(settings: UnitSettings) -> Chart | None:
    curve, (least, most) = settings.curve, settings.limits_mw
    if curve is None or least >= most:
        return None
    loads = np.linspace(least, most, 30).tolist() if curve.is_smooth else curve.corners(least, most)
    layers: list[AnyLayer] = [Line(loads, [curve.fuel(mw) for mw in loads], tone="info")]
    if settings.points:
        layers.append(
            Points([mw for mw, _fuel in settings.points], [fuel for _mw, fuel in settings.points], tone="info")
        )
    return Chart(_("The saved fuel curve"), layers, Axis(_("MW"), "number"), Axis(_("Fuel per hour")))
