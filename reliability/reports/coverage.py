"""What every report on hours shares: its period, its caveats, and the way from a number to its events."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

import core
from core import formats
from core.plants.models import Plant
from core.reports import Finding, Link, Report
from reliability.periods import add_months
from reliability.reports.sentences import sliced
from reliability.services.operation import Coverage, Scope
from reliability.wording import Words

MOST_IDS = 150  # an address must stay short
MOST_NAMES = 8
_DAY = dt.timedelta(days=1)


@dataclass(frozen=True)
class Links:
    """Addresses that keep the report's period. With no plant, as for a file, they are all empty."""

    plant: Plant | None
    scope: Scope

    def events(
        self, unit: str | Sequence[str] = "", state: str | Sequence[str] = (), derating: str = "no", **more: Any
    ) -> str:
        period = {"since": self.scope.since, "until": self.scope.until}
        return self._address("events", [], {"unit": unit, "state": state, "derating": derating, **period, **more})

    def in_month(self, month: dt.date, unit: str = "") -> str:
        return self.events(unit, derating="", since=month, until=add_months(month, 1))

    def rows(self, ids: Sequence[int]) -> str:
        if len(ids) == 1:
            return self._address("event", [ids[0]], {})
        return self._address("events", [], {"ids": ",".join(map(str, ids[:MOST_IDS]))})

    def page(self, name: str, *args: Any, **more: Any) -> str:
        """Another page on hours, for the same period."""
        return self._address(name, args, {**self._period(), **more})

    def again(self, **changes: Any) -> str:
        """The page that the report stands on, with something changed."""
        kept = {name: getattr(self.scope, name, "") for name in ("state", "by", "unit")}
        return f"?{_query({**self._period(), **kept, **changes})}" if self.plant else ""

    def unit(self, equipment_id: int | None, anchor: str = "") -> str:
        return self.page("unit", equipment_id) + anchor if self.plant and equipment_id else ""

    def _period(self) -> dict[str, Any]:
        """Pages on hours take the last day, not the day after, and a blank first day for the whole log."""
        scope = self.scope
        return {
            "since": scope.since or [""],
            "last": scope.until and scope.until - _DAY,
            "join_minutes": scope.join_minutes,
            "complete": scope.complete and "on",
        }

    def _address(self, name: str, args: Sequence[Any], query: dict[str, Any]) -> str:
        if self.plant is None:
            return ""
        asked = _query(query)
        return reverse(f"reliability:{name}", args=[self.plant.code, *args]) + (f"?{asked}" if asked else "")


def _query(values: dict[str, Any]) -> str:
    return urlencode({name: value for name, value in values.items() if value}, doseq=True)


def link(text: str, url: str) -> list[Link]:
    return [Link(text, url)] if url else []


def words_of(plant: Plant | None, coverage: Coverage) -> Words:
    return Words(bool(plant and plant.is_example), coverage.other_kinds)


def listed(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(names[:MOST_NAMES]) + ("…" if len(names) > MOST_NAMES else "")


def period_text(since: dt.date | None, until: dt.date | None) -> str:
    return f"{formats.date(since)} – {formats.date(until - _DAY)}" if since and until else ""


def form(title: str, plant: Plant | None, coverage: Coverage, **parts: Any) -> Report:
    stamp = {"moment": formats.moment(plant.now() if plant else None), "version": core.__version__}
    return Report(
        title=title,
        plant=str(plant or ""),
        origin=plant.origin if plant else "own",
        period=period_text(coverage.since, coverage.until),
        signatures=[_("Reliability engineer")],
        stamp=_("Worked out on %(moment)s by Zveno %(version)s.") % stamp if plant else "",
        **parts,
    )


def too_little(text: str, detail: str = "", links: Sequence[Link] = ()) -> Finding:
    return Finding(text, "muted", _("too little data"), detail, links)


def no_hours(coverage: Coverage, links: Links) -> Finding:
    """Why there are no hours to count, and what to do about it."""
    log = link(_("Event log"), Links(links.plant, Scope()).events(derating=""))
    if coverage.log_span:
        return too_little(
            _("The log does not reach this period, so there are no hours to count."),
            _("It covers %(period)s.") % {"period": period_text(*coverage.log_span)},
            log,
        )
    if coverage.undated:
        return too_little(_("The events have no dates, so their hours cannot be placed in a period."), links=log)
    return too_little(
        _("The log is empty."), _("Import a log or add the first event, and this page fills itself."), log
    )


def warnings(coverage: Coverage, links: Links) -> list[Finding]:
    """What may make the hours wrong."""
    found: list[tuple[str, str]] = []
    if coverage.maybe_deratings:
        text = ngettext(
            "%(count)d row gives megawatts lost but no capacity. It counts as a full outage, though it may be a "
            "derating.",
            "%(count)d rows give megawatts lost but no capacity. They count as full outages, though they may be "
            "deratings.",
            coverage.maybe_deratings,
        )
        found.append((text % {"count": coverage.maybe_deratings}, ""))
    if unsized := coverage.unsized_deratings:
        text = ngettext(
            "%(count)d derating adds no equivalent hours: the capacity or the megawatts lost are not known.",
            "%(count)d deratings add no equivalent hours: the capacity or the megawatts lost are not known.",
            len(unsized),
        )
        found.append((text % {"count": len(unsized)}, links.rows(unsized)))
    if coverage.longest_silence:
        text = _(
            "The log has no entry for %(period)s. That time counts as running; if a file is missing, narrow the period."
        )
        found.append((text % {"period": period_text(*coverage.longest_silence)}, ""))
    findings = [Finding(text, "warn", _("check the data"), links=link(_("Events"), url)) for text, url in found]
    return [*findings, *slices_warning(coverage, links)]


def slices_warning(coverage: Coverage, links: Links) -> list[Finding]:
    """Slices inflate every count of failures. The link changes the page that it stands on."""
    if coverage.slices is None:
        return []
    again = link(_("Join them and analyse again"), links.again(join_minutes=coverage.slices.minutes))
    return [Finding(sliced(coverage.slices), "warn", _("check the data"), links=again)]


def span_notes(coverage: Coverage) -> list[str]:
    found = []
    span = {"period": period_text(*coverage.log_span) if coverage.log_span else ""}
    if coverage.narrowed:
        found.append(_("The log covers %(period)s. Time outside it is no data, and is left out.") % span)
    if coverage.assumed:
        found.append(
            _(
                "The log's entries span %(period)s. The rest of the period is taken as covered, and counts as "
                "running time."
            )
            % span
        )
    return found


def notes(coverage: Coverage) -> list[str]:
    """Which hours were and were not counted."""
    found = span_notes(coverage)
    if coverage.undated and not coverage.empty:
        found.append(_("Left out because they have no date: %(count)s.") % {"count": formats.number(coverage.undated)})
    if coverage.forced_only:
        found.append(_("Only forced outages are logged, so any time in repair or reserve counts as time in service."))
    if coverage.open:
        found.append(_("Still open, and counted up to now: %(count)s.") % {"count": formats.number(coverage.open)})
    if coverage.silent_units:
        text = _("With no entry in this period, these count as running throughout: %(units)s.")
        found.append(text % {"units": listed(map(coverage.label, coverage.silent_units))})
    return found
