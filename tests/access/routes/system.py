from django.contrib.auth.models import User

from core.accounts.models import FirstStartLink
from core.jobs.models import Job
from core.plants.tokens import digest_of
from tests.access.table import ANYONE, MEMBERS, SIGNED_IN, Route

OVERSEERS = "chief engineer admin"


def someone_elses_job(plant):
    user, _ = User.objects.get_or_create(username="job-starter")
    return Job.objects.create(kind="any", plant=plant, user=user, language="en").pk


def open_first_start_link(plant):
    FirstStartLink.objects.get_or_create(digest=digest_of("secret"))
    return {"secret": "secret"}


ROUTES = [
    Route("set_language", get=ANYONE, post=ANYONE),
    Route("schema", get=ANYONE),
    Route("api-docs", get=ANYONE),
    Route("accounts:sign-in", get=ANYONE, post=ANYONE),
    Route("accounts:sign-out", post=ANYONE),
    Route("accounts:password", get=SIGNED_IN, post=SIGNED_IN),
    Route("accounts:first-start", get=ANYONE, post=ANYONE, args=open_first_start_link),
    Route("jobs:list", get=MEMBERS),
    Route("jobs:detail", get=OVERSEERS, args=lambda plant: {"pk": someone_elses_job(plant)}),
    Route("jobs:cancel", post=OVERSEERS, args=lambda plant: {"pk": someone_elses_job(plant)}),
    Route("jobs-api:list", get=MEMBERS),
    Route("jobs-api:detail", get=OVERSEERS, args=lambda plant: {"pk": someone_elses_job(plant)}),
    Route("jobs-api:cancel", post=OVERSEERS, args=lambda plant: {"pk": someone_elses_job(plant)}),
]
