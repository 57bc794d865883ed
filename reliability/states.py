"""The states in which a unit can be out of service. Free of Django, so that the mathematics can use them."""

from enum import StrEnum


class Family(StrEnum):
    FORCED = "forced"
    MAINTENANCE = "maintenance"
    PLANNED = "planned"
    RESERVE = "reserve"
    MODERNISATION = "modernisation"


class State(StrEnum):
    """The finer states. Each family is also a state of its own, for logs that say no more."""

    FORCED = "forced"
    AUTOMATIC_TRIP = "automatic_trip"
    MANUAL_TRIP = "manual_trip"
    EMERGENCY_REQUEST = "emergency_request"
    SWITCHGEAR_FAILURE = "switchgear_failure"
    SYSTEM_ACCIDENT = "system_accident"
    MAINTENANCE = "maintenance"
    PLANNED = "planned"
    CAPITAL_REPAIR = "capital_repair"
    MEDIUM_REPAIR = "medium_repair"
    CURRENT_REPAIR = "current_repair"
    RESERVE = "reserve"
    HOT_RESERVE = "hot_reserve"
    WARM_RESERVE = "warm_reserve"
    COLD_RESERVE = "cold_reserve"
    CONSERVATION = "conservation"
    MODERNISATION = "modernisation"

    @property
    def family(self) -> Family:
        return _FAMILY_OF[self]


STATES_OF: dict[Family, tuple[State, ...]] = {
    Family.FORCED: (
        State.FORCED,
        State.AUTOMATIC_TRIP,
        State.MANUAL_TRIP,
        State.EMERGENCY_REQUEST,
        State.SWITCHGEAR_FAILURE,
        State.SYSTEM_ACCIDENT,
    ),
    Family.MAINTENANCE: (State.MAINTENANCE,),
    Family.PLANNED: (State.PLANNED, State.CAPITAL_REPAIR, State.MEDIUM_REPAIR, State.CURRENT_REPAIR),
    Family.RESERVE: (State.RESERVE, State.HOT_RESERVE, State.WARM_RESERVE, State.COLD_RESERVE, State.CONSERVATION),
    Family.MODERNISATION: (State.MODERNISATION,),
}
_FAMILY_OF = {state: family for family, states in STATES_OF.items() for state in states}

# A log's `state` and `family` arrays hold positions in these.
STATES = tuple(State)
FAMILIES = tuple(Family)


def states_named(name: str) -> tuple[State, ...]:
    """The states that `name` stands for: `all`, a whole family, or one finer state."""
    if name == "all":
        return STATES
    return STATES_OF[Family(name)] if name in FAMILIES else (State(name),)


# What a word in a log's state column can mean, besides a state.
DERATINGS = {
    "forced_derating": State.FORCED,
    "maintenance_derating": State.MAINTENANCE,
    "planned_derating": State.PLANNED,
}
SKIP = "skip"
MEANINGS = (*(state.value for state in STATES), *DERATINGS, SKIP)


def meaning_of(state: str, derated: bool) -> str:
    return f"{state}_derating" if derated else str(state)


def state_of(meaning: str) -> tuple[State, bool]:
    """The reverse of `meaning_of`."""
    return (DERATINGS[meaning], True) if meaning in DERATINGS else (State(meaning), False)
