import datetime as dt

import pytest

from tte_analysis.periods import month_code
from tte_analysis.services.books import Books
from tte_analysis.services.works import outcomes


@pytest.fixture
def found(plant):
    def listed():
        return [
            (
                str(o.subject.equipment),
                o.subject.work,
                month_code(o.subject.before),
                month_code(o.subject.after),
                o.verdict,
            )
            for o in outcomes(Books(plant, dt.date(2024, 1, 1), dt.date(2024, 12, 1)))
        ]

    return listed


@pytest.fixture
def steady_year(enter):
    for month in range(1, 9):
        enter(f"2024-{month:02}", {"1": {"net_efficiency": 84}, "2": {"net_efficiency": 86}})


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([("current_repair", "03-10", "03-25")], [("repair", "02", "04")]),
        ([("capital_repair", "03-10", "05-20")], [("repair", "03", "05")]),
        ([("medium_repair", "03-01", "05-01")], [("repair", "02", "05")]),
        ([("modernisation", "03-02", "04-29")], [("repair", "02", "05")]),
        ([("planned", "03-10", "03-25"), ("cold_reserve", "03-25", "06-10")], [("repair", "03", "06")]),
        ([("conservation", "03-01", "06-01")], [("conservation", "02", "06")]),
        ([("reserve", "03-01", "03-20"), ("reserve", "03-20", "04-10")], [("conservation", "02", "04")]),
        ([("reserve", "03-01", "03-20"), ("reserve", "03-02", "03-21")], []),
        ([("planned", "03-10", "03-11"), ("forced", "04-01", "06-01")], []),
    ],
)
def test_the_months_on_each_side(steady_year, log, found, events, expected):
    for state, start, end in events:
        log("1", state, f"2024-{start}", f"2024-{end}")
    assert [(work, before[5:], after[5:]) for _, work, before, after, _ in found()] == expected


def test_idle_months_are_passed_over_and_the_verdict_given(enter, log, found):
    log("1", "current_repair", "2024-03-10", "2024-03-25")
    enter("2024-02", {"1": {"net_efficiency": 84}, "2": {"net_efficiency": 86}})
    enter("2024-04", {"1": None})
    assert found() == [("Boiler 1", "repair", "2024-02", "2024-05", "No indicators for May 2024")]
    enter("2024-05", {"1": {"net_efficiency": 83}})
    assert found() == [("Boiler 1", "repair", "2024-02", "2024-05", "Does not meet the requirements")]


def test_a_units_repair_is_its_parts_too_but_a_boilers_is_its_own(steady_year, enter, log, found):
    enter("2024-02", {"1": {"heat_rate": 8000}, "2": {"heat_rate": 8000}}, "turbine")
    log("1", "planned", "2024-03-10", "2024-03-25")
    log("2", "planned", "2024-06-10", None, kind="boiler")
    assert [(name, verdict) for name, *_, verdict in found()] == [
        ("Boiler 2", "Still under way"),
        ("Boiler 1", "Meets the requirements"),
        ("Turbine 1", "No indicators for April 2024"),
    ]
