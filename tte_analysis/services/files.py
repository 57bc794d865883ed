"""The same comparisons for a file that is not stored, judged by the shipped catalogue."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from core import formats
from core.errors import UserError
from core.intake.options import ReadOptions
from core.intake.problems import shorten, stop_at_bad
from core.intake.reader import read_table
from core.intake.table import quoted
from core.names import name_key
from core.plants.models.plant import natural_order
from tte_analysis.indicators import Entry, Indicator, shipped, usual_headers
from tte_analysis.methods.averaging import weighted_mean
from tte_analysis.methods.quality import Quality
from tte_analysis.periods import Period, month_code
from tte_analysis.reading import MonthTable, month_fields, read_months
from tte_analysis.services.comparison import Comparison
from tte_analysis.services.slips import slip_reason, slips_among
from tte_analysis.services.works import check_order, quality_of

UNDATED = dt.date(2000, 1, 1)


class MonthFile:
    """`own` maps the headers of indicators that the catalogue lacks to whether more of them is better."""

    def __init__(self, path: str, options: ReadOptions, own: Mapping[str, bool]) -> None:
        self.source = _read(path, options, own)
        table = self.source.table
        stop_at_bad(table, self.source.bad)
        self.indicators = {each.code: each for each in self.source.indicators}
        left_out = sorted([*table.skipped, *self.source.skipped, *self.source.bad], key=lambda problem: problem.row)
        self.warnings = [*table.warnings, *(_("Left out: %(problem)s") % {"problem": each} for each in left_out)]
        self.dated = self.source.dated or self.source.titled_month is not None
        default = self.source.titled_month or UNDATED
        self.entries: dict[str, dict[dt.date, Entry]] = {}
        spelled: dict[str, str] = {}
        for line in sorted(self.source.lines, key=lambda line: natural_order(line.name)):
            name = spelled.setdefault(name_key(line.name), line.name)
            self.entries.setdefault(name, {})[line.month or default] = line.entry
        self.months = sorted({month for months in self.entries.values() for month in months})
        if not self.months:
            raise UserError(_("The table has headers but no usable rows."))

    def comparison(self, period: Period | None, all_indicators: bool) -> Comparison:
        """By default of the latest month."""
        if period is None or not self.dated:
            if len(self.months) > 1:
                message = _(
                    "The file has several months; the latest, %(month)s, is ranked. Choose another with --month."
                )
                self.warnings.append(message % {"month": month_code(self.months[-1])})
            elif period:
                self.warnings.append(_("The file names no month, so all of it is taken as the month asked for."))
            period = Period(self.months[-1])
        values = self._values(period)
        idle = [
            name for name, months in self.entries.items() if name not in values and set(months) & set(period.months)
        ]
        if idle:
            self.warnings.append(_("Did not run, and so took no part: %(objects)s.") % {"objects": ", ".join(idle)})
        return Comparison(self.indicators, values, all_indicators)

    def find(self, name: str) -> str:
        found = next((each for each in self.entries if name_key(each) == name_key(name)), None)
        if found is None:
            message = _("There is no object “%(name)s”. The file has: %(objects)s.")
            raise UserError(message % {"name": shorten(name), "objects": quoted(list(self.entries))})
        return found

    def quality(self, name: str, before: dt.date, after: dt.date) -> Quality:
        check_order(before, after)
        if not self.source.dated:
            raise UserError(_("Two months are compared, so the table needs a column of months."))
        months = {month: self._values(Period(month)) for month in (before, after)}
        return quality_of(f"“{name}”", name, months, self.source.indicators)

    def _values(self, period: Period) -> dict[str, dict[str, float]]:
        if not set(self.months) & set(period.months):
            span = " – ".join(dict.fromkeys(map(month_code, (self.months[0], self.months[-1]))))
            message = _("There are no rows for %(period)s. The file covers %(span)s.")
            raise UserError(message % {"period": period.code, "span": span})
        values = {}
        for name, entries in self.entries.items():
            running = [entry for month in period.months if (entry := entries.get(month)) and entry.values]
            if running:
                values[name] = weighted_mean([(entry.values, entry.output_mwh) for entry in running])
            for month, indicator, slip in slips_among(entries, period.months, self.source.indicators):
                where = f"{name}, {formats.month(month)}" if self.dated else name
                slipped = f"{where}. {indicator.name}: {slip_reason(slip, indicator)}"
                self.warnings.append(_("Probably a slip: %(slip)s") % {"slip": slipped})
        return values


def _read(path: str, options: ReadOptions, own: Mapping[str, bool]) -> MonthTable:
    known = {each.code: each for each in shipped()}
    added = [
        replace(known[header], higher_is_better=higher)
        if header in known
        else Indicator(header, higher, name_en=header)
        for header, higher in own.items()
    ]
    indicators = [*added, *(each for each in shipped() if each.code not in own)]
    fields = [each.name for each in month_fields(indicators)]
    if unknown := [name for name in options.columns if name not in fields]:
        message = _("“%(name)s” is not a field of a monthly table. The fields are: %(fields)s.")
        raise UserError(message % {"name": shorten(unknown[0]), "fields": ", ".join(fields)})

    def read(preferred: Sequence[Indicator]) -> MonthTable:
        return read_months(read_table(path, month_fields(preferred), options), indicators)

    found = read(indicators)
    # "Own needs" is a header of every kind: it goes to the kind that the rest of the table is about.
    uses = Counter(header for each in indicators for header in usual_headers(each.code))
    vague = [each for each in found.indicators if any(uses[header] > 1 for header in usual_headers(each.code))]
    kinds = Counter(each.kind for each in found.indicators if each not in (*added, *vague))
    if any(kinds[each.kind] < kinds.total() for each in vague):
        found = read(sorted(indicators, key=lambda each: (each not in added, -kinds[each.kind])))
    if absent := [each.code for each in added if each not in found.indicators]:
        raise UserError(_("There is no column or row called %(headers)s.") % {"headers": quoted(absent)})
    return found
