"""What must hold on every page of the demonstration, reached as people reach it: by its links."""

import io
import re
import zipfile
from zoneinfo import available_timezones

import pytest
from django.contrib.auth.models import User

from core.plants.models import Plant, Role
from reliability.models import Event
from tests.access.crawling import crawl

LATIN_WORD = re.compile(r"(?<![\w./-])[A-Za-z][a-z]{2,}\b(?![./-]\w)")
# Names that stand the same in both languages: products, the other language, and the example accounts.
SAME_IN_RUSSIAN = {"Zveno", "Excel", "English", "Celery", "Redis", "Python", "Django", "zveno", "backup"}

HOSTILE = '=1+1"\'><x-hostile x-hostile>#panic("x")'


@pytest.mark.parametrize("role", [*Role.values, "stranger"])  # the stranger's own plant is empty
def test_every_link_that_a_role_sees_opens_and_reads_in_russian(visitors, role):
    allowed = SAME_IN_RUSSIAN | set(User.objects.values_list("username", flat=True)) | {"demo", "published"}
    zones = {name.replace("_", " ") for name in available_timezones()}
    closed, english, pages = {}, {}, 0
    for url, response, page in crawl(visitors[role], "ru"):
        if response.status_code >= 400:
            closed[url] = response.status_code
        elif page:
            pages += 1
            assert not [name for name in page.attributes if name.startswith(("on", "hx-on")) and name != "open"], url
            if url.endswith("/audit/"):
                continue  # its entries are records: they stay in the words of whoever made them
            english |= {text: url for text in {*page.texts} - zones if {*LATIN_WORD.findall(text)} - allowed}
    assert pages > 1
    faults = [f"{url}: {status}" for url, status in closed.items()]
    faults += [f"{url}: {text}" for text, url in english.items()]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("role", ["chief", "engineer", "shift", "boiler", "admin"])
def test_what_users_typed_stays_text_in_pages_and_downloads(made, visitors, role):
    Plant.objects.update(origin="own", name=HOSTILE)
    User.objects.update(first_name=HOSTILE)
    made.indicators.update(name_en=HOSTILE)
    for item in made.equipment.all():
        item.name, item.attributes = f"{HOSTILE}{item.name}", {f"{HOSTILE}plate": HOSTILE}
        item.save()
    Event.objects.update(attributes={HOSTILE: f"{HOSTILE}\x1b\r\n", "device": HOSTILE})
    shown = 0
    for url, response, page in crawl(visitors[role], "en", downloads=role == "chief"):
        assert response.status_code < 500, url
        if page:
            assert "x-hostile" not in page.tags | page.attributes, url
            shown += any(HOSTILE in text for text in page.texts)
        elif response.body.startswith(b"PK"):
            book = zipfile.ZipFile(io.BytesIO(response.body))
            assert not [name for name in book.namelist() if b"<f>" in book.read(name)], url
        assert "<" not in response.get("Content-Disposition", ""), url
    assert shown > 1
