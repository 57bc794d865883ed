"""What states, attributes and varieties are called in the active language."""

from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.plants.models.plant import Kind, equipment_label
from reliability.methods.plausibility import Doubt
from reliability.states import DERATINGS, SKIP, STATES_OF, Family, State

STATE_LABELS = {
    State.FORCED: pgettext_lazy("state", "Forced outage"),
    State.AUTOMATIC_TRIP: pgettext_lazy("state", "Automatic trip"),
    State.MANUAL_TRIP: pgettext_lazy("state", "Manual trip"),
    State.EMERGENCY_REQUEST: pgettext_lazy("state", "Emergency request"),
    State.SWITCHGEAR_FAILURE: pgettext_lazy("state", "Switchgear failure"),
    State.SYSTEM_ACCIDENT: pgettext_lazy("state", "System accident"),
    State.MAINTENANCE: pgettext_lazy("state", "Maintenance outage"),
    State.PLANNED: pgettext_lazy("state", "Planned repair"),
    State.CAPITAL_REPAIR: pgettext_lazy("state", "Capital repair"),
    State.MEDIUM_REPAIR: pgettext_lazy("state", "Medium repair"),
    State.CURRENT_REPAIR: pgettext_lazy("state", "Current repair"),
    State.RESERVE: pgettext_lazy("state", "Reserve"),
    State.HOT_RESERVE: pgettext_lazy("state", "Hot reserve"),
    State.WARM_RESERVE: pgettext_lazy("state", "Not yet cooled reserve"),
    State.COLD_RESERVE: pgettext_lazy("state", "Cold reserve"),
    State.CONSERVATION: pgettext_lazy("state", "Conservation"),
    State.MODERNISATION: pgettext_lazy("state", "Modernisation"),
}
MEANING_LABELS = {
    **{state.value: label for state, label in STATE_LABELS.items()},
    "forced_derating": pgettext_lazy("state", "Forced derating"),
    "maintenance_derating": pgettext_lazy("state", "Maintenance derating"),
    "planned_derating": pgettext_lazy("state", "Planned derating"),
    SKIP: pgettext_lazy("state", "Not idle time: skip these rows"),
}

_DERIVED_LABELS = {
    "unit": pgettext_lazy("attribute", "Unit"),
    "state": pgettext_lazy("attribute", "State"),
    "finer_state": pgettext_lazy("attribute", "Finer state"),
    "month": pgettext_lazy("attribute", "Month"),
    "year": pgettext_lazy("attribute", "Year"),
    "age": pgettext_lazy("attribute", "Years in service"),
    "plant": pgettext_lazy("attribute", "Plant"),
}


def state_label(state: str) -> str:
    """The name of a finer state or of a family."""
    return str(STATE_LABELS[State(state)])


def family_choices() -> list[tuple[str, str]]:
    return [(family.value, state_label(family)) for family in Family]


def state_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    """Every state, grouped by family, for a select."""
    return [
        (state_label(family), [(state.value, state_label(state)) for state in states])
        for family, states in STATES_OF.items()
    ]


def meaning_choices(*, skip: bool = False) -> list[tuple[str, list[tuple[str, str]]]]:
    """`state_choices`, and the other things that a log's word can mean."""
    others = [(meaning, str(MEANING_LABELS[meaning])) for meaning in (*DERATINGS, *[SKIP] * skip)]
    return [*state_choices(), (str(pgettext_lazy("state", "Not out of service")), others)]


def attribute_label(name: str) -> str:
    """Derived attributes are translated; the plant's own keep their header."""
    return str(_DERIVED_LABELS.get(name, name))


def variety_label(attribute: str, variety: str) -> str:
    """Months and states are translated; the plant's own words stay as they are."""
    if attribute in ("state", "finer_state") and variety in STATE_LABELS:
        return state_label(variety)
    if attribute == "month" and variety.isdecimal() and int(variety) in MONTHS:
        return str(MONTHS[int(variety)])
    return variety


DOUBT_LABELS = {
    Doubt.ENDS_FAR_AHEAD: gettext_lazy("The end is more than a year ahead"),
    Doubt.FORCED_IN_FUTURE: gettext_lazy("A forced outage starts in the future"),
    Doubt.VERY_LONG: gettext_lazy("The outage lasts more than a year"),
    Doubt.FAR_FROM_OTHERS: gettext_lazy("The start is years away from every other event"),
    Doubt.OUTSIDE_SERVICE: gettext_lazy("The start is outside the unit's years in service"),
    Doubt.ABOVE_CAPACITY: gettext_lazy("The megawatts do not fit the unit's capacity"),
}


def machine_label(kind: str, log_name: str) -> str:
    """A log tells namesakes apart as "1 (boiler)". That reads "Boiler 1", and a name keeps its kind, translated."""
    name = log_name.removesuffix(f" ({kind})")
    label = equipment_label(kind, name)
    return f"{name} ({Kind(kind).label.lower()})" if label == name != log_name else label
