"""The columns of an outage log, and the headers that name them, the likeliest first."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.intake.fields import Field


def _listed(synonyms: str) -> list[str]:
    return synonyms.split(", ")


FIELDS = (
    Field(
        "unit",
        pgettext_lazy("attribute", "Unit"),
        _listed(
            "блок, энергоблок, эб, blok, enerji bloku, generating unit, block, power unit, unit id, ст. №, "
            "станционный номер, агрегат, aqreqat, facility, facility id, resource, resource id, duid, generator, "
            "generator id, asset, asset id, machine, оборудование, equipment, equipment id, avadanlıq, объект, "
            "установка, котел, котлоагрегат, boiler, qazan, турбина, турбоагрегат, turbine, генератор, plant unit, "
            "production unit, generation unit, genset, enerjiblok, enerji blokunun, blokun, qurğu, turbin, бл, тг, "
            "гту, пгу, турбогенератор, гидроагрегат, диспетчерское наименование"
        ),
        required=True,
    ),
    Field(
        "state",
        pgettext_lazy("attribute", "State"),
        _listed(
            "состояние, вид простоя, тип простоя, вид состояния, вид останова, тип останова, вид отключения, "
            "тип отключения, вид события, тип события, outage type, event type, type of outage, type of event, "
            "downtime type, outage kind, unavailability type, type of unavailability, vəziyyət, vəziyyəti, "
            "dayanma növü, dayanmanın növü, вид ремонта, тип ремонта, repair type, təmir növü, təmirin növü, type, "
            "kind, вид, тип, növ, növü"
        ),
    ),
    Field(
        "start",
        _("Start"),
        _listed(
            "начало, начало простоя, начало ремонта, начало события, outage start, event start, start of event, "
            "started, begin, began, beginning, останов, остановка, остановлен, отключение, отключен, вывод, выведен, "
            "вывод в ремонт, вывод из работы, отказ, başlanğıc, başlama, başlanma, dayanma, açılma, from, с, "
            "shutdown, tripped, failure, out of service, off, başlanğıcı, dayanmanın başlanğıcı, "
            "dayanmanın başlanması, təmirin başlanğıcı, trip, от"
        ),
        kind="moment",
        required="time",
    ),
    Field(
        "end",
        _("End"),
        _listed(
            "окончание, конец, окончание простоя, конец простоя, окончание ремонта, окончание события, outage end, "
            "event end, end of event, ended, finish, finished, завершение, пуск, включение, включен, ввод, введен, "
            "ввод в работу, восстановление, son, sonu, bitmə, bitiş, qurtarma, işə salınma, işə salma, işə düşmə, "
            "qoşulma, return to service, back in service, restored, restoration, returned, restart, to, until, по, "
            "до, stop, stopped, startup, sync, пущен, устранение, "
            "online, synchronised, synchronized, включение в сеть, "
            "dayanmanın sonu, dayanmanın bitməsi, təmirin sonu"
        ),
        kind="moment",
    ),
    Field(
        "hours",
        _("Duration"),
        _listed(
            "продолжительность, длительность, продолжительность простоя, длительность простоя, время простоя, "
            "простой, outage duration, outage hours, downtime, down time, idle time, müddət, müddəti, davametmə, "
            "dayanma müddəti, время восстановления, время ремонта, repair time, time to repair, часы, часов, ч, hrs, "
            "h, saat, часы простоя, hours out, hours down, "
            "кол-во часов, количество часов, ttr, minutes, минуты, days, сутки, дни, дней"
        ),
        kind="duration",
        required="time",
    ),
    Field(
        "status",
        pgettext_lazy("of a request", "Status"),
        _listed("статус, статус заявки, состояние заявки, request status, outage status, event status, statusu"),
    ),
    Field(
        "mw_available",
        pgettext_lazy("power", "Available"),
        _listed(
            "available capacity, available power, net available capacity, remaining capacity, nac, "
            "располагаемая мощность, доступная мощность, рабочая мощность, mövcud güc"
        ),
        kind="number",
    ),
    Field(
        "mw_lost",
        pgettext_lazy("power", "Lost"),
        _listed(
            "lost capacity, lost power, unavailable capacity, unavailable mw, outage mw, mw loss, mw reduction, "
            "curtailment mw, derate mw, снижение мощности, потеря мощности, потерянная мощность, "
            "ограничение мощности, недоступная мощность, снижение МВт, itirilmiş güc, güc itkisi, снижение нагрузки, "
            "load reduction"
        ),
        kind="number",
    ),
    Field(
        "capacity",
        pgettext_lazy("power", "Capacity"),
        _listed(
            "installed capacity, nominal capacity, rated capacity, unit capacity, net maximum capacity, "
            "nominal power, rated power, pmax, установленная мощность, номинальная мощность, мощность блока, "
            "qoyuluş gücü, güc"
        ),
        kind="number",
    ),
    Field(
        "id",
        _("Request number"),
        _listed(
            "event id, outage id, request id, ticket id, ticket, event number, event no, outage number, request no, "
            "mrid, № заявки, ид, идентификатор, № события, номер события, sifariş nömrəsi"
        ),
    ),
    Field("revision", _("Revision"), _listed("rev, version, ревизия, версия, редакция, versiya")),
)
LABELS = {field.name: field.label for field in FIELDS}

# A second column of the state, if it holds state words.
CATEGORY_HEADERS = _listed(
    "category, request category, outage category, event category, request type, urgency, priority, class, "
    "категория, категория заявки, категория ремонта, вид заявки, тип заявки, заявка, срочность, плановость, "
    "вид ремонта, тип ремонта, repair type, type, тип, вид, kateqoriya, kateqoriyası"
)
STATION_HEADERS = _listed("plant, station, power plant, power station, site, станция, электростанция, stansiya")
# What people write for the end of an event that has none yet.
STILL_OPEN = _listed(
    "open, ongoing, in progress, present, tbd, tba, unknown, ?, открыт, открыта, открыто, в ремонте, продолжается, "
    "по настоящее время, по н.в., по н/в, н.в., н/в, не завершен, не завершено, davam edir"
)
