from core.errors import UserError
from core.jobs.models import Job
from core.jobs.runner import run_job


def finish(context):
    with context.finishing(result={"answer": 42}, url="/plants/north/result/"):
        pass


def test_the_progress_page_waits_and_then_leads_to_the_result(queued, signed_in):
    job, client = queued(finish), signed_in("engineer")
    assert "Waiting" in client.get(job.get_absolute_url()).text
    assert "HX-Refresh" not in client.get(job.get_absolute_url(), headers={"HX-Request": "true"})
    run_job(job.pk)
    assert client.get(job.get_absolute_url(), headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert client.get(job.get_absolute_url()).url == "/plants/north/result/"


def test_a_failure_is_shown_as_text_with_a_way_back(queued, signed_in):
    def fail(context):
        raise UserError("No unit <script>1</script>")

    job = queued(fail, back_url="/plants/north/form/")
    run_job(job.pk)
    page = signed_in("engineer").get(job.get_absolute_url()).text
    assert "No unit &lt;script&gt;" in page
    assert 'href="/plants/north/form/"' in page


def test_other_roles_see_and_cancel_only_their_own_jobs(queued, signed_in, person):
    own, other = queued(finish, user=person("shift")), queued(finish, user=person("engineer"))
    client = signed_in("shift")
    assert client.get("/plants/north/jobs/").context["jobs"] == [own]
    assert client.post(f"{other.get_absolute_url()}cancel/").status_code == 403
    assert "was cancelled" in client.post(f"{own.get_absolute_url()}cancel/", follow=True).text


def test_a_job_is_not_reached_through_another_plant(queued, signed_in, other_plant):
    assert signed_in("engineer", other_plant).get(f"/plants/south/jobs/{queued(finish).pk}/").status_code == 404


def test_the_list_does_not_ask_once_for_each_job(queued, signed_in, person, django_assert_max_num_queries):
    for _ in range(20):
        queued(finish, user=person("engineer"))
    client = signed_in("engineer")
    with django_assert_max_num_queries(8):
        assert len(client.get("/plants/north/jobs/").context["jobs"]) == 20


def test_rest_gives_the_result_and_cancels(queued, api):
    done, waiting = queued(finish), queued(finish)
    run_job(done.pk)
    jobs, client = "/api/v1/plants/north/jobs/", api("engineer")
    assert client.get(f"{jobs}{done.pk}/").json()["result"] == {"answer": 42}
    assert [job["state"] for job in client.get(jobs).json()["results"]] == ["queued", "done"]
    assert api("engineer", read_only=True).post(f"{jobs}{waiting.pk}/cancel/").status_code == 403
    assert client.post(f"{jobs}{waiting.pk}/cancel/").json()["state"] == "cancelled"
    assert Job.objects.get(pk=waiting.pk).finished_at


def test_an_administrator_sees_that_a_job_is_done_but_not_what_it_found(queued, signed_in, api):
    job = queued(finish)
    run_job(job.pk)
    assert "The job is done" in signed_in("admin").get(job.get_absolute_url()).text
    shown = api("admin").get(f"/api/v1/plants/north/jobs/{job.pk}/").json()
    assert (shown["state"], shown["result"]) == ("done", None)


def test_the_list_comes_as_a_file(queued, signed_in, person):
    queued(finish, user=person("shift"))
    assert "Waiting,shift-north" in signed_in("engineer").get("/plants/north/jobs/?format=csv").text
