import pytest

from tests.tte_analysis.published import CRITERIA, rows
from tte_analysis.methods.operation import Change, Movement, judge_operation
from tte_analysis.methods.quality import NothingToGrade, Quality, grade, judge
from tte_analysis.methods.table import Criterion

BY_CODE = {criterion.code: criterion for criterion in CRITERIA}
A, B = Criterion("a", True), Criterion("b", False)


def regrade(name, best):
    form = rows(name)
    grades = tuple(
        grade(
            BY_CODE[row["indicator"]],
            *(float(row[column]) for column in ("before", "plant_mean_before", "after")),
            best.get(row["indicator"]),
        )
        for row in form
    )
    unlike = {
        g.indicator: g.grade for g, row in zip(grades, form, strict=True) if g.grade != int(row["published_grade"])
    }
    return Quality(grades), unlike


def test_published_repair_form():
    quality, unlike = regrade("repair_form.csv", {"flue_gas_temp": 108})
    assert (unlike, quality.improved, quality.worsened, quality.meets) == ({}, 6, 3, False)


def test_with_no_best_known_a_four_stays_a_four():
    assert regrade("repair_form.csv", {})[1] == {"flue_gas_temp": 4}


def test_published_conservation_form():
    quality, unlike = regrade("conservation_form.csv", {})
    assert (unlike, quality.meets) == ({"aux_heat_share": 4}, False)


@pytest.mark.parametrize(("after", "expected"), [(79, 2), (80, 3), (83, 4), (86, 5)])
def test_grades_against_the_plants_month(after, expected):
    quality = judge("x", {"x": {"a": 80, "b": 1}, "y": {"a": 86}}, {"a": after}, [A, B])
    assert [each.grade for each in quality.grades] == [expected]
    assert (quality.meets, quality.ungraded) == (expected > 2, ("b",))


def test_nothing_in_common_is_no_verdict():
    with pytest.raises(NothingToGrade):
        judge("x", {"x": {"a": 80}}, {"b": 1}, [A, B])


def test_operation_marks():
    now = {"x": {"a": 0, "b": 0.1, "load": 9}, "y": {"a": 3.9, "b": 0.3, "load": 1}, "z": {"a": 10, "b": 0.6}}
    previous = {"x": {"a": 1, "b": 0.1}, "y": {"a": 3, "b": 0.2}}
    operation = judge_operation(now, previous, [A, B, Criterion("load", True, set_by_load=True)])
    assert [(mark.key, mark.grades, mark.place) for mark in operation.marks] == [
        ("x", {"a": 1, "b": 5}, 1),
        ("y", {"a": 2, "b": 4}, 1),
        ("z", {"a": 5, "b": 1}, 1),
    ]
    assert operation.movements == (Movement("a", 1, 1, 0), Movement("b", 0, 1, 1))
    assert operation.marks[0].worsened == (Change("a", 1, 0),)


def test_a_half_mark_rounds_up():
    operation = judge_operation({"x": {"a": 0, "b": 3}, "y": {"a": 1, "b": 10}, "z": {"a": 1, "b": 0}}, {}, [A, B])
    assert (operation.marks[-1].mark, operation.marks[-1].rounded) == (2.5, 3)


@pytest.mark.parametrize(
    ("values", "best", "worst"),
    [([9, 7, 5, 3, 0], "ab", "ed"), ([9, 5, 0], "a", "c"), ([9, 0, 0, 0], "a", "dcb"), ([9, 9, 9, 0], "abc", "d")],
)
def test_the_best_and_the_worst_never_overlap(values, best, worst):
    operation = judge_operation({key: {"a": value} for key, value in zip("abcde", values, strict=False)}, {}, [A])
    assert ["".join(mark.key for mark in end) for end in (operation.best, operation.worst)] == [best, worst]
