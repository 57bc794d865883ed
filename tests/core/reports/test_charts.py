import json
from xml.etree import ElementTree

import pytest
from django.template import Context, Template
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from core.reports import Area, Axis, Bars, Chart, Line, Points, Rule
from core.reports.drawing.plotly_figure import plotly_figure
from core.reports.drawing.scene import build_scene
from core.reports.drawing.svg import draw_svg
from core.reports.values import plain
from tests.core.reports.samples import CHARTS, REPORT


def scene_of(*layers, **options):
    return build_scene(plain(Chart("", layers, **options)))


def test_stacked_bars_pile_up_on_each_side_of_zero():
    scene = scene_of(Bars(["a"], [2]), Bars(["a"], [-1]), Bars(["a"], [3]), stacked=True)
    assert [(series.marks[0].y, series.marks[0].y2) for series in scene.series] == [(0, 2), (0, -1), (2, 5)]


def test_a_step_holds_its_value_and_a_blank_is_a_gap():
    (series,) = scene_of(Line([0, 1, 2, 3], [5, 7, None, 9], step=True)).series
    assert [[(mark.x, mark.y) for mark in run] for run in series.runs] == [[(0, 5), (1, 5), (1, 7)], [(3, 9)]]


def test_a_horizontal_chart_puts_values_and_their_rule_across():
    scene = scene_of(Points(["a", "b"], [0.1, 0.2]), Rule(y=0.5), y=Axis(kind="percent"), horizontal=True)
    dots, rule = scene.series[-2:]
    assert [(mark.x, mark.y) for mark in dots.marks] == [(10, 0), (20, 1)]
    assert [mark.x for mark in rule.marks] == [50, 50]
    assert scene.x.high > 50


@pytest.mark.parametrize("chart", CHARTS, ids=lambda chart: chart.title)
def test_labels_reach_plotly_as_text(chart):
    assert "<b " not in json.dumps(plotly_figure(build_scene(plain(chart))))


def test_plotly_is_given_russian_months_and_separators():
    with translation.override("ru"):
        figure = plotly_figure(build_scene(plain(CHARTS[2])))
    assert figure["months"]["months"][0] == "Январь"
    assert figure["layout"]["separators"] == ",\u00a0"


values = st.lists(st.none() | st.floats(-1e9, 1e9), min_size=1, max_size=5)


@given(values, st.sampled_from([Bars, Line, Area, Points]), st.booleans(), st.booleans())
def test_any_numbers_are_drawn_within_the_axis(ys, layer, log, horizontal):
    scene = scene_of(layer(range(len(ys)), ys), y=Axis(log=log), horizontal=horizontal)
    scale = scene.x if horizontal else scene.y
    assert all(scale.low <= y <= scale.high for y in ys if y is not None and (y > 1e-12 or not log))
    assert ElementTree.fromstring(draw_svg(scene, width=500, tallest=700)).tag.endswith("svg")
    json.dumps(plotly_figure(scene), allow_nan=False)


def test_a_page_escapes_text_and_offers_each_table_with_the_same_filters(rf):
    context = Context({"r": REPORT, "downloadable": REPORT, "request": rf.get("/form/?month=2024-03")})
    html = Template("{% load reports %}{% report_header r %}{% report r %}").render(context)
    assert "<b " not in html
    assert " style=" not in html
    assert html.count("data-figure") == len(CHARTS)
    assert "/form/?month=2024-03&amp;format=xlsx&amp;table=2" in html


def test_a_long_name_is_wrapped_and_not_cut():
    name = "Удельный расход условного топлива на отпуск электроэнергии"
    ((_place, label),) = scene_of(Bars([name], [1]), horizontal=True).y.ticks(10)
    assert (label.count("\n"), label.replace("\n", " ")) == (1, name)


def test_a_points_label_stands_clear_of_its_interval():
    scene = scene_of(Points(["a", "b"], [1, 9], [3, 3], [6, 6], labels=["low", "high"]), horizontal=True)
    assert plotly_figure(scene)["data"][-1]["textposition"] == ["middle left", "middle right"]
