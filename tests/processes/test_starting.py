"""The commands that start Zveno, as a newcomer or a service manager runs them."""

import json
import re

import pytest

from tests.processes.harness import ZVENO, Installation, free_port

pytestmark = pytest.mark.processes

PASSWORD = "a long enough phrase"
HTTPS = {"ZVENO_URL": "https://zveno.example.org"}


@pytest.fixture
def empty(tmp_path):
    with Installation(tmp_path / "данные Zveno", ZVENO) as installation:
        yield installation


def test_the_first_start_leads_to_an_administrator_who_outlasts_a_restart(empty):
    server = empty.serve()
    link, person = re.search(r"/first-start/\S+", server.output)[0], empty.visitor()
    assert person.get("/healthz").json() == {"status": "ok"}
    assert person.get("/demo/sign-in/").status == 404
    person.get(link)
    assert "Add a plant" in person.submit(link, username="root", password1=PASSWORD, password2=PASSWORD).text
    assert empty.visitor().get(link).status == 404
    assert "Is Zveno running already?" in empty.run("serve", "--port", empty.url.rpartition(":")[2], expect=2).stderr
    server.stop()

    assert "first-start" not in empty.serve().output
    assert person.get("/password/").path == "/password/"  # still signed in, so the secret key was kept
    assert not (empty.home / "backups").exists()  # nothing was migrated


def test_behind_https_the_proxy_is_believed_and_deployment_checks_are_clean(empty):
    empty.environment |= HTTPS
    empty.run("check", "--deploy", "--fail-level", "WARNING")
    port = free_port()
    empty.start("serve", "--port", port).wait_for("is ready at https://zveno.example.org")
    empty.url = f"http://127.0.0.1:{port}"
    proxy, forwarded = empty.visitor(), {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.2"}
    page = proxy.get("/sign-in/", Host="zveno.example.org", **forwarded)
    assert (page.status, "Secure" in page.headers["Set-Cookie"]) == (200, True)
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert proxy.get("/sign-in/", Host="other.example.org", **forwarded).status == 400
    assert proxy.get("/healthz").status == 200


@pytest.mark.parametrize(
    ("arguments", "variables", "told"),
    [
        (
            ["serve"],
            {"REDIS_URL": "localhost", "ZVENO_LANGUAGE": "ru"},
            "Неверное значение REDIS_URL. Формат: redis://",
        ),
        (["demo", "--host", "0.0.0.0"], {}, "loopback"),
        (["worker"], {}, "A worker needs REDIS_URL"),
        (["backup", "copy.zip"], {}, "There is no Zveno data"),
    ],
)
def test_a_wrong_start_is_stopped_with_a_hint_and_leaves_nothing(empty, arguments, variables, told):
    assert told in empty.run(*arguments, expect=2, **variables).stderr
    assert not any(empty.home.parent.iterdir())


def test_a_database_that_does_not_answer_stops_the_start_with_a_hint(empty):
    url = f"postgres://zveno:s3cret@127.0.0.1:{free_port()}/zveno"
    told = empty.run("serve", "--port", 0, expect=2, DATABASE_URL=url).stderr
    assert ("Check DATABASE_URL" in told, "s3cret" in told) == (True, False)


def test_a_file_command_needs_no_installation_stores_nothing_and_prints_utf8(empty, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("unit,hours\nƏ-Блок,5\n", encoding="utf-8")
    printed = empty.run("events", log, "--json", DATABASE_URL="nonsense", PYTHONIOENCODING="ascii").stdout
    assert json.loads(printed)["events"][0]["unit"] == "Ə-Блок"
    assert list(tmp_path.iterdir()) == [log]


def test_the_demonstration_keeps_away_from_real_data(empty, tmp_path):
    real = tmp_path / "real.sqlite3"
    empty.environment |= {"DATABASE_URL": f"sqlite:///{real}", "REDIS_URL": f"redis://127.0.0.1:{free_port()}", **HTTPS}
    empty.serve("demo")
    person = empty.visitor()
    assert person.get("/").path == "/demo/sign-in/"
    assert person.submit("/demo/sign-in/", user="engineer").status == 200
    assert person.get("/healthz").status == 200
    assert person.get("/demo/sign-in/", Host="rebound.example.org").status == 400
    [token] = empty.run("token", "scada", "--demo").stdout.splitlines()
    assert empty.visitor(token).get("/api/v1/plants/demo/setpoints/").json()["setpoints"]
    assert ([path.name for path in empty.home.iterdir()], real.exists()) == (["demo"], False)
