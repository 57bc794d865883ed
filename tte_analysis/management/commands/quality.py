from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from tte_analysis.indicators import Indicator
from tte_analysis.management.base import MonthCommand
from tte_analysis.methods.quality import Quality
from tte_analysis.periods import parse_month
from tte_analysis.reports.parts import grade_word, named
from tte_analysis.reports.quality import tally
from tte_analysis.services.documents import quality_document

Answer = tuple[Quality, dict[str, Indicator]]


class Command(MonthCommand):
    help = gettext_lazy("Grade a repair or a spell in conservation by the months before and after it")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--unit", required=True, metavar="NAME", help=_("the boiler, turbine or unit"))
        parser.add_argument("--before", required=True, metavar="YYYY-MM", help=_("its last month in service before"))
        parser.add_argument("--after", required=True, metavar="YYYY-MM", help=_("its first month in service after"))

    def answer(self, options: dict[str, Any]) -> Answer:
        before, after = parse_month(options["before"]), parse_month(options["after"])
        with self.month_file(options) as file:
            quality = file.quality(file.find(options["unit"]), before, after)
            if quality.ungraded:
                text = _("Known on one side only, and so not graded: %(indicators)s.")
                file.warnings.append(text % {"indicators": named(file.indicators[code] for code in quality.ungraded)})
        return quality, file.indicators

    def document(self, answer: Answer) -> dict[str, Any]:
        return quality_document(answer[0])

    def show(self, answer: Answer) -> None:
        quality, indicators = answer
        rows = []
        for each in quality.grades:
            indicator = indicators[each.indicator]
            values = (formats.number(v, indicator.digits) for v in (each.before, each.plant_mean_before, each.after))
            rows.append([indicator.title, f"{each.grade} {grade_word(each.grade)}", *values])
        headers = [_("Indicator"), _("Grade"), _("Before the work"), _("Plant's mean"), _("After the work")]
        self.table(headers, rows, text_columns=2)
        self.say()
        self.say(tally(quality))
        self.say(_("Meets the requirements") if quality.meets else _("Does not meet the requirements"))
        if quality.failed:
            self.say(
                _("Attend to: %(indicators)s.") % {"indicators": named(indicators[g.indicator] for g in quality.failed)}
            )
