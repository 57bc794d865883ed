"""Two people do the same thing at once: nothing is lost, and whoever came second is told."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes.stored import API, LATEST, confirm, ended, made_log, program_of, send_log, signed_in

pytestmark = pytest.mark.processes


def at_once(act, *people):
    start = threading.Barrier(len(people))
    with ThreadPoolExecutor(len(people)) as pool:
        return list(pool.map(lambda person: (start.wait(), act(*person))[1], people))


def import_the_same_rows(installation):
    engineer, before = program_of(installation, "engineer"), installation.count("reliability_event")
    uploads = [send_log(engineer, made_log(rows)) for rows in (300, 400)]
    jobs = at_once(lambda upload: ended(engineer, confirm(engineer, upload)), *zip(uploads))
    assert sorted(job["state"] for job in jobs) == ["done", "failed"]
    second = [job["state"] for job in jobs].index("failed")
    assert "since your preview" in jobs[second]["error"]
    assert installation.count("reliability_event") == before + (400, 300)[second]
    engineer.get(f"{API}/imports/{uploads[second].json()['id']}/")  # looks at the new preview
    assert ended(engineer, confirm(engineer, uploads[second]))["state"] == "done"
    assert installation.count("reliability_event") == before + 400


def edit_the_same_event(installation):
    engineer, shift = program_of(installation, "engineer"), program_of(installation, "shift")
    event = engineer.send("POST", f"{API}/events/", {"unit": "1", "state": "forced", "hours": 5}).json()
    path = f"{API}/events/{event['id']}/"

    def correct(person, hours):
        return person.send("PATCH", path, {"hours": hours, "version": event["version"]})

    first, second = sorted(at_once(correct, (engineer, 6), (shift, 7)), key=lambda answer: answer.status)
    assert (first.status, second.status, "changed" in second.json()["detail"]) == (200, 409, True)
    assert engineer.get(path).json()["hours"] == first.json()["hours"]


def close_the_same_month(installation):
    before = installation.count("tte_analysis_closing")
    path = f"/plants/demo/review/{LATEST.facts['open_month']}/close/"
    pages = at_once(lambda chief: chief.submit(path).text, *[(signed_in(installation, "chief"),) for _ in range(2)])
    assert sorted("already closed this month" in page for page in pages) == [False, True]
    assert installation.count("tte_analysis_closing") == before + 1


@pytest.mark.parametrize("setup", ["one_pc", "fleet"])
def test_two_people_import_edit_and_close_at_once(setup, request):
    installation = request.getfixturevalue(setup)
    installation.serve()
    if setup == "fleet":
        installation.worker(concurrency=2)
    import_the_same_rows(installation)
    edit_the_same_event(installation)
    close_the_same_month(installation)
