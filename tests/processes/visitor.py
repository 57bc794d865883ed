"""A person with a browser's manners, or a program with a token, talking to a real server."""

import json
from dataclasses import dataclass
from email.message import Message
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

BOUNDARY = "a-boundary-that-no-file-holds"


@dataclass
class Answer:
    status: int
    path: str  # after any redirects
    headers: Message
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def json(self):
        return json.loads(self.body)


class Visitor:
    def __init__(self, address, token=None):
        self._address, self._cookies = address, CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))
        self._headers = {"Authorization": f"Token {token}"} if token else {}

    def get(self, path, **headers):
        return self._ask("GET", path, None, headers)

    def send(self, method, path, document):
        return self._ask(method, path, json.dumps(document).encode(), {"Content-Type": "application/json"})

    def submit(self, path, **fields):
        return self._ask("POST", path, urlencode(fields, doseq=True).encode(), {})

    def upload(self, path, name, content, **fields):
        part = f"--{BOUNDARY}\r\nContent-Disposition: form-data; name="
        head = "".join(f'{part}"{field}"\r\n\r\n{value}\r\n' for field, value in fields.items())
        head += f'{part}"file"; filename="{name}"\r\n\r\n'
        body = head.encode() + content + f"\r\n--{BOUNDARY}--\r\n".encode()
        return self._ask("POST", path, body, {"Content-Type": f"multipart/form-data; boundary={BOUNDARY}"})

    def sign_in(self, username, password):
        self.get("/sign-in/")
        answer = self.submit("/sign-in/?next=/password/", username=username, password=password)
        assert answer.path == "/password/", answer.text
        return self

    def _ask(self, method, path, body, headers):
        csrf = {"X-CSRFToken": next((cookie.value for cookie in self._cookies if cookie.name == "csrftoken"), "")}
        request = Request(self._address() + path, body, self._headers | csrf | headers, method=method)
        try:
            response = self._opener.open(request, timeout=120)
        except HTTPError as refusal:
            response = refusal
        with response:
            return Answer(response.status, urlsplit(response.url).path, response.headers, response.read())
