"""Made steps on the made plant's recommendations: some closed a month ago, some under way."""

from django.contrib.auth.models import User
from django.utils.translation import gettext_noop

from core.plants.models import Kind, Plant
from tte_analysis.actions.models import State
from tte_analysis.actions.services import steps
from tte_analysis.actions.services.recompute import recompute
from tte_analysis.periods import add_months
from tte_analysis.services.books import latest_month

CLOSINGS = [
    (State.DONE, gettext_noop("Checked and adjusted on shift.")),
    (State.DECLINED, gettext_noop("Needs a shutdown; put off until the planned repair.")),
    (State.DONE, gettext_noop("Cleaned, and the instruments checked.")),
    (State.DONE, gettext_noop("Checked and adjusted on shift.")),
]


def populate(made: Plant, published: Plant) -> None:
    recompute(published)
    latest = latest_month(made)
    if latest is None:
        return
    people = {user.username: user for user in User.objects.filter(grants__plant=made)}
    shop, stored = people["shop"], steps.of_plant(made)
    stored.delete()
    recompute(made, add_months(latest, -1))
    # The worst are left open: the made indicators go on as they were, whatever is marked done here.
    for each, (state, note) in zip(stored.open().exclude(equipment__name="1")[8::3], CLOSINGS, strict=False):
        steps.assign(each, shop, people["repairs"])
        steps.close(each, shop, state, note)
    recompute(made)
    if worst := stored.open().exclude(equipment__name="1").first():
        steps.assign(worst, shop, people["repairs"])
        steps.acknowledge(worst, people["repairs"])
    for kind, username in ((Kind.BOILER, "boiler1"), (Kind.TURBINE, "turbine1")):
        if own := stored.open().filter(equipment__kind=kind, equipment__name="1").first():
            steps.assign(own, shop, people[username])
