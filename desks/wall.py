"""What should I do on my machine? One boiler or turbine, in a crew's words."""

import datetime as dt
from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.plants.models import Equipment, Plant
from desks.findings import clock
from loaddispatch.services.in_force import InForce, in_force
from tte_analysis.actions.models import CLOSED, OPEN, Recommendation, State
from tte_analysis.actions.services.steps import of_plant
from tte_analysis.periods import add_months
from tte_analysis.services.books import latest_month
from tte_analysis.services.summaries import Overview, Place

LINKS_SHOWN = 3
SPARK_WIDTH, SPARK_HEIGHT, SPARK_EDGE = 120, 40, 5


@dataclass(frozen=True)
class Load:
    """In words. `alarm` says why the figures must not be followed."""

    now: str = formats.UNDEFINED
    now_is_load: bool = False
    next: str = ""
    next_note: str = ""
    approval: str = ""
    alarm: str = ""
    reason: str = ""


@dataclass(frozen=True)
class Spark:
    """The last months as an SVG path, with the height of the target."""

    path: str
    last: str
    target: str


@dataclass(frozen=True)
class WeakLink:
    recommendation: Recommendation
    actual: str
    target: str
    trend: str
    tone: str
    spark: Spark | None


@dataclass(frozen=True)
class Wall:
    machine: Equipment
    month: dt.date | None
    load: Load
    place: Place | None
    movement: str
    links: list[WeakLink]

    @property
    def ladder(self) -> list[bool]:
        """A rung for each place, lit at this machine's."""
        return [rung == self.place.place for rung in range(1, self.place.out_of + 1)] if self.place else []


def _load(orders: InForce | None, machine: Equipment) -> Load:
    unit = machine.parent_id or machine.pk
    if orders is None:
        return Load(alarm=_("There is no approved plan. Ask the shift supervisor for the load."))
    own = orders.of_unit(unit)
    if own is None:
        return Load(next_note=_("This machine is not part of a unit in the load plan."))
    if own.next_at is None:
        coming, note = "", _("No change is planned until %(time)s.") % {"time": clock(orders.planned_until)}
    else:
        coming = _("Stop the unit") if own.next_mw is None else formats.megawatts(own.next_mw)
        note = _("Next, from %(time)s") % {"time": clock(own.next_at)}
    doubt = orders.goes_stale
    if doubt and own.next_at and doubt.moment <= own.next_at:
        note = _("Next, from %(time)s, but the plan must be revised first") % {"time": clock(own.next_at)}
    return Load(
        now=_("No load") if own.mw is None else formats.number(own.mw, 1, trim=True),
        now_is_load=own.mw is not None,
        next=coming,
        next_note=note,
        approval=_("Approved by %(person)s") % {"person": orders.plan.approved_by},
        alarm=_("The plan is out of date. Ask the shift supervisor for the load.") if orders.stale else "",
        reason=orders.stale_reason,
    )


def _spark(values: list[float | None], target: float) -> Spark | None:
    known = [value for value in values if value is not None]
    low, high = min([target, *known]), max([target, *known])
    if len(known) < 2 or low == high:
        return None

    def height(value: float) -> str:
        return f"{SPARK_EDGE + (high - value) / (high - low) * (SPARK_HEIGHT - 2 * SPARK_EDGE):.1f}"

    step = (SPARK_WIDTH - 2 * SPARK_EDGE) / (len(values) - 1)
    points = {i: f"{SPARK_EDGE + i * step:.1f} {height(value)}" for i, value in enumerate(values) if value is not None}
    path = "".join(f"L{point}" if index - 1 in points else f"M{point}h0" for index, point in points.items())
    return Spark(path, points[max(points)], height(target))


def _link(overview: Overview, each: Recommendation) -> WeakLink:
    indicator = each.indicator
    series = dict(overview.series(each.equipment, indicator.code))
    before = series.get(add_months(each.month, -1))
    trend, tone = "", ""
    if before is not None:
        change = indicator.compare(each.actual, before) if abs(each.actual - before) > indicator.precision else 0
        trend, tone = {
            1: (_("Better than the month before"), "good"),
            0: (_("The same as the month before"), ""),
            -1: (_("Worse than the month before"), "bad"),
        }[change]
    actual, target = (formats.number(value, indicator.digits) for value in (each.actual, each.target))
    return WeakLink(each, actual, target, trend, tone, _spark(list(series.values()), each.target))


def _movement(place: Place | None) -> str:
    if place is None or place.previous_place is None:
        return ""
    rise = place.previous_place - place.place
    if rise > 0:
        return "▲ " + ngettext("Up %(count)s place in a month", "Up %(count)s places in a month", rise) % {
            "count": rise
        }
    if rise < 0:
        return "▼ " + ngettext("Down %(count)s place in a month", "Down %(count)s places in a month", -rise) % {
            "count": -rise
        }
    return _("The same place as the month before")


def _urgency(each: Recommendation) -> tuple[bool, bool, bool, float]:
    """What has been given to someone comes before what has not; within each, the worst first."""
    return not each.is_open, each.state != State.ASSIGNED, each.state == State.NEW, each.deviation or 0


def wall(plant: Plant, machine: Equipment) -> Wall:
    overview = Overview(plant, latest_month(plant, machine.kind))
    place = next((each for each in overview.places(machine.kind) if each.equipment == machine), None)
    current = Q(state__in=OPEN) | Q(state__in=CLOSED, month=overview.books.last)
    found = sorted(of_plant(plant).filter(current, equipment=machine), key=_urgency)[:LINKS_SHOWN]
    links = [_link(overview, each) for each in found]
    return Wall(machine, overview.month, _load(in_force(plant), machine), place, _movement(place), links)
