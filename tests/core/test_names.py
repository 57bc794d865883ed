import pytest

from core.names import name_key, tidy


@pytest.mark.parametrize(
    "spellings",
    [
        ["К-1", "K-1", "к – 1", "К\u00a01", "К1", "К №1", " k—1\u200b"],
        ["1", "1.0", "1,00", "１", "№ 1"],
        ["АР", "AP", "ар", "Ар."],
        ["котёл", "КОТЕЛ", "кoтeл"],
        ["İSTİ", "isti"],
    ],
)
def test_spellings_of_one_name(spellings):
    assert len(set(map(name_key, spellings))) == 1


def test_different_names_stay_different():
    names = [
        "1",
        "10",
        "1.1",
        "1.10",
        "11",
        "1-1",
        "1 1",
        "1А",
        "1Б",
        "1В",
        "К-2",
        "КА-2",
        "Т-2",
        "ТР",
        "КР",
        "НР",
        "ПР",
    ]
    assert len(set(map(name_key, names))) == len(names)


def test_tidy_drops_what_cannot_be_seen():
    assert tidy("\ufeff Блок\u00a0 1\n\x1b[32mА\x1b[0m\x00 ") == "Блок 1 А"
