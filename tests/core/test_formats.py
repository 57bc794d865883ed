import datetime as dt

import pytest
from django.utils import translation

from core import formats
from core.forms import NumberField


@pytest.mark.parametrize(
    ("language", "value", "options", "text"),
    [
        ("en", 1234.56, {"digits": 1}, "1,234.6"),
        ("ru", 1234.56, {"digits": 1}, "1\u00a0234,6"),
        ("en", 194.85, {"digits": 1}, "194.9"),
        ("en", -42.25, {"digits": 1}, "−42.3"),
        ("en", -0.04, {"digits": 1}, "0.0"),
        ("en", -2.5, {"digits": 2, "trim": True}, "−2.5"),
        ("en", 100, {"trim": True, "signed": True}, "+100"),
        ("en", float("nan"), {}, "—"),
        ("ru", None, {}, "—"),
    ],
)
def test_numbers(language, value, options, text):
    with translation.override(language):
        assert formats.number(value, **options) == text


def test_russian_dates():
    with translation.override("ru"):
        assert formats.date(dt.date(2024, 3, 5)) == "05.03.2024"
        assert formats.month(dt.date(2024, 3, 1)) == "март 2024"


def test_typed_numbers_take_a_comma_unless_it_could_mean_thousands():
    assert NumberField().clean("1 234,5") == 1234.5
    with translation.override("ru"):
        assert NumberField().clean("1,330") == 1.33
    with pytest.raises(Exception, match="thousands or decimals"):
        NumberField().clean("1,330")
