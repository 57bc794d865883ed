"""For how long each variety was exposed to failure, where that can be known."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal

import numpy as np

from reliability.log import HOUR, YEAR
from reliability.methods.timeline import Mode, Timeline
from reliability.services.operation import Operation

Basis = Literal["service", "calendar", "equal"]


def usual_basis(operation: Operation, attribute: str) -> Basis:
    """Months go by their days. So does all of a log of forced outages alone, which cannot tell hours in service."""
    by_days = attribute in ("month", "year") or operation.log.in_states("forced").all()
    return "calendar" if by_days else "service"


def exposure_hours(
    operation: Operation, attribute: str, basis: Basis, names: list[str], nameplate: Mapping[str, str]
) -> dict[str, float] | None:
    """The hours of these units by variety, or None if the attribute is not one of a unit or of the calendar.

    `nameplate` gives each unit's variety, for an attribute such as its maker.
    """
    if basis == "equal" or operation.coverage.empty:
        return None
    if attribute == "unit":
        nameplate = {name: name for name in names}
    elif not nameplate and (attribute in operation.log.attributes or attribute not in ("month", "year", "age")):
        return None
    hours: dict[str, float] = defaultdict(float)
    for name in names:
        timeline = operation.timelines[name]
        varieties, edges = _stretches(operation, name, timeline, attribute, nameplate)
        exposed = timeline.mode == Mode.SERVICE if basis == "service" else np.ones(len(timeline.mode))
        for variety, length in zip(varieties, np.diff(timeline.accumulated(exposed, edges)).tolist(), strict=False):
            hours[variety] += round(length, 6)
    return {variety: length for variety, length in hours.items() if variety and length > 0}


def _stretches(
    operation: Operation, name: str, timeline: Timeline, attribute: str, nameplate: Mapping[str, str]
) -> tuple[list[str], np.ndarray]:
    """The varieties that one unit passed through, and the moments between them."""
    whole = timeline.edges[[0, -1]]
    if nameplate:
        return [nameplate.get(name, "")], whole
    if attribute != "age":
        return [str(getattr(month, attribute)) for month in operation.months], operation.month_edges
    since = operation.log.units[name].in_service_from
    if since is None:
        return [], whole
    first, last = ((whole * HOUR - since) // YEAR).astype(int).tolist()
    return [str(age) for age in range(first, last + 1)], (since + YEAR * np.arange(first, last + 2)) / HOUR
