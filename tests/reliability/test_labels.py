import pytest
from django.utils import translation

from reliability.labels import machine_label


@pytest.mark.parametrize(
    ("kind", "name", "label"),
    [
        ("turbine", "1 (turbine)", "Турбина 1"),
        ("turbine", "ТГ-1 (turbine)", "ТГ-1 (турбина)"),
        ("turbine", "ТГ-1", "ТГ-1"),
    ],
)
def test_a_namesake_is_told_apart_in_the_readers_language(kind, name, label):
    with translation.override("ru"):
        assert machine_label(kind, name) == label
