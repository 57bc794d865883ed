import io
import json

import pytest
from django.core.management import call_command

from tests.needs import real_file
from tests.reliability.published import FILE

REAL = ["--only", "Reason=Forced", "--column", "unit=Facility_Code", "--column", "state=Reason", "--by", "unit"]
# n, mean, risk, verdict, confirmed
REAL_UNITS = {
    "ENRG_KALGOORLIE_GT3": (10, 814.85, 0, "longer", True),
    "GRASMERE_WF1": (13, 198.23, 0.030, "longer", False),
    "TIWEST_COG1": (186, 2.31, 0, "shorter", True),
    "STHRNCRS_EG": (29, 6.74, 0.030, "shorter", False),
    "MELK_G7": (114, 58.41, 0.179, "typical", False),
    "DNHR_DENMARK_WF1": (2, 10.50, 0.390, "typical", False),
}


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=err)
    return out.getvalue(), err.getvalue()


def answer(*arguments):
    return json.loads(run(*arguments, "--json")[0])


def test_outages_as_json():
    found = answer("outages", FILE, "--by", "unit", "--by", "Device", "--rule", "shortcut", "--unions")
    assert (found["events"], found["mean_hours"]) == (44, pytest.approx(72.245))
    assert list(found["attributes"]) == ["unit", "Device"]
    second = found["attributes"]["unit"][1]
    assert (second["variety"], second["verdict"], second["confirmed"]) == ("2", "longer", False)
    figures = [second[name] for name in ("upper", "recommended", "risk")]
    assert figures == pytest.approx([72.245 * (1 + 1.13 / 5**0.5), 148.9, 0.150], rel=0.005)
    assert found["unions"]["unit"]["tried"] == 254


def test_outages_as_a_table_names_the_row_that_a_finding_rests_on():
    out, _ = run("outages", FILE, "--unions")
    assert "[indicated] Unit 4: outages are longer" in out
    assert "(row 44)" in out


def test_individual():
    found = answer("individual", FILE, "unit=3", "device=Boiler", "--rule", "shortcut")
    assert (found["n"], found["mean_hours"]) == (5, pytest.approx(49.26))
    assert [(step["attribute"], step["variety"]) for step in found["steps"]] == [("unit", "3"), ("device", "boiler")]
    out, err = run("individual", FILE, "unit=9")
    assert "mean outage of 72 h" in out
    assert "Unit 9 has no outages" in err


def test_clusters():
    found = answer("clusters", FILE, "--by", "unit", "device")
    assert [c["where"] for c in found["clusters"]] == [
        {"unit": "4"},
        {"device": "auxiliaries"},
        {"device": "generator"},
    ]
    assert found["rest"] == {"n": 32, "mean_hours": pytest.approx(55.0, abs=0.05)}
    assert "+559" in run("clusters", FILE, "--by", "unit", "device")[0]


@pytest.mark.parametrize("command", [["outages"], ["clusters"], ["individual", "unit=1"]])
def test_no_such_outages_is_too_little_data_and_no_error(command):
    out, err = run(command[0], FILE, *command[1:], "--state", "planned", "--json")
    assert "Too little data" in err
    assert '"mean_hours": null' in out
    assert "Traceback" not in run(command[0], FILE, *command[1:], "--state", "planned")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["outages", "--by", "colour"], "no attribute “colour”"),
        (["outages", "--alpha", "nan"], "accepted risk"),
        (["outages", "--by", "device", "--bands", "device=1,2"], "not numeric"),
        (["outages", "--bands", "unit=a,b"], "--bands takes numbers"),
        (["individual", "unit"], "ATTR=VARIETY"),
        (["individual", "unit=1", "Unit=2"], "one variety of each"),
    ],
)
def test_bad_input_exits_2_with_one_plain_message(arguments, message):
    err = io.StringIO()
    with pytest.raises(SystemExit, match="2"):
        call_command(arguments[0], str(FILE), *arguments[1:], stderr=err)
    assert message in err.getvalue()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_real_log(extension):
    out, err = run("outages", real_file(f"wem_aemr_outages_2016_2017.{extension}"), *REAL, "--json")
    found = json.loads(out)
    assert [found[name] for name in ("rows", "events", "median_hours", "longest_hours")] == [987, 830, 3, 3862.5]
    assert found["mean_hours"] == pytest.approx(38.795, abs=0.0005)
    units = {group["variety"]: group for group in found["attributes"]["unit"]}
    for name, (n, mean, risk, verdict, confirmed) in REAL_UNITS.items():
        group = units.pop(name)
        assert (group["n"], group["verdict"], group["confirmed"]) == (n, verdict, confirmed)
        assert group["mean_hours"] == pytest.approx(mean, abs=0.005)
        assert group["risk"] == pytest.approx(risk, abs=0.001)
    assert [group["verdict"] for group in units.values()] == ["typical"] * 12
    assert "--join 30" in err
    assert "cannot be told from deratings" in err


def test_the_real_log_with_its_slices_joined():
    found = answer("outages", real_file("wem_aemr_outages_2016_2017.csv"), *REAL, "--join", "30")
    assert (found["events"], found["mean_hours"]) == (695, pytest.approx(46.428, abs=0.0005))
    group = next(group for group in found["attributes"]["unit"] if group["variety"] == "ENRG_KALGOORLIE_GT3")
    assert (group["n"], group["mean_hours"]) == (3, pytest.approx(2717.3, abs=0.05))
    assert (group["risk"], group["family_risk"]) == (pytest.approx(0.003, abs=0.001), pytest.approx(0.06, abs=0.01))


def log_of(tmp_path, *rows):
    path = tmp_path / "log.csv"
    path.write_text("unit,hours\n" + "".join(f"{unit},{hours}\n" for unit, hours in rows), encoding="utf-8")
    return path


def test_a_typical_majority_is_not_passed_off_as_sound(tmp_path):
    log = log_of(tmp_path, (1, 1), (1, 1), *((2, hours) for hours in (1, 1, 1, 1, 2, 5, 9, 30)))
    out, _ = run("outages", log)
    assert "Unit 2 holds over half" in out
    assert "not that all is well" in out
    assert "over half" not in run("outages", log, "--rule", "strict")[0]


def test_equal_durations_are_not_blamed_on_small_groups(tmp_path):
    out, err = run("outages", log_of(tmp_path, (1, 3), (1, 3), (2, 3), (2, 3)))
    assert "equally long" in err
    assert "it takes a group of two" not in out


def test_a_lenient_search_among_many_groups_warns(tmp_path):
    log = log_of(tmp_path, *((unit, unit) for unit in range(1, 22)))
    assert "--rule strict" in run("clusters", log)[1]
    assert "--rule strict" not in run("clusters", log, "--rule", "strict")[1] + run("clusters", FILE)[1]
