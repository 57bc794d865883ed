"""The way from an upload to the database, tried with lists of equipment and with a small importer of the tests' own."""

import io
import json
from datetime import date, timedelta

import openpyxl
import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from core.errors import Conflict, UserError
from core.intake import parse, services
from core.intake.choices import Choices
from core.intake.equipment import importer as equipment_importer
from core.intake.importing import Changes, Importer, Reading, Sample, importers
from core.intake.models import Upload
from core.intake.services import uploads
from core.jobs.runner import run_job
from core.plants.equipment import Directory
from core.plants.models import Alias, AuditEntry, Equipment
from tests.core.intake.files import FIELDS

LIST = "Наименование;Вид;Блок;Мощность, кВт;Дата ввода;Завод\nК-7;котёл;7;;;ТКЗ\n7;блок;;300000;01.06.1985;\n"
UNKNOWN_HEADERS = "Ad1,Ad2,Ad3\nA,1,x\nA,2,y\n"


class NamesOnly(Importer):
    kind, title, description = "names", "Names", ""

    def fields(self, context):
        return FIELDS[:1]

    def read(self, table, context):
        names = parse.names(table.column("unit")).labels
        return Reading(names, equipment=dict.fromkeys(names, "unit"))

    def compare(self, reading, context):
        return Changes(new=len(reading.records))

    def store(self, reading, changes, context):
        return [context.find(name).name for name in reading.records]

    def undo(self, upload, stored, user):
        assert stored

    def template(self, plant):
        return Sample()

    def result_url(self, upload):
        return "/"


@pytest.fixture
def engineer(person):
    return person("engineer")


@pytest.fixture
def send(plant, engineer, monkeypatch):
    monkeypatch.setitem(importers(), "names", NamesOnly())

    def make(text, kind="equipment", **choices):
        data = text.encode() if isinstance(text, str) else text
        upload = services.receive(plant, engineer, kind, ContentFile(data, "list.csv"), Choices(**choices))
        services.refresh(upload, engineer)
        return upload

    return make


def counts(upload):
    found = uploads.preview_of(upload).counts
    return found.new, found.changed, found.same, found.skipped, found.bad


def names(plant):
    return sorted(plant.equipment.values_list("name", flat=True))


def test_nothing_is_stored_before_the_confirmation(send, plant, engineer):
    upload = send(LIST)
    assert (counts(upload), names(plant)) == ((2, 0, 0, 0, 0), [])
    services.confirm(upload, engineer)
    boiler = plant.equipment.get(kind="boiler")
    assert (boiler.attributes, boiler.parent.capacity_mw) == ({"Завод": "ТКЗ"}, 300)
    assert boiler.parent.in_service_from == date(1985, 6, 1)
    assert AuditEntry.objects.filter(action="Imported a file", subject="list.csv").count() == 1
    assert counts(send(LIST)) == (0, 0, 2, 0, 0)
    with pytest.raises(Conflict, match="already been imported"):
        services.confirm(upload, engineer)


def test_a_failure_halfway_stores_nothing(send, plant, engineer, monkeypatch):
    save = equipment_importer.save_equipment

    def fail_on_the_boiler(item, *args, **kwargs):
        if item.kind == "boiler":
            raise UserError("no room")
        save(item, *args, **kwargs)

    monkeypatch.setattr(equipment_importer, "save_equipment", fail_on_the_boiler)
    upload = send(LIST)
    services.confirm(upload, engineer)
    assert (upload.job.error, upload.state, names(plant)) == ("no room", "draft", [])


def test_whoever_comes_second_is_told(send, plant, engineer):
    first, second = send(LIST), send(LIST + "8;блок;;;;\n")
    services.confirm(first, engineer)
    services.confirm(second, engineer)
    assert "engineer-north has imported “list.csv” since your preview" in second.job.error
    assert names(plant) == ["7", "К-7"]
    assert uploads.current_preview(second, engineer).counts.new == 1
    services.confirm(second, engineer)
    assert names(plant) == ["7", "8", "К-7"]


def test_a_preview_that_was_not_seen_cannot_be_confirmed(send, engineer):
    upload = send(LIST)
    services.correct(upload, engineer, Choices(only={"Вид": ["блок"]}))
    with pytest.raises(Conflict, match="preview has changed"):
        services.confirm(upload, engineer, revision=0)


def test_counts_that_changed_in_another_window_cannot_be_confirmed(send, engineer):
    waiting = send(LIST + "8;блок;;;;\n")
    services.confirm(send(LIST), engineer)
    assert uploads.current_preview(waiting, engineer).counts.new == 1
    with pytest.raises(Conflict, match="preview has changed"):
        services.confirm(waiting, engineer, revision=0)


def test_undo_restores_what_was_changed_newest_first(send, plant, engineer):
    services.confirm(first := send(LIST), engineer)
    second = send(LIST.replace("300000", "310000").replace("1985", "1986") + "8;блок;;;;\n")
    assert "Capacity, MW: 300 → 310" in uploads.preview_of(second).changes[0].reason
    services.confirm(second, engineer)
    with pytest.raises(Conflict, match="Undo it first"):
        services.request_undo(first, engineer)
    services.request_undo(second, engineer)
    assert list(plant.equipment.filter(kind="unit").values_list("capacity_mw", "in_service_from")) == [
        (300, date(1985, 6, 1))
    ]
    services.request_undo(first, engineer)
    assert (names(plant), first.state) == ([], "undone")


def test_undo_never_overwrites_a_later_edit(send, plant, engineer):
    services.confirm(upload := send(LIST), engineer)
    plant.equipment.filter(kind="unit").update(capacity_mw=1)
    services.request_undo(upload, engineer)
    assert ("has been changed" in upload.job.error, names(plant)) == (True, ["7", "К-7"])


def test_new_names_are_created_or_joined_and_remembered(send, plant, engineer, units):
    choices = {"ЭБ-2": f"id:{units[1].pk}", "КА-9": "as:К-9", "Т-1": "new:other"}
    upload = send("Unit\n1\nЭБ-2\nКА-9\nК-9\nТ-1", "names", equipment=choices)
    assert {new.name: new.resembles for new in uploads.preview_of(upload).new_names}["ЭБ-2"] == "Unit 2"
    services.confirm(upload, engineer)
    assert upload.undo_data["records"] == ["1", "2", "К-9", "К-9", "Т-1"]
    assert Directory(plant).find("Т-1").kind == "other"
    assert uploads.preview_of(send("Unit\nэб 2\nKA-9", "names")).new_names == []
    services.request_undo(upload, engineer)
    assert (set(names(plant)), Alias.objects.count()) == ({"1", "2", "3"}, 0)


def test_a_name_cannot_be_joined_to_another_plants_equipment(send, other_plant):
    foreign = Equipment.objects.create(plant=other_plant, name="5")
    upload = send("Unit\nX", "names", equipment={"X": f"id:{foreign.pk}"})
    assert uploads.preview_of(upload).new_names[0].choice == "new:unit"


def test_the_mapping_is_remembered_for_the_same_shape_alone(send, engineer):
    services.confirm(send(UNKNOWN_HEADERS, columns={"name": ["Ad1", "Ad2"]}, ignore=["Ad3"]), engineer)
    again = send(UNKNOWN_HEADERS + "B,1,z\n")
    assert (counts(again), again.choices["recalled_from"]) == ((1, 0, 2, 0, 0), "list.csv")
    assert uploads.preview_of(send("Ad1,Ad2\nA,1\n")).error_option == "columns"


def test_a_big_file_is_previewed_by_a_job(send, signed_in, settings, monkeypatch):
    monkeypatch.setattr(uploads, "QUICK_BYTES", 10)
    settings.JOBS_AT_ONCE = False
    upload, client = send(LIST), signed_in("engineer")
    assert client.get(upload.get_absolute_url()).url == upload.job.get_absolute_url()
    run_job(upload.job.pk)
    assert "Ready to import" in client.get(upload.get_absolute_url()).text


def test_forgotten_drafts_are_cleared_away(send, django_capture_on_commit_callbacks):
    old = send(LIST)
    Upload.objects.update(uploaded_at=old.uploaded_at - timedelta(days=31))
    with django_capture_on_commit_callbacks(execute=True):
        new = send(LIST)
    assert (list(Upload.objects.all()), old.file.storage.exists(old.file.name)) == ([new], False)


def test_rows_of_equipment_that_contradict_are_bad(send, units):
    text = (
        "Name,Kind,Part of unit,Capacity\nA,boiler,9,\nB,unit,1,\nC,unit,,0\nD,unit,,5\nD,unit,,6\nD,unit,,5\n,unit,,5"
    )
    preview = uploads.preview_of(send(text))
    assert ([note.row for note in preview.bad], [note.row for note in preview.skipped]) == ([2, 3, 4, 6, 8], [7])


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("query", ["", "?format=csv"])
def test_exported_equipment_imports_again_unchanged(language, query, send, signed_in, plant, units, engineer):
    odd = Equipment.objects.create(
        plant=plant, kind="other", name="=Т-1", parent=units[0], capacity_mw=1.234, retired_on=date(2020, 2, 3),
        attributes={"Напряжение, кВ": "110", "note": "'+1", "year in service": "1985", "Тип": "@x"},
    )  # fmt: skip
    Alias.objects.create(equipment=odd, spelling="АТ-1")
    url = reverse("intake:equipment-export", args=[plant.code]) + query
    client = signed_in("engineer")
    client.cookies["django_language"] = language
    data = client.get(url).content
    with translation.override("en"):
        assert counts(send(data)) == (0, 0, 10, 0, 0)
        plant.equipment.exclude(kind="unit").delete()
        plant.equipment.all().delete()
        services.confirm(send(data), engineer)
    assert client.get(url.split("?")[0] + "?format=csv").text.count("\n") == 11
    again = plant.equipment.get(kind="other")
    assert (again.name, again.capacity_mw, again.attributes) == ("=Т-1", 1.234, odd.attributes)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_template_is_understood(language, signed_in, send, plant, units):
    client = signed_in("engineer")
    client.cookies["django_language"] = language
    for kind, importer in importers().items():
        response = client.get(reverse("intake:template", args=[plant.code, kind]))
        if kind != "names" and response.status_code != 403:
            preview = uploads.preview_of(send(response.content, kind))
            assert (preview.error, preview.bad) == ("", []), importer.title


class TestPages:
    def upload(self, client, plant, text, name="list.csv"):
        file = SimpleUploadedFile(name, text.encode())
        return client.post(reverse("intake:start", args=[plant.code, "equipment"]), {"file": file}).url

    def test_a_failed_guess_is_corrected_on_the_page(self, signed_in, plant):
        client = signed_in("engineer")
        url = self.upload(client, plant, UNKNOWN_HEADERS)
        assert "Show which column is which" in client.get(url).text
        form = {"column:Ad1": "name", "column:Ad2": "name", "column:Ad3": "-", "only:Ad3": "y", "confirm": "all"}
        assert "Check the result, then confirm" in client.post(url, form | {"revision": 0}, follow=True).text
        assert names(plant) == []
        assert "The file is imported" in client.post(url, form | {"revision": 1}, follow=True).text
        assert list(plant.equipment.values_list("name", "attributes")) == [("A 2", {})]

    def test_an_unreadable_file_still_has_its_controls(self, signed_in, plant):
        client = signed_in("engineer")
        url = self.upload(client, plant, LIST)
        page = client.post(url, {"encoding": "ascii"}, follow=True).text
        assert "is not in the encoding ascii" in page and 'name="encoding"' in page
        assert "Ready to import" in client.post(url, {"encoding": ""}, follow=True).text

    def test_a_pasted_table_and_an_unknown_word(self, signed_in, plant):
        client = signed_in("admin")
        page = client.post(
            reverse("intake:start", args=[plant.code, "equipment"]), {"text": "Name\tKind\r\nX\tmill"}, follow=True
        )
        assert "Answer 1 question below" in page.text
        assert (
            "Ready to import" in client.post(page.request["PATH_INFO"], {"answer:kind:mill": "other"}, follow=True).text
        )

    def test_bad_rows_are_downloaded_mended_and_imported(self, signed_in, plant, send, engineer):
        client, upload = signed_in("engineer"), send("Name;Capacity\n1;300\n=2;много\n")
        with pytest.raises(UserError, match="1 row is bad"):
            services.confirm(upload, engineer)
        services.confirm(upload, engineer, skip_bad=True)
        book = openpyxl.load_workbook(
            io.BytesIO(client.get(reverse("intake:bad-rows", args=[plant.code, upload.pk])).content)
        )
        row, reason, name, capacity = book.active[2]
        assert (row.value, "not a number" in reason.value, name.value, name.data_type) == (3, True, "=2", "s")
        capacity.value = 200
        book.save(mended := io.BytesIO())
        services.confirm(send(mended.getvalue()), engineer)
        assert list(plant.equipment.values_list("capacity_mw", "attributes")) == [(300, {}), (200, {})]

    def test_the_users_text_stays_text_and_the_original_is_kept(self, signed_in, plant):
        client, text = signed_in("engineer"), "Name,<i>x\n<script>a,<i>b\nB,c"
        url = self.upload(client, plant, text, '<i>"a".html')
        for page in (url, reverse("intake:list", args=[plant.code])):
            assert "<i>" not in client.get(page).text and "<script>a" not in client.get(page).text
        original = client.get(url + "original/")
        assert (original.content, original["Content-Type"]) == (text.encode(), "application/octet-stream")

    def test_a_role_sees_only_the_kinds_that_it_may_import(self, signed_in, send):
        assert signed_in("admin").get(send("Unit\n1", "names").get_absolute_url()).status_code == 403

    def test_the_list_takes_the_same_queries_however_long(self, signed_in, plant, send, django_assert_max_num_queries):
        client = signed_in("engineer")
        for _ in range(12):
            send("Name\n1")
        with django_assert_max_num_queries(8):
            assert client.get(reverse("intake:list", args=[plant.code])).text.count("list.csv") == 12


def test_the_whole_way_by_rest(api, plant):
    client, root = api("engineer"), reverse("intake-api:list", args=[plant.code])
    sent = {"kind": "equipment", "file": SimpleUploadedFile("a.csv", UNKNOWN_HEADERS.encode())}
    created = client.post(root, sent, format="multipart")
    url = f"{root}{created.data['id']}/"
    assert (created.status_code, created.data["preview"]["ready"]) == (201, False)
    assert client.post(url + "confirm/").status_code == 400
    assert client.patch(url, {"columns": {"name": ["Ad3"]}}).data["preview"]["counts"]["new"] == 2
    assert client.post(url + "confirm/", {"revision": 0}).status_code == 409
    assert client.post(url + "confirm/", {"revision": 1}).data["state"] == "done"
    assert (names(plant), client.delete(url).status_code) == (["x", "y"], 409)
    assert json.loads(client.get(root).content)["results"][0]["new"] == 2
    assert (client.post(url + "undo/").status_code, names(plant)) == (202, [])
