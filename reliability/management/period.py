"""The base of the commands that count a log's hours in a period."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.errors import UserError
from core.reports import Finding, Table
from core.reports.cells import heading, shown_rows
from core.reports.values import plain
from reliability.management.base import LogCommand, moment_of
from reliability.services.operation import Operation, Scope
from reliability.services.study import GREATEST_ALPHA, LEAST_ALPHA


class PeriodCommand(LogCommand):
    needs_period = False

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        add, required = parser.add_argument, self.needs_period
        add("--from", dest="since", metavar="DATE", required=required, help=_("the first day that the file covers"))
        add(
            "--to", dest="until", metavar="DATE", required=required, help=_("the day after the last one that it covers")
        )
        add(
            "--within-log",
            action="store_true",
            help=_("leave out the months before the file's first entry and after its last"),
        )
        add("--alpha", type=float, default=0.05, help=_("the accepted risk of a false finding (default 0.05)"))

    def read_operation(self, options: dict[str, Any]) -> Operation:
        """A file cannot tell which time it covers, so the period given is taken as the user's word for it.

        That word cannot hold for a period that the file does not reach at all: such a period is no data.
        """
        if not LEAST_ALPHA <= options["alpha"] <= GREATEST_ALPHA:
            raise UserError(_("The accepted risk α must lie between 0.001 and 0.25."))
        since, until = (
            options[name] and moment_of(options[name], flag, options["dates"])
            for name, flag in (("since", "--from"), ("until", "--to"))
        )
        log = self.read_log(options)
        if since and until and log.seconds(until) <= log.seconds(since):
            raise UserError(_("The period ends before it begins."))
        if (since or until) and not log.dated.any():
            raise UserError(_("The events have no dates, so their hours cannot be placed in a period."))
        scope = Scope(since=_day(since, "--from"), until=_day(until, "--to"), join_minutes=options["join"])
        operation = Operation.of(log, scope)
        as_said = Operation.of(log, replace(scope, complete=True))
        reached = (
            not operation.coverage.empty or ((log.start < as_said.window[1]) & (log.stop > as_said.window[0])).any()
        )
        return as_said if reached and not options["within_log"] else operation

    def say_findings(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.say(f"{finding.text} {finding.detail}".strip())

    def say_table(self, table: Table, text_columns: int = 1) -> None:
        table = plain(table)
        headers = list(map(heading, table.columns))
        self.say(f"\n{table.title}")
        self.table(
            headers,
            ([cell.text for cell in row] for row in shown_rows(table, [*table.rows, *table.totals])),
            text_columns=text_columns,
        )


def _day(moment: dt.datetime | None, flag: str) -> dt.date | None:
    if moment and moment.time() != dt.time():
        raise UserError(_("%(flag)s takes a day, with no time.") % {"flag": flag})
    return moment.date() if moment else None
