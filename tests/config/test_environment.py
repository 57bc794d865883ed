import pytest

from config.environment import Environment
from core.system.checks import check_variables


@pytest.fixture
def environment(monkeypatch):
    def make(**variables):
        for name in ("DATABASE_URL", "LC_ALL", "LC_MESSAGES", "LANG"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        return Environment()

    return make


@pytest.mark.parametrize(
    ("name", "value", "reader"),
    [
        ("DATABASE_URL", "mysql://zveno:s3cret@localhost/zveno", "database"),
        ("DATABASE_URL", "localhost:5432", "database"),
        ("DATABASE_URL", "postgres://zveno:s3cret@localhost:port/zveno", "database"),
        ("DATABASE_URL", "postgres://localhost", "database"),
        ("DATABASE_URL", "sqlite://:memory:", "database"),
        ("REDIS_URL", "localhost:6379", "redis_url"),
        ("REDIS_URL", "redis://:s3cret@localhost/first", "redis_url"),
        ("ZVENO_URL", "zveno.example.org", "public_url"),
        ("ZVENO_URL", "https://example.org/zveno", "public_url"),
        ("ZVENO_PROXY", "nginx", "trusted_proxy"),
        ("ZVENO_SECRET_KEY", "s3cret", "secret_key"),
        ("ZVENO_LANGUAGE", "az", "language"),
    ],
)
def test_a_wrong_variable_is_named_with_a_hint_and_never_quoted(environment, settings, name, value, reader):
    read = environment(**{name: value})
    getattr(read, reader)()
    settings.WRONG_VARIABLES = read.wrong
    [problem] = check_variables()
    assert name in problem.msg
    assert problem.hint
    assert "s3cret" not in str(problem)


@pytest.mark.parametrize("value", ["0", "-1", "1.5", "many"])
def test_a_count_must_be_a_whole_number_above_zero(environment, value):
    read = environment(ZVENO_THREADS=value)
    assert (read.count("ZVENO_THREADS", 12), read.wrong) == (12, {"ZVENO_THREADS"})


def test_a_wrong_database_never_falls_back_to_sqlite(environment):
    assert environment(DATABASE_URL="postgress://localhost/zveno").database() == {}


def test_the_options_of_a_database_url_are_kept(environment):
    database = environment(DATABASE_URL="postgres://u:p%40ss@localhost/zveno?sslmode=require").database()
    assert (database["PASSWORD"], database["OPTIONS"]["sslmode"]) == ("p@ss", "require")


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "C.UTF-8"}, "en"),
        ({"LANG": "ru_RU.UTF-8"}, "ru"),
        ({"LANG": "ru_RU.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "ru_RU.UTF-8", "ZVENO_LANGUAGE": "en"}, "en"),
        ({"LANG": "az_AZ", "ZVENO_LANGUAGE": "RU"}, "ru"),
    ],
)
def test_the_language_follows_the_variable_and_then_the_system(environment, variables, language):
    assert environment(**variables).language() == language


def test_the_language_of_windows_is_understood(environment, monkeypatch):
    monkeypatch.setattr("locale.getlocale", lambda: ("Russian_Russia", "1251"))
    assert environment().language() == "ru"
