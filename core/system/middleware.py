from collections.abc import Callable

from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse

View = Callable[[HttpRequest], HttpResponse]


def answer_health_checks(get_response: View) -> View:
    """`/healthz` stands before the checks of host and scheme, because a probe calls by number and without HTTPS."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in ("/healthz", "/healthz/"):
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
        except DatabaseError:
            return JsonResponse({"status": "database unavailable"}, status=503, headers={"Cache-Control": "no-store"})
        return JsonResponse({"status": "ok"}, headers={"Cache-Control": "no-store"})

    return middleware
