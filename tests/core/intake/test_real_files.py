import numpy as np
import pytest

from core.intake import parse
from core.intake.problems import FileError
from tests.core.intake.files import read
from tests.needs import real_file


def test_the_outage_records_are_the_same_as_text_and_as_a_workbook():
    text, workbook = (read(real_file(f"wem_aemr_outages_2016_2017.{end}")) for end in ("csv", "xlsx"))
    assert len(text) == len(workbook) == 4655
    for field in ("start", "end"):
        assert np.array_equal(*(parse.moments(table.column(field))[0].values for table in (text, workbook)))


def test_the_korean_table_needs_no_options():
    table = read(real_file("koen_monthly_unit_performance.csv"))
    assert (table.guess.encoding, table.guess.separator, len(table)) == ("cp949", "|", 9751)
    assert (table.columns[5].title, table.columns[5].unit) == ("열효율", "%")
    assert str(parse.months(table.columns[2]).values.max()) == "2024-12"


def test_a_printed_daily_report_is_refused_in_plain_words():
    with pytest.raises(FileError, match=r"Looked for columns with: “Unit”.*Found, in row 3: “POWER STATION”.*template"):
        read(real_file("india_cea_dgr2-2022-10-20.xls")).require()
