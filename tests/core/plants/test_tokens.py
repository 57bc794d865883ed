import pytest
from rest_framework.test import APIClient

from core.api_policy import TokenRateLimit
from core.plants.models import Grant, Token

PLANT = "/api/v1/plants/north/"


def bearing(secret):
    return APIClient(HTTP_AUTHORIZATION=f"Token {secret}")


def test_a_token_is_stored_hashed_and_can_be_revoked(person, signed_in):
    admin = signed_in("admin")
    secret = admin.post("/plants/north/tokens/", {"user": person("client").pk, "name": "panel"}).context["secret"]
    assert secret not in str(list(Token.objects.values()))
    assert bearing(secret).get(PLANT).json()["timezone"] == "Europe/Moscow"
    assert Token.objects.get().read_only
    admin.post(f"/plants/north/tokens/{Token.objects.get().pk}/revoke/")
    assert bearing(secret).get(PLANT).status_code == 401


def test_a_token_keeps_to_its_plant_though_its_user_has_two(other_plant, person, api):
    Grant.objects.create(user=person("engineer"), plant=other_plant, role="engineer")
    assert api("engineer").get("/api/v1/plants/south/").status_code == 404


def test_a_read_only_token_cannot_write(api):
    assert api("engineer", read_only=True).post(f"{PLANT}equipment/", {"name": "1"}).status_code == 403


@pytest.mark.parametrize("header", ["", "Token", "Token a b", "Token wrong", "Bearer x"])
def test_no_good_token_is_401(plant, header):
    assert APIClient(HTTP_AUTHORIZATION=header).get(PLANT).status_code == 401


def test_each_token_has_its_own_rate_limit(api, monkeypatch):
    assert (TokenRateLimit().num_requests, TokenRateLimit().duration) == (1200, 60)
    monkeypatch.setattr(TokenRateLimit, "THROTTLE_RATES", {"token": "3/minute"})
    busy, idle = api("client"), api("client")
    answers = [busy.get(PLANT) for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    assert idle.get(PLANT).status_code == 200


def test_a_role_in_another_plant_gives_a_token_nothing(other_plant, person, api):
    Grant.objects.create(user=person("shift"), plant=other_plant, role="engineer")
    assert api("shift").post(f"{PLANT}equipment/", {"name": "1"}).status_code == 403


@pytest.mark.parametrize(("size", "status"), [("2", 200), ("0", 400), ("many", 400)])
def test_a_wrong_page_size_is_refused(api, size, status):
    assert api("client").get(f"{PLANT}equipment/?page_size={size}").status_code == status
