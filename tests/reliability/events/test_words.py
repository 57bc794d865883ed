import pytest
from django.utils import translation

from reliability.labels import MEANING_LABELS
from reliability.reading.words import BUILT_IN, Vocabulary, never_took_place

WORDS = {
    "forced": "U1|u2|U3|SF|АР|AP|Аварийный ремонт|аварийный останов|Forced Outage|Unplanned (Forced)|Qəza təmiri|А.Р.",
    "maintenance": "MO|МО|ME|Opportunistic Maintenance (Planned)|внеплановый ремонт|ТР (неплановый)",
    "planned": "PO|PE|Scheduled (Planned)|Planned maintenance|ППР|PO - Planned Outage|плановая заявка",
    "current_repair": "ТР|TP|текущий ремонт|ремонт текущий|в текущем ремонте|Cari təmir|тек. рем.",
    "capital_repair": "КР|кап. ремонт|капремонт|ƏSASLI TƏMİR|КР (капитальный ремонт)",
    "medium_repair": "СР|средний ремонт",
    "reserve": "RS|Reserve Shutdown|в резерве|Ehtiyat",
    "cold_reserve": "ХР|XP|резерв холодный|в холодном резерве|Soyuq ehtiyat|Резерв (холодный)",
    "hot_reserve": "ГР|İsti ehtiyat",
    "conservation": "на консервации|Mothballed",
    "emergency_request": "аварийная заявка",
    "forced_derating": "D1|D2|D3|D-1",
    "maintenance_derating": "D4",
    "planned_derating": "PD",
    None: "НР|ВПр|ЗРР|Consequential|ремонт|outage|не плановый|not planned|non-forced|U4|АР / ХР|forced or planned|7",
}


@pytest.mark.parametrize("meaning", WORDS)
def test_what_words_mean(meaning):
    words = WORDS[meaning].split("|")
    assert {word: Vocabulary().meaning(word) for word in words} == dict.fromkeys(words, meaning)


def test_no_built_in_word_is_shadowed_by_another():
    words = {word: meaning for meaning, listed in BUILT_IN.items() for word in listed.split(", ")}
    assert {word: Vocabulary().meaning(word.upper()) for word in words} == words


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_names_that_an_export_writes_are_read_back(language):
    with translation.override(language):
        labels = {meaning: str(label) for meaning, label in MEANING_LABELS.items() if meaning != "skip"}
    assert [Vocabulary().meaning(label) for label in labels.values()] == list(labels)


@pytest.mark.parametrize(
    ("kind", "category", "meaning"),
    [
        ("ТР", "плановая", "current_repair"),
        ("ТР", "неплановая", "maintenance"),
        ("ТР", "аварийная", "forced"),
        ("ТР", "неотложная", "forced"),
        ("Current repair", "Unplanned", "maintenance"),
        ("ремонт", "капитальный", "capital_repair"),
        ("ХР", "плановая", "cold_reserve"),
        ("АР", "неплановая", "forced"),
        ("КР", "", "capital_repair"),
        ("", "аварийная", "forced"),
        ("АР", "плановая", None),
        ("ХР", "аварийная", None),
        ("ТР", "особая", None),
    ],
)
def test_a_state_in_two_columns(kind, category, meaning):
    assert Vocabulary().meaning(kind, category) == meaning


def test_a_plants_own_words_outrank_the_built_in_ones():
    own = Vocabulary({"ТР": "maintenance", "НР": "forced", "КР / особая": "modernisation"})
    assert [own.meaning("tp"), own.meaning("HP"), own.meaning("КР", "Особая")] == [
        "maintenance",
        "forced",
        "modernisation",
    ]


def test_statuses_of_requests_that_never_took_place():
    never = "Cancelled By System Management|canceled|REJECTED|Not Accepted|not_approved|Dismissed|Withdrawn|отменена"
    never += "|Отклонена|снята|не согласована|отказано|аннулирована|oтмeнeнa|ləğv edilib"
    took_place = "Approved|Accepted|Closed|Open|закрыта|принята|отказ|not cancelled|Cancellation requested|"
    assert [status for status in never.split("|") if not never_took_place(status)] == []
    assert [status for status in took_place.split("|") if never_took_place(status)] == []
