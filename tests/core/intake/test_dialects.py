"""Random logs, written in random dialects, read back equal."""

import csv
import io
import random
from datetime import datetime, timedelta

import pytest

from core.intake import parse
from tests.core.intake.files import hours, ods, read, units, xls, xlsx

HEADERS = {
    "unit": ["Блок", "БЛОК", "Unit", "Блок №", "Оборудование"],
    "start": ["Начало", "Дата и время останова", "Start time", "START_DATE"],
    "hours": ["Продолжительность, {}", "Duration ({})", "длительность [{}]"],
    "cause": ["Причина"],
}
CAUSES = ["свищ котла", "погас факел; отказ датчика", 'задвижка "ГПЗ", течь', "износ | вибрация", "=1+1", "-"]
MOMENTS = ["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%d.%m.%y %H.%M", "%Y-%m-%dT%H:%M:%S", "%H:%M %d.%m.%Y"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866", "koi8-r"]


def random_log(rng):
    return [
        {
            "unit": rng.choice(["1", "2", "К-3", "Блок 4"]),
            # The first day is past the 12th, so that the file shows the order of its slashed dates.
            "start": datetime(2023, 1, 20) + timedelta(minutes=rng.randrange(10**6) if index else 0),
            "hours": rng.randrange(1, 8000) / 4,
            "cause": rng.choice(CAUSES[:4] if index == 0 else CAUSES),
        }
        for index in range(rng.randint(1, 12))
    ]


def spelled(rng, log, typed):
    mark, slashed = rng.choice(",."), rng.choice(["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p"])
    unit, per_hour = rng.choice([("ч", 1), ("h", 1), ("мин", 60), ("min", 60)])
    fields = rng.sample(list(HEADERS), len(HEADERS))

    def cell(field, value, first):
        if field == "start":
            return (
                value
                if typed and rng.random() < 0.7 and not first
                else value.strftime(slashed if first else rng.choice([slashed, *MOMENTS]))
            )
        if field != "hours":
            return value
        number = f"{value * per_hour:,.2f}".replace(",", rng.choice(["", " "])).replace(".", mark)
        ways = [number, f"{value:.2f} ч".replace(".", mark), f"{int(value)}:{int(value % 1 * 60):02}:00"]
        return rng.choice([*ways, value * per_hour, timedelta(hours=value)] if typed else ways)

    header = [rng.choice(HEADERS[field]).format(unit) for field in fields]
    rows = [*rng.choice([[], [["Журнал простоев, 2023 г."], []]]), header]
    numbers = []
    for index, event in enumerate(log):
        rows.append([cell(field, event[field], index == 0) for field in fields])
        numbers.append(len(rows))
        rows.extend(rng.choice([[], [], [], [[]], [header], [["Итого за месяц", "", "12"]]]))
    rows.extend(rng.choice([[], [[], ["Примечание: данные предварительные"]]]))
    margin = [""] * rng.choice([0, 0, 2])
    return [margin + row for row in rows], numbers


def as_text(rng, rows):
    output = io.StringIO()
    dialect = {"delimiter": rng.choice(",;\t|"), "lineterminator": rng.choice(["\n", "\r\n"])}
    csv.writer(output, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect).writerows(rows)
    encoding = rng.choice(ENCODINGS)
    return output.getvalue().replace("№", "N" if encoding == "koi8-r" else "№").encode(encoding)


@pytest.mark.parametrize("seed", range(150))
def test_a_log_reads_back_equal(seed):
    rng = random.Random(seed)
    log, write = random_log(rng), rng.choice([None, None, None, None, xlsx, xls, ods])
    rows, numbers = spelled(rng, log, typed=write is not None)
    table = read(write(rows) if write else as_text(rng, rows))
    table.require()
    assert table.rows.tolist() == numbers
    assert units(table) == [event["unit"] for event in log]
    assert parse.moments(table.column("start"))[0].values.tolist() == [event["start"] for event in log]
    assert parse.texts(table.attributes["Причина"]) == [event["cause"].strip("-") for event in log]
    del table.mapping["start"]
    assert hours(table) == pytest.approx([event["hours"] for event in log])
