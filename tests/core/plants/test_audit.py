import datetime as dt
import io

import pytest
from openpyxl import load_workbook

from core.plants import audit
from core.plants.models import AuditEntry


def test_the_trail_shows_who_changed_what_in_the_readers_language(signed_in):
    signed_in("admin").post("/plants/north/settings/", {"name": "<b>North</b>", "timezone": "Europe/Moscow"})
    page = signed_in("chief").get("/plants/north/audit/", headers={"Accept-Language": "ru"}).text
    assert "admin-north" in page
    assert "Наименование: North plant → &lt;b&gt;North&lt;/b&gt;" in page
    assert "Europe/Moscow" not in page


def test_another_plants_entries_are_not_shown(other_plant, signed_in):
    audit.record(other_plant, None, "Added equipment", "their unit")
    assert "their unit" not in signed_in("admin").get("/plants/north/audit/").text


def test_entries_cannot_be_edited_and_outlive_their_author(plant, person):
    entry = audit.record(plant, person("engineer"), "Added equipment")
    for edit in (entry.save, entry.delete, AuditEntry.objects.all().delete, AuditEntry.objects.update):
        with pytest.raises(PermissionError):
            edit()
    person("engineer").delete()
    assert AuditEntry.objects.get().username == "engineer-north"


def test_the_workbook_has_times_on_the_plants_clock(plant, signed_in):
    AuditEntry.objects.create(plant=plant, at=dt.datetime(2024, 3, 1, 9, tzinfo=dt.UTC), action="Added equipment")
    sheet = load_workbook(io.BytesIO(signed_in("chief").get("/plants/north/audit/?format=xlsx").content)).active
    assert list(sheet.values)[-1][:3] == (dt.datetime(2024, 3, 1, 12), "The system", "Added equipment")
