"""Random logs, written as different people would write them, read back equal."""

import csv
import datetime as dt
import io

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from core.intake.options import ReadOptions
from reliability.services.log_files import read_log_file

LANGUAGES = {
    "ru": {
        "unit": ["Блок", "Энергоблок", "Ст. №", "№ блока"],
        "state": ["Состояние", "Вид простоя"],
        "start": [
            ("Начало", "Дата начала", "Время начала"),
            ("Дата и время останова", "Дата останова", "Время останова"),
        ],
        "end": [
            ("Окончание", "Дата окончания", "Время окончания"),
            ("Дата и время пуска", "Дата пуска", "Время пуска"),
        ],
        "hours": [("Длительность, ч", 60), ("Продолжительность (мин)", 1)],
        "cause": "Причина",
        "words": {"forced": ["АР", "аварийный ремонт", "AP"], "planned": ["ТР", "КР"], "reserve": ["ХР", "резерв"]},
        "causes": ["свищ экрана", 'течь "ПЭН"; замена', "вибрация, подшипник", ""],
        "around": ("Журнал простоев оборудования", "Итого"),
        "encodings": ["utf-8", "utf-8-sig", "utf-16", "cp1251", "koi8-r"],
    },
    "en": {
        "unit": ["Unit", "UNIT_ID", "Facility"],
        "state": ["Outage type", "State", "EventType"],
        "start": [("Start", "Start date", "Start time"), ("start_time", "START_DATE", "START_TIME")],
        "end": [("End", "End date", "End time")],
        "hours": [("Duration (h)", 60), ("Hours", 60), ("Downtime, minutes", 1)],
        "cause": "Cause",
        "words": {"forced": ["U1", "Forced"], "planned": ["PO", "planned outage"], "reserve": ["RS", "Reserve"]},
        "causes": ["tube leak", 'pump "B"; seal', "vibration, bearing", ""],
        "around": ("Outage log of the plant", "Total"),
        "encodings": ["utf-8", "utf-16", "cp1252"],
    },
    "az": {
        "unit": ["Blok", "Enerji bloku"],
        "state": ["Vəziyyət", "Dayanma növü"],
        "start": [("Başlanğıc", "Başlama tarixi", "Başlama vaxtı")],
        "end": [("Son", "Bitmə tarixi", "Bitmə vaxtı")],
        "hours": [("Müddət, saat", 60), ("Müddət (dəq)", 1)],
        "cause": "Səbəb",
        "words": {"forced": ["Qəza", "qəza təmiri"], "planned": ["Cari təmir"], "reserve": ["Ehtiyat"]},
        "causes": ["qazan borusu", "nasos, kipgəc", ""],
        "around": ("Dayanmalar jurnalı", "Cəmi"),
        "encodings": ["utf-8", "utf-16"],
    },
}
DAYS = ["%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d %b %Y"]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M %p"]
FIRST = dt.datetime(2019, 1, 1)


@st.composite
def written_logs(draw):
    def pick(options):
        return draw(st.sampled_from(options))

    language = LANGUAGES[pick(list(LANGUAGES))]
    workbook, apart, decimal = draw(st.booleans()), draw(st.booleans()), pick(".,")
    given_times = pick([("start", "end"), ("start", "hours"), ("hours",), ("start", "end", "hours")])
    hours_header, minutes_in_one = pick(language["hours"])
    events = [
        {
            "unit": pick(["1", "2", "12"]),
            "state": pick(["forced", "planned", "reserve"]),
            "start": FIRST + dt.timedelta(minutes=minute),
            "minutes": 15 * draw(st.integers(1, 3000)),
            "cause": pick(language["causes"]),
        }
        for minute in draw(st.lists(st.integers(0, 2_000_000), min_size=1, max_size=8, unique=True))
    ]

    def moment(name):
        whole, day, clock = pick(language[name])
        times = [event["start"] + dt.timedelta(minutes=event["minutes"] * (name == "end")) for event in events]
        halves = [
            (t.date(), t.time()) if workbook else (t.strftime(pick(DAYS)), t.strftime(pick(CLOCKS))) for t in times
        ]
        if apart:
            return [[day, *(half[0] for half in halves)], [clock, *(half[1] for half in halves)]]
        return [[whole, *(times if workbook else map(" ".join, halves))]]

    def duration(minutes):
        if minutes_in_one == 60 and draw(st.booleans()):
            return dt.timedelta(minutes=minutes) if workbook else f"{minutes // 60}:{minutes % 60:02}"
        return minutes / minutes_in_one if workbook else f"{minutes / minutes_in_one:g}".replace(".", decimal)

    groups = [
        [[pick(language["unit"]), *(pick([e["unit"], f" {e['unit']} ", f"{e['unit']}.0"]) for e in events)]],
        [[pick(language["state"]), *(pick(language["words"][event["state"]]) for event in events)]],
        [[language["cause"], *(event["cause"] for event in events)]],
        *(moment(name) for name in given_times if name != "hours"),
        *([[[hours_header, *(duration(event["minutes"]) for event in events)]]] if "hours" in given_times else []),
    ]
    header, *rows = zip(*(column for group in draw(st.permutations(groups)) for column in group), strict=True)
    title, total = language["around"]
    lines = [*pick([[], [[title], []]]), header]
    for row in rows:
        lines += [row, *pick([[], [], [], [[]], [header]])]
    lines += pick([[], [[total]]])
    content = _workbook(lines, pick([0, 2])) if workbook else _text(lines, pick(",;\t|"), pick(["\n", "\r\n"]))
    if not workbook:
        content = content.replace("№", "No" if (encoding := pick(language["encodings"])) == "koi8-r" else "№").encode(
            encoding
        )
    return content, events, "start" in given_times, language["cause"]


def _workbook(lines, margin):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for line in [[]] * margin + lines:
        book.active.append([None] * margin + list(line))
    book.save(output)
    return output.getvalue()


def _text(lines, separator, ending):
    output = io.StringIO()
    csv.writer(output, delimiter=separator, lineterminator=ending).writerows(lines)
    return output.getvalue()


@settings(max_examples=80)
@given(written_logs())
def test_a_log_reads_back_equal_in_any_dialect(written):
    content, events, dated, cause = written
    log = read_log_file(content, ReadOptions(), as_of=dt.datetime(2030, 1, 1)).log
    assert log.unit.values() == [event["unit"] for event in events]
    assert log.derived("state").values() == [event["state"] for event in events]
    assert log.hours.tolist() == [event["minutes"] / 60 for event in events]
    assert list(map(log.moment, log.start)) == [event["start"] if dated else None for event in events]
    assert log.column(cause).values() == [event["cause"] for event in events]
