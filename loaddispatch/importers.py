"""Uploads of the dispatcher's schedule, and of units' limits and fuel curves."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from core.errors import Conflict, UserError
from core.intake.fields import Field
from core.intake.importing import Changes, ImportContext, Importer, Question, Reading, Sample
from core.intake.models import Upload
from core.intake.problems import Problem
from core.intake.table import Table
from core.plants.access import Action
from core.plants.models import Equipment, Kind, Plant
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import UnitSettings
from loaddispatch.reading import schedule as schedules
from loaddispatch.reading.units import FIELDS, SCALE_CURVE, UnitRow, read_units
from loaddispatch.reports.units import settings_table
from loaddispatch.schedule import YEARS, steps_of
from loaddispatch.services import plans
from loaddispatch.services.fleet import settings_of
from loaddispatch.services.planning import work_out
from loaddispatch.services.settings import SETTINGS, check_settings, save_settings, values_of
from loaddispatch.wording import MODE_CHOICES, clock


class ScheduleImporter(Importer):
    kind = "schedule"
    title = gettext_lazy("The dispatcher's schedule")
    description = gettext_lazy("A day's plant load by the hour or half-hour. It becomes a draft plan.")
    action = Action.DRAFT_PLANS
    order = 60
    keeps_other_columns = False

    def fields(self, context: ImportContext) -> Sequence[Field]:
        return schedules.FIELDS

    def read(self, table: Table, context: ImportContext) -> Reading:
        zone = context.plant.zone
        mode = context.answers.get("mode", "")
        mode = mode if mode in dict(MODE_CHOICES) else Mode.CONDITION.value
        questions = [Question("mode", _("Mode"), MODE_CHOICES, mode, remember=True)]
        day: dt.date | None = context.plant.now().date()
        if not schedules.is_dated(table):
            day = _day(context.answers.get("date", ""))
            questions.insert(0, Question("date", _("Which day is it for?"), answer=str(day or ""), input="date"))
        if day is None:
            return Reading(questions=questions)
        periods = schedules.read_schedule(table, day, table.options.zone or zone)
        rows = [
            [formats.moment(each.start, zone), clock(each.end, zone, is_end=True), formats.number(each.plant_mw, 1)]
            for each in periods[:10]
        ]
        sample = Sample([_("Start"), _("End"), _("Plant load, MW")], rows)
        return Reading((periods, Mode(mode)), questions=questions, sample=sample)

    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        if reading.records is None:
            return Changes()
        periods, mode = reading.records
        return Changes(new=len(periods), plan=work_out(context.plant, periods, mode))

    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> Any:
        plan, intervals = changes.plan
        plan.upload = context.upload
        return plans.store(plan, intervals, context.user).pk

    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        if plan := upload.plant.plans.filter(pk=stored).first():
            plans.discard(plan, user)

    def template(self, plant: Plant) -> Sample:
        tomorrow = plant.now().date() + dt.timedelta(days=1)
        rows = [
            [tomorrow, clock(start, plant.zone), clock(end, plant.zone, is_end=True), None]
            for start, end in steps_of(tomorrow, plant.zone, minutes=60)
        ]
        return Sample([field.label for field in schedules.FIELDS], rows)

    def result_url(self, upload: Upload) -> str:
        plan = upload.plant.plans.filter(upload=upload).first()
        return plan.get_absolute_url() if plan else reverse("loaddispatch:plans", args=[upload.plant.code])

    def next_steps(self, upload: Upload) -> list[tuple[str, str]]:
        return [(_("Open the plan"), self.result_url(upload))]


class LimitsImporter(Importer):
    kind = "limits"
    title = gettext_lazy("Limits and fuel curves")
    description = gettext_lazy("A row for each unit. Settings that have no column in the file stay as they are.")
    action = Action.EDIT_LOAD_SETTINGS
    order = 70
    any_kind_of_equipment = False
    keeps_other_columns = False

    def fields(self, context: ImportContext) -> Sequence[Field]:
        return (*FIELDS, SCALE_CURVE)

    def read(self, table: Table, context: ImportContext) -> Reading:
        rows, bad = read_units(table)
        if len(table.mapping) < 2:
            raise table.source.error(_("No column of limits, ramp rates, scores or fuel curves was found."), "columns")
        shown = [name for name in ("min_mw", "max_mw", "ramp_mw_per_min", "score") if name in table.mapping]
        sample = Sample(
            [_("Power unit"), *(_(SETTINGS[name]) for name in shown)],
            [[row.name, *(formats.number(row.values[name], 3, trim=True) for name in shown)] for row in rows[:10]],
        )
        return Reading(rows, bad=bad, equipment={row.name: Kind.UNIT for row in rows}, sample=sample)

    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        stored = {each.unit_id: each for each in UnitSettings.objects.filter(unit__plant=context.plant)}
        changes, details, bad = Changes(plan=[]), [], []
        seen: dict[int, int] = {}
        for row in reading.records:
            unit = context.find(row.name, [Kind.UNIT]) or Equipment()
            before, values = values_of(stored.get(unit.pk, UnitSettings())), _settings_in(row)
            try:
                if unit.pk and seen.setdefault(unit.pk, row.row) != row.row:
                    raise UserError(_("this unit is already in row %(row)s") % {"row": seen[unit.pk]})
                check_settings(unit, before | values)
            except UserError as error:
                bad.append(Problem(row.row, str(error), cell=row.name))
                continue
            differing = [name for name in values if values[name] != before[name]]
            if unit.pk and not differing:
                changes.same += 1
                continue
            changes.plan.append((unit, values))
            if unit.pk in stored:
                changes.changed += 1
                details.append(Problem(row.row, "; ".join(_(SETTINGS[name]) for name in differing), cell=row.name))
            else:
                changes.new += 1
        changes.details, changes.bad = details, bad
        return changes

    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> Any:
        kept = []
        for unit, values in changes.plan:
            before = values_of(settings_of(unit))
            kept.append([unit.pk, before, values_of(save_settings(unit, context.user, values))])
        return kept

    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        units = upload.plant.equipment.select_related("load_settings").in_bulk([pk for pk, *_values in stored])
        for pk, before, after in (entry for entry in stored if entry[0] in units):
            if values_of(settings_of(units[pk])) != after:
                raise Conflict(_("%(unit)s: the settings have been changed since this import.") % {"unit": units[pk]})
            save_settings(units[pk], user, before)

    def template(self, plant: Plant) -> Sample:
        table = settings_table(plant)
        return Sample([column.title for column in table.columns], table.rows)

    def result_url(self, upload: Upload) -> str:
        return reverse("loaddispatch:units", args=[upload.plant.code])


def _settings_in(row: UnitRow) -> dict[str, Any]:
    return {name: bool(value) if name == "scale_curve" else value for name, value in row.values.items()}


def _day(text: str) -> dt.date | None:
    try:
        day = dt.date.fromisoformat(text)
    except ValueError:
        return None
    return day if day.year in YEARS else None


IMPORTERS = [ScheduleImporter(), LimitsImporter()]
