import pytest

from tests.tte_analysis.actions import boilers
from tte_analysis.actions.models import Recommendation


@pytest.fixture
def enter(plant, units, django_capture_on_commit_callbacks):
    """Saves a month, and lets the job that this sets off run."""

    def save(*args, **kwargs):
        with django_capture_on_commit_callbacks(execute=True):
            boilers.enter(plant, *args, **kwargs)

    return save


@pytest.fixture
def hot_flue(enter):
    """Boiler 1's, at 150 °C against a mean of 130."""
    enter(boilers.JANUARY, 150, 120, 120)
    return Recommendation.objects.get()
