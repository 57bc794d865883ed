from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import UserError
from core.reports import Table
from reliability.api.hours_shapes import PatternShape
from reliability.management.period import PeriodCommand
from reliability.reports import coverage
from reliability.reports.patterns import patterns_report, statistics_table
from reliability.services.patterns import Patterns, PatternSettings, patterns


class Command(PeriodCommand):
    help = gettext_lazy("Test whether the number of failures really depends on an attribute.")  # type: ignore[assignment]

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add = parser.add_argument
        add("--by", action="append", required=True, metavar="ATTR", help=_("the attribute whose varieties are counted"))
        add("--ordered", action="store_true", help=_("the varieties have an order, like months or age bands"))
        add(
            "--exposure",
            choices=["auto", "service", "calendar", "equal"],
            default="auto",
            help=_("what the expected shares follow: hours in service, calendar time, or nothing"),
        )
        add(
            "--merge", action="append", nargs="+", metavar="VARIETY", help=_("count these varieties as one; repeatable")
        )
        add("--leave-out", action="append", metavar="VARIETY", help=_("do not count this variety; repeatable"))
        add("--deratings", action="store_true", help=_("count deratings too"))

    def answer(self, options: dict[str, Any]) -> Patterns:
        if len(options["by"]) > 1:
            raise UserError(_("A pattern is tested for one attribute at a time: give --by once."))
        operation = self.read_operation(options)
        by = self.attribute(operation.log, options["by"][0])

        def known(texts: list[str] | None) -> tuple[str, ...]:
            varieties = tuple(self.variety(operation.log, by, text) for text in texts or ())
            for variety in set(varieties) - set(operation.log.column(by).varieties):
                raise UserError(
                    _("“%(attribute)s” has no variety “%(variety)s”.") % {"attribute": by, "variety": variety}
                )
            return varieties

        chosen = {name: options[name] for name in ("state", "ordered", "exposure", "deratings", "alpha")}
        merge, leave_out = tuple(map(known, options["merge"] or ())), known(options["leave_out"])
        result = patterns(
            operation, PatternSettings(**vars(operation.scope), **chosen, by=by, merge=merge, leave_out=leave_out)
        )
        for text in coverage.span_notes(result.coverage):
            self.warn(text)
        return result

    def document(self, answer: Patterns) -> Any:
        return PatternShape(answer).data

    def show(self, answer: Patterns) -> None:
        report = patterns_report(None, answer)
        self.say_findings(report.findings)
        for block in report.body:
            if isinstance(block, Table):
                self.say_table(block)
        if answer.pattern.risk is not None:
            self.say_table(statistics_table(answer))
        self.say("\n".join(["", *map(str, report.notes)]))
