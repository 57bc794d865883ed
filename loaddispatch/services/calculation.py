"""A plant load shared among the units as they stand, with nothing stored."""

import datetime as dt
import math
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from django.utils import timezone
from django.utils.translation import gettext as _

from core.errors import UserError
from core.plants.models import Plant
from loaddispatch import wording
from loaddispatch.methods.curves import Points
from loaddispatch.methods.fleet import CannotCarry, MissingCurves, Unit, carrying_range
from loaddispatch.methods.sharing import Mode, Sharing, share
from loaddispatch.models import UnitSettings
from loaddispatch.reading.units import UnitRow
from loaddispatch.services.fleet import UnitState, units_at
from loaddispatch.services.in_force import slots
from tte_analysis.services.summaries import UnitCondition, unit_condition

MOST_WALL_ROWS = 200
_ROWS_ON_A_PAGE = 22


@dataclass(frozen=True)
class Caveats:
    """What a reader should know of the inputs, as names of units, so that each reader gets it in their language."""

    unscored: list[str] = field(default_factory=list)
    own_score: list[str] = field(default_factory=list)
    no_minimum: list[str] = field(default_factory=list)
    no_maximum: list[str] = field(default_factory=list)
    derating_unknown: list[str] = field(default_factory=list)
    not_convex: list[str] = field(default_factory=list)
    extended: list[str] = field(default_factory=list)
    scaled: list[str] = field(default_factory=list)
    not_scaled: list[str] = field(default_factory=list)

    def sentences(self) -> list[str]:
        texts = (
            (self.no_maximum, _("Left out, as neither a capacity nor a maximum load is set: %(units)s.")),
            (self.no_minimum, _("No minimum load is set, so 0 MW is assumed: %(units)s.")),
            (
                self.derating_unknown,
                _("Derated by an amount that the log does not give; override the maximum: %(units)s."),
            ),
            (self.unscored, _("No score, so counted as average: %(units)s.")),
            (self.own_score, _("The score is set in the unit's settings, not taken from the ranking: %(units)s.")),
            (self.not_convex, _("The fuel curve is not convex; check its figures: %(units)s.")),
            (self.extended, _("The measured points do not span the limits, so the curve is continued: %(units)s.")),
            (self.scaled, _("The fuel curve is scaled by actual over nominal specific fuel use: %(units)s.")),
            (self.not_scaled, _("The fuel curve is not scaled, as actual or nominal fuel use is unknown: %(units)s.")),
        )
        return [text % {"units": wording.short_unit_list(names)} for names, text in texts if names]


@dataclass(frozen=True)
class Basis:
    """The units at one moment, as the mathematics takes them."""

    states: list[UnitState]
    condition: UnitCondition
    running: tuple[Unit, ...]
    standby: tuple[Unit, ...]

    @classmethod
    def of(cls, states: list[UnitState], condition: UnitCondition) -> "Basis":
        running = tuple(_unit(state, condition) for state in states if state.running)
        return cls(states, condition, running, tuple(_unit(state, condition) for state in states if state.can_start))

    @property
    def running_states(self) -> list[UnitState]:
        return [state for state in self.states if state.running]

    @property
    def scores_month(self) -> dt.date | None:
        """None if no running unit takes its score from a ranking."""
        return self.condition.month if any(state.settings.score is None for state in self.running_states) else None

    @property
    def range_mw(self) -> tuple[float, float]:
        least, most = carrying_range(self.running)
        return round(least, 1), round(most, 1)


@dataclass(frozen=True)
class Comparison:
    """One load in every mode. `refused` says why a mode has no answer."""

    sharings: dict[Mode, Sharing]
    refused: dict[Mode, str]


def basis_at(plant: Plant, moment: dt.datetime | None = None) -> Basis:
    return Basis.of(units_at(plant, moment or timezone.now()), unit_condition(plant))


def present_load(plant: Plant, basis: Basis) -> float:
    """A load to begin with: the approved one if these units can carry it, else the middle of their range."""
    (least, most), now = basis.range_mw, timezone.now()
    approved = (slot.interval.plant_mw for slot in slots(plant, now, now))
    return next((mw for mw in approved if least <= mw <= most), round((least + most) / 2, 1))


def with_units(basis: Basis, unit_ids: Collection[int]) -> Basis:
    """As if just these units were running."""
    states = [replace(state, running=state.unit.pk in unit_ids, can_start=False) for state in basis.states]
    return Basis.of(states, basis.condition)


def score_of(state: UnitState, condition: UnitCondition) -> float | None:
    return condition.scores.get(state.unit.pk) if state.settings.score is None else state.settings.score


def caveats(bases: Sequence[Basis]) -> Caveats:
    found: dict[str, dict[str, None]] = {}
    for basis in bases:
        units = {unit.name: unit for unit in basis.running}
        for state in basis.states:
            holds = {"no_maximum": not (state.settings.max_mw or state.unit.capacity_mw or state.running)}
            if state.running:
                holds = _caveats_of(state, basis.condition) | _curve_caveats(units[state.unit.name])
            for name in filter(holds.get, holds):
                found.setdefault(name, {})[state.unit.name] = None
    return Caveats(**{name: list(names) for name, names in found.items()})


def units_of_rows(rows: Sequence[UnitRow]) -> tuple[list[Unit], list[Unit], Caveats]:
    """The running units of a file, those that could be started, and what to keep in mind of them."""
    running: list[Unit] = []
    standby: list[Unit] = []
    found = Caveats()
    for row in rows:
        values = row.values
        curve = UnitSettings(coefficients=values.get("coefficients"), points=values.get("points")).curve
        scaled = curve and curve.scaled(values.get("fuel_factor") or 1)
        unit = Unit(row.name, values["min_mw"], values["max_mw"], values.get("score") or 0.0, scaled)
        (standby if values.get("running") is False else running).append(unit)
        holds = _curve_caveats(unit) | {"unscored": values.get("score") is None}
        for name in filter(holds.get, holds if values.get("running") is not False else ()):
            getattr(found, name).append(unit.name)
    return running, standby, found


def _curve_caveats(unit: Unit) -> dict[str, bool]:
    curve = unit.curve
    measured = [mw for mw, _fuel in curve.points] if isinstance(curve, Points) else [0, math.inf]
    return {
        "not_convex": curve is not None and not curve.is_convex(unit.min_mw, unit.max_mw),
        "extended": measured[0] > unit.min_mw + 0.1 or measured[-1] < unit.max_mw - 0.1,
    }


def distribute(units: Sequence[Unit], plant_mw: float, mode: Mode, standby: Sequence[Unit] = ()) -> Sharing:
    with refusals_worded():
        return share(units, plant_mw, mode, standby)


def compare_modes(basis: Basis, plant_mw: float) -> Comparison:
    sharings, refused = {}, {}
    with refusals_worded():
        for mode in Mode:
            try:
                sharings[mode] = share(basis.running, plant_mw, mode, basis.standby)
            except MissingCurves as missing:
                refused[mode] = wording.missing_curves(missing)
    return Comparison(sharings, refused)


def over_range(
    basis: Basis, mode: Mode, first_mw: float | None = None, last_mw: float | None = None, step_mw: float | None = None
) -> list[Sharing]:
    """The rows of the wall form. Left to itself, it takes round loads that fill about one page, and both ends."""
    if not basis.running:
        raise UserError(_("No unit is running, so there is no load to share."))
    least, most = basis.range_mw
    first, last = least if first_mw is None else first_mw, most if last_mw is None else last_mw
    ends = [distribute(basis.running, mw, mode, basis.standby) for mw in (first, last)]
    if first > last:
        raise UserError(_("The first load must not be above the last."))
    step = step_mw or _round_step((last - first) / _ROWS_ON_A_PAGE)
    if (last - first) / step > MOST_WALL_ROWS:
        raise UserError(_("That step gives over %(rows)s rows. Take a larger one.") % {"rows": MOST_WALL_ROWS})
    origin = first if first_mw is not None else math.floor(first / step) * step
    loads = (round(origin + step * place, 1) for place in range(1, MOST_WALL_ROWS + 2))
    between = [share(basis.running, mw, mode) for mw in loads if first < mw < last]
    return list({sharing.plant_mw: sharing for sharing in (ends[0], *between, ends[1])}.values())


@contextmanager
def refusals_worded() -> Iterator[None]:
    try:
        yield
    except CannotCarry as refusal:
        raise UserError(wording.cannot_carry(refusal)) from None
    except MissingCurves as missing:
        raise UserError(wording.missing_curves(missing)) from None


def _round_step(at_least: float) -> float:
    return next(digit * 10.0**power for power in range(-1, 9) for digit in (1, 2, 5) if digit * 10.0**power >= at_least)


def _unit(state: UnitState, condition: UnitCondition) -> Unit:
    curve, ratio = state.settings.curve, condition.fuel_factors.get(state.unit.pk)
    if curve and ratio and state.settings.scale_curve:
        curve = curve.scaled(ratio)
    score = score_of(state, condition) or 0.0
    return Unit(state.unit.name, state.min_mw, state.max_mw, score, curve, state.settings.ramp_mw_per_min)


def _caveats_of(state: UnitState, condition: UnitCondition) -> dict[str, bool]:
    to_scale = state.settings.scale_curve and state.settings.curve is not None
    minimum_overridden = state.override is not None and state.override.min_mw is not None
    return {
        "unscored": score_of(state, condition) is None,
        "own_score": state.settings.score is not None,
        "no_minimum": state.settings.min_mw is None and not state.pinned and not minimum_overridden,
        "derating_unknown": state.derating_unknown,
        "scaled": to_scale and state.unit.pk in condition.fuel_factors,
        "not_scaled": to_scale and state.unit.pk not in condition.fuel_factors,
    }
