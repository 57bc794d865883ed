from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reliability.api.hours_shapes import AvailabilityShape
from reliability.management.period import PeriodCommand
from reliability.reports import coverage
from reliability.reports.availability import hours_table, indices_table, trend_findings
from reliability.reports.indices import formula_table
from reliability.services.availability import Availability, AvailabilitySettings, availability


class Command(PeriodCommand):
    help = gettext_lazy("Count each unit's hours and availability indices in a period.")  # type: ignore[assignment]
    needs_period = True

    def answer(self, options: dict[str, Any]) -> Availability:
        operation = self.read_operation(options)
        result = availability(operation, AvailabilitySettings(**vars(operation.scope), alpha=options["alpha"]))
        links = coverage.Links(None, result.settings)
        unsaid = replace(
            result.coverage, maybe_deratings=0, forced_only=False
        )  # said by the reader, or plain from the table
        cautions = (
            [coverage.no_hours(result.coverage, links)] if result.coverage.empty else coverage.warnings(unsaid, links)
        )
        for text in [*(f"{one.text} {one.detail}".strip() for one in cautions), *coverage.notes(unsaid)]:
            self.warn(text)
        if rows := result.coverage.unsized_deratings:
            self.warn(_("Their rows: %(rows)s.") % {"rows": coverage.listed(map(str, rows))})
        return result

    def document(self, answer: Availability) -> Any:
        return AvailabilityShape(answer).data

    def show(self, answer: Availability) -> None:
        links = coverage.Links(None, answer.settings)
        self.say(coverage.period_text(answer.coverage.since, answer.coverage.until))
        self.say_findings(trend_findings(answer, links))
        self.say_table(hours_table(answer, links))
        self.say_table(indices_table(answer, links))
        self.say_table(formula_table({_("Plant"): answer.plant}), text_columns=2)
