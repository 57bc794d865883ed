"""Which varieties a count of events is made of: their order, their bands, and those that the user merged."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from core.errors import UserError
from core.intake.parse import month_in
from reliability.columns import EMPTY, Column
from reliability.labels import variety_label
from reliability.log import EventLog
from reliability.methods.bands import cut, equal_edges

MOST_NUMBERS = 24

Members = tuple[str, ...]


def counted_column(events: EventLog, attribute: str, machines: list[str]) -> Column:
    """Numbers and names of months go in their own order. Numbers too many to be labels are cut into bands."""
    if attribute == "unit":
        chosen = set(machines)
        return events.unit.renamed(lambda name: name if name in chosen else None)
    if attribute not in events.attribute_names():
        return Column(np.full(len(events), EMPTY, np.int32), ())
    column = events.column(attribute)
    if attribute not in events.attributes:
        return column
    numbers = column.numbers()
    if numbers is None:
        months = _months(column.varieties)
        return _in_order(column, months) if months else column
    if len(column.varieties) > MOST_NUMBERS and (edges := equal_edges(numbers)):
        return cut(numbers, edges)
    return _in_order(column, [float(variety.replace(",", ".")) for variety in column.varieties])


def band_values(events: EventLog, attribute: str, column: Column) -> dict[str, list[str]]:
    """The log's own values in each band, if the attribute was cut."""
    original = events.attributes.get(attribute)
    if original is None or attribute == "unit" or set(column.varieties) <= set(original.varieties):
        return {}
    return {band: list(original.take(column.mask(band)).compact().varieties) for band in column.varieties}


def merged(attribute: str, varieties: list[str], merges: Sequence[Members], ordered: bool) -> list[Members]:
    """Merges that share a variety become one. A variety that this period does not have is passed over."""
    place = {variety: number for number, variety in enumerate(varieties)}
    group_of = {variety: frozenset([variety]) for variety in varieties}
    for members in merges:
        group = frozenset[str]().union(*(group_of[member] for member in members if member in place))
        group_of |= dict.fromkeys(group, group)
    groups = [tuple(sorted(group, key=place.__getitem__)) for group in dict.fromkeys(group_of.values())]
    for members in groups:
        if ordered and place[members[-1]] - place[members[0]] >= len(members):
            raise UserError(
                _("Ordered varieties merge only with their neighbours. To merge %(varieties)s, treat them as named.")
                % {"varieties": ", ".join(variety_label(attribute, member) for member in members)}
            )
    return groups


def _months(varieties: Sequence[str]) -> list[float]:
    """Each variety's place in the calendar, or nothing unless all are months."""
    found = []
    for variety in varieties:
        month = month_in(f"{variety} 2000" if variety.rstrip(".").isalpha() else variety) if len(variety) < 20 else None
        if month is None:
            return []
        found.append(float(month.toordinal()))
    return found


def _in_order(column: Column, keys: list[float]) -> Column:
    order = np.argsort(keys, kind="stable")
    codes = np.append(np.argsort(order), EMPTY).astype(np.int32)[column.codes]
    return Column(codes, tuple(column.varieties[place] for place in order), ordered=True)
