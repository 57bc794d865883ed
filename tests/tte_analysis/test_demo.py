import datetime as dt

import pytest

from core.plants.demo import create_plants
from reliability.demo import add_made_log
from reliability.periods import add_months
from tests.tte_analysis.published import SCORES
from tte_analysis import demo
from tte_analysis.services.books import Books, months_with_data
from tte_analysis.services.slips import all_doubts
from tte_analysis.services.summaries import Overview
from tte_analysis.services.works import outcomes


@pytest.mark.parametrize("today", ["2026-01-01", "2027-08-31"])
def test_the_planted_truths_are_found(db, monkeypatch, today):
    now = dt.datetime.fromisoformat(f"{today}T09:00+00:00")
    monkeypatch.setattr("django.utils.timezone.now", lambda: now)
    made, published = create_plants()
    add_made_log(made)
    demo.populate(made, published)

    def ago(months):
        return add_months(now.date(), -months)

    assert months_with_data(made) == [ago(months) for months in range(60, 0, -1)]
    judged = {(str(o.subject.equipment), o.subject.after): o.quality for o in outcomes(Books.whole(made)) if o.quality}
    assert {work for work, quality in judged.items() if not quality.meets} == {("Boiler 3", ago(2)), ("Unit 3", ago(2))}
    fives = {work: sum(each.grade == 5 for each in quality.grades) for work, quality in judged.items()}
    assert max((work for work in fives if work[1] >= ago(12)), key=fives.get) == ("Boiler 2", ago(6))

    overview = Overview(made)
    drifts = overview.comparison("boiler").drifts
    assert ({drift.key for drift in drifts}, overview.comparison("turbine").drifts) == ({"5"}, [])
    assert "flue_gas_temp" in {drift.indicator for drift in drifts}
    assert [(str(doubt.equipment), doubt.slip.value) for doubt in all_doubts(made)] == [("Turbine 6", 358)]
    assert overview.gaps == []
    conserved = made.month_records.filter(equipment__name="8", month__range=(ago(6), ago(3)))
    assert list(conserved.values_list("ran", flat=True)) == [False] * 12

    scores = {place.equipment.name: place.score for place in Overview(published).places("boiler")}
    assert scores == pytest.approx(SCORES, abs=0.0006)
