"""A plant's stored events as an `EventLog`."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import msgspec
import numpy as np
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Count, FloatField, Func, Q, Sum, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from core.names import name_key
from core.plants.models import Equipment, Kind, Plant
from core.results import fingerprint
from reliability.columns import EMPTY, Column
from reliability.log import EventLog, UnitFacts, power_lost
from reliability.models import Event, Spelling
from reliability.models.event import EventQuerySet

Plants = Plant | Sequence[Plant]
Bound = dt.date | dt.datetime | None


class Epoch(Func):
    """Seconds since 1970, worked out by the database: several times quicker than making each datetime."""

    output_field = FloatField()
    template = "CAST(EXTRACT(EPOCH FROM %(expressions)s) AS double precision)"

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        template = "ROUND((julianday(%(expressions)s) - 2440587.5) * 86400)"
        return self.as_sql(compiler, connection, template=template, **extra)


def load_log(
    plants: Plants,
    *,
    since: Bound = None,
    until: Bound = None,
    states: Iterable[str] = ("all",),
    attributes: bool = True,
    as_of: dt.datetime | float | None = None,
) -> EventLog:
    """The rows that touch the period (`until` is not included), unclipped and unjoined, in the order of their ids.

    Every unit is among the varieties, and any other equipment that has events here. Of several plants the first gives
    the clock, units are named `code/name`, and there is an attribute `plant`.
    """
    pool = _listed(plants)
    return log_of(_events(pool, since, until).in_states(*states), pool, attributes=attributes, as_of=as_of)


def log_of(
    events: EventQuerySet, plants: Plants, *, attributes: bool = True, as_of: dt.datetime | float | None = None
) -> EventLog:
    """As `load_log`, for any choice of these plants' events."""
    pool = _listed(plants)
    figures = ["pk", "equipment_id", Epoch("start"), Epoch("end"), "hours", "mw_available", "mw_lost", "capacity_mw"]
    wanted: list[Any] = [*figures, "derated", "state", *[Cast("attributes", TextField())] * attributes]
    columns = _fetch_columns(events.order_by("pk").values_list(*wanted), len(wanted))
    ids, machine_ids, start, end, hours, available, lost, stated, derated = (
        np.array(values, dtype=np.float64) for values in columns[:9]
    )

    register = sorted(Equipment.objects.filter(plant__in=pool).select_related("parent"), key=lambda item: item.pk)
    machine = np.searchsorted([item.pk for item in register], machine_ids)
    names = log_names(register, pool)
    with_events = set(np.unique(machine_ids).tolist())
    shown = {item.pk: item for item in register if item.kind == Kind.UNIT or item.pk in with_events}
    by_id = {plant.pk: plant for plant in pool}

    rated = np.array([item.capacity_mw for item in register], dtype=np.float64)[machine]
    capacity = np.where(np.isnan(stated), rated, stated)
    derating, mw_lost = power_lost(derated > 0, available, lost, capacity)
    kept = _attributes(columns[10], machine, register, pool) if attributes else {}
    if len(pool) > 1:
        kept["plant"] = Column.from_codes(machine, [by_id[item.plant_id].code for item in register])
    now = timezone.now() if as_of is None else as_of
    return EventLog.build(
        Column.from_codes(machine, [names[item.pk] if item.pk in shown else None for item in register]),
        ids=ids,
        state=columns[9],
        start=start,
        end=end,
        hours=hours,
        derating=derating,
        mw_lost=mw_lost,
        capacity=capacity,
        attributes=kept,
        units={names[pk]: _facts(item, by_id[item.plant_id], names) for pk, item in shown.items()},
        zone=pool[0].zone,
        as_of=now.timestamp() if isinstance(now, dt.datetime) else now,
    )


def log_revision(plants: Plants, *, since: Bound = None, until: Bound = None, states: Iterable[str] = ("all",)) -> str:
    """A digest that changes whenever `load_log` would give something else for these arguments. Three queries."""
    pool = _listed(plants)
    ended = Count("pk", filter=Q(end__lte=timezone.now()))
    return fingerprint(
        _events(pool, since, until)
        .in_states(*states)
        .aggregate(events=Count("pk"), ids=Sum("pk"), versions=Sum("version"), ended=ended),
        list(Equipment.objects.filter(plant__in=pool).order_by("pk").values_list()),
        list(Spelling.objects.filter(plant__in=pool).order_by("pk").values_list("attribute", "spelling", "variety")),
        sorted((plant.pk, plant.timezone) for plant in pool),
    )


def log_names(register: Iterable[Equipment], plants: Plants = ()) -> dict[int, str]:
    """What a log calls each machine, by id. Boiler 1 is "1 (boiler)" where plain "1" would mean another machine."""
    pool = _listed(plants)
    prefix = {plant.pk: f"{plant.code}/" for plant in pool} if len(pool) > 1 else {}
    first_claim: list[str] = [Kind.UNIT, Kind.OTHER, Kind.BOILER, Kind.TURBINE]
    names, taken = {}, set()
    for item in sorted(register, key=lambda item: first_claim.index(item.kind)):
        name = f"{item.name} ({item.kind})" if (item.plant_id, item.key) in taken else item.name
        taken.add((item.plant_id, item.key))
        names[item.pk] = prefix.get(item.plant_id, "") + name
    return names


def on_clock(plant: Plant, bound: Bound) -> dt.datetime | None:
    """A date as its 00:00 at the plant."""
    if bound is None:
        return None
    moment = bound if isinstance(bound, dt.datetime) else dt.datetime.combine(bound, dt.time())
    return moment if moment.tzinfo else moment.replace(tzinfo=plant.zone)


def fetch_batches(rows: Any) -> Iterator[list[tuple]]:
    """A `values_list` past the ORM's converters, and a batch at a time, so that a million rows are not held twice."""
    try:
        query = rows.query.sql_with_params()
    except EmptyResultSet:  # Django's way of saying that no row can match
        return
    with connection.cursor() as cursor:
        cursor.execute(*query)
        while batch := cursor.fetchmany(20_000):
            yield batch


def _listed(plants: Plants) -> list[Plant]:
    return [plants] if isinstance(plants, Plant) else list(dict.fromkeys(plants))


def _events(pool: list[Plant], since: Bound, until: Bound) -> EventQuerySet:
    return Event.objects.filter(plant__in=pool).touching(on_clock(pool[0], since), on_clock(pool[0], until))


def _fetch_columns(rows: Any, width: int) -> list[list[Any]]:
    columns: list[list[Any]] = [[] for _ in range(width)]
    for batch in fetch_batches(rows):
        for column, values in zip(columns, zip(*batch, strict=True), strict=True):
            column.extend(values)
    return columns


def _facts(item: Equipment, plant: Plant, names: dict[int, str]) -> UnitFacts:
    since, until = (on_clock(plant, day) for day in (item.in_service_from, item.retired_on))
    return UnitFacts(
        equipment_id=item.pk,
        plant_code=plant.code,
        kind=item.kind,
        parent=names[item.parent_id] if item.parent_id else "",
        capacity_mw=item.capacity_mw,
        in_service_from=since.timestamp() if since else None,
        retired_on=until.timestamp() if until else None,
    )


def _attributes(
    texts: list[str], machine: np.ndarray, register: list[Equipment], pool: list[Plant]
) -> dict[str, Column]:
    """Each event's own attributes over its machine's nameplate, with the spellings of one name made one."""
    distinct: dict[str, int] = {}
    record = np.array([distinct.setdefault(text, len(distinct)) for text in texts], dtype=np.intp)
    joined: dict[str, dict[str, str]] = {}
    for entry in Spelling.objects.filter(plant__in=pool):
        joined.setdefault(name_key(entry.attribute), {})[name_key(entry.spelling)] = entry.variety

    coders: dict[str, _Coder] = {}
    by_spelling: dict[str, _Coder] = {}
    plates = [item.nameplate for item in register]
    for position, values in enumerate([*map(msgspec.json.decode, distinct), *plates]):
        for name, value in values.items():
            if name not in by_spelling:
                key = name_key(name)
                if key not in coders:
                    coders[key] = _Coder(name, len(distinct) + len(plates), joined.get(key, {}))
                by_spelling[name] = coders[key]
            by_spelling[name].put(position, str(value))

    columns = {}
    for _, coder in sorted(coders.items()):
        codes = np.array(coder.codes)
        own, inherited = codes[record], codes[len(distinct) + machine]
        column = Column.from_codes(np.where(own == EMPTY, inherited, own), coder.names).compact()
        if column.varieties:
            columns[coder.name] = column
    return columns


class _Coder:
    """Codes one attribute. A variety is shown in the spelling that was joined to, or else the first met."""

    def __init__(self, name: str, size: int, joined: dict[str, str]) -> None:
        self.name = name
        self.codes = [EMPTY] * size
        self.names: list[str] = []
        self._shown = {name_key(variety): variety for variety in joined.values()} | joined
        self._code_of = {"": EMPTY}

    def put(self, position: int, value: str) -> None:
        if value not in self._code_of:
            self._code_of[value] = len(self.names)
            self.names.append(self._shown.setdefault(name_key(value), value))
        self.codes[position] = self._code_of[value]
