from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from core import formats
from tte_analysis.management.base import MonthCommand
from tte_analysis.methods.chance import standing_risks
from tte_analysis.periods import Period
from tte_analysis.reports.parts import named
from tte_analysis.reports.ranking import chance_finding, left_out_notes, place_span
from tte_analysis.services.comparison import Comparison
from tte_analysis.services.documents import ranking_document


class Command(MonthCommand):
    help = gettext_lazy("Rank boilers, turbines or units by their monthly indicators, and list their weak links")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--month", metavar="YYYY-MM", help=_("the month (default: the latest), a quarter as 2024-Q1, or a year")
        )
        parser.add_argument("--all-indicators", action="store_true", help=_("count the dependent indicators too"))

    def answer(self, options: dict[str, Any]) -> Comparison:
        period = Period.parse(options["month"]) if options["month"] else None
        with self.month_file(options) as file:
            comparison = file.comparison(period, options["all_indicators"])
            file.warnings += left_out_notes(comparison, ", ".join)
        return comparison

    def document(self, answer: Comparison) -> dict[str, Any]:
        return ranking_document(answer)

    def show(self, answer: Comparison) -> None:
        ranking, indicators, subject = answer.ranking, answer.indicators, pgettext("equipment compared", "Object")
        self.table(
            [subject, _("Place"), pgettext("of technical condition", "Score"), _("Place without any one indicator")],
            [[s.key, s.place, formats.number(s.score, 3, signed=True), place_span(s)] for s in ranking.standings],
        )
        self.say()
        if risks := standing_risks(ranking):
            chance = chance_finding(answer, risks, ", ".join)
            self.say(f"{chance.text} {chance.detail}".strip())
        if ranking.kept:
            text = _("The score is the mean of these indicators, each on the normalised scale: %(indicators)s.")
            self.say(text % {"indicators": named(indicators[code] for code in ranking.kept)})
        if ranking.dependent:
            dropped = named(indicators[each.indicator] for each in ranking.dependent)
            self.say(_("Dropped as dependent: %(indicators)s.") % {"indicators": dropped})
        self.say()
        self.table(
            [subject, _("Weak links"), _("Deviation"), _("Actual value"), _("Value to reach")],
            [
                [
                    each.key,
                    indicators[link.indicator].title,
                    formats.number(link.deviation, 2),
                    *(formats.number(v, indicators[link.indicator].digits) for v in (link.actual, link.recommended)),
                ]
                for each in reversed(ranking.standings)
                for link in answer.weak_links[each.key]
            ],
            text_columns=2,
        )
