from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from reliability.labels import attribute_label, state_label
from reliability.log import EventLog
from reliability.management.base import LogCommand

WIDEST_CELL = 40


class Command(LogCommand):
    help = gettext_lazy("Show how an outage log is read: its events, and the rows that are skipped.")  # type: ignore[assignment]

    def answer(self, options: dict[str, Any]) -> EventLog:
        return self.read_log(options)

    def report_skipped(self) -> None:
        """They are part of this command's answer."""

    def document(self, answer: EventLog) -> dict[str, Any]:
        left_out = sorted([*self.file.skipped, *self.file.bad], key=lambda problem: problem.row)
        bad = {problem.row for problem in self.file.bad}
        return {
            "events": _events(answer),
            "skipped": [
                {"row": problem.row, "reason": problem.detail, "bad": problem.row in bad} for problem in left_out
            ],
            "warnings": self.file.warnings,
        }

    def show(self, answer: EventLog) -> None:
        def state(event: dict[str, Any]) -> str:
            label = state_label(event["finer_state"])
            return _("%(state)s (derating)") % {"state": label} if event["derating"] else label

        headers = [_("Row"), attribute_label("unit"), _("State"), _("Start"), _("End"), *answer.attributes, _("Hours")]
        rows = (
            [
                event["row"],
                event["unit"],
                state(event),
                formats.moment(event["start"]),
                _("still open") if event["open"] else formats.moment(event["end"]),
                *(_cut(event["attributes"].get(name, "")) for name in answer.attributes),
                formats.number(event["hours"], 2),
            ]
            for event in _events(answer)
        )
        self.table(headers, rows, text_columns=len(headers) - 1)
        if self.file.skipped:
            self.say()
            self.table(
                [_("Row"), _("Why it is skipped")], ([p.row, p.detail] for p in self.file.skipped), text_columns=2
            )
        self.say()
        counts = {"events": len(answer), "skipped": len(self.file.skipped), "bad": len(self.file.bad)}
        self.say(_("Events: %(events)s. Rows skipped: %(skipped)s. Bad rows: %(bad)s.") % counts)


def _cut(text: str) -> str:
    return text if len(text) <= WIDEST_CELL else text[: WIDEST_CELL - 1] + "…"


def _events(log: EventLog) -> list[dict[str, Any]]:
    columns: dict[str, Iterable[Any]] = {
        "row": log.ids.tolist(),
        "unit": log.unit.values(),
        "start": map(log.moment, log.start.tolist()),
        "end": map(log.moment, log.end.tolist()),
        "hours": log.hours.tolist(),
        "state": log.derived("state").values(),
        "finer_state": log.derived("finer_state").values(),
        "open": log.open.tolist(),
        "expected_end": map(log.moment, log.expected_end.tolist()),
        "derating": log.derating.tolist(),
        "mw_lost": log.mw_lost.tolist(),
    }
    events: list[dict[str, Any]] = [
        dict(zip(columns, values, strict=True), attributes={}) for values in zip(*columns.values(), strict=True)
    ]
    for name, column in log.attributes.items():
        for event, variety in zip(events, column.values(), strict=True):
            if variety:
                event["attributes"][name] = variety
    return events
