"""Someone at a real web server."""

from http.client import HTTPConnection
from itertools import cycle
from typing import NamedTuple

from django.test.client import BOUNDARY, MULTIPART_CONTENT, Client, encode_multipart

_CSRF_TOKEN = "t" * 32


class Answer(NamedTuple):
    status: int
    location: str
    content: bytes

    @property
    def text(self):
        return self.content.decode()


class Agent:
    """Sends each request to the next port, as a load balancer would. It follows no redirect."""

    def __init__(self, ports, user=None):
        self.ports, self.cookies = cycle(ports), f"csrftoken={_CSRF_TOKEN}"
        if user:
            client = Client()
            client.force_login(user)
            self.cookies += f"; sessionid={client.cookies['sessionid'].value}"

    def get(self, path):
        return self._send("GET", path, None, {})

    def post(self, path, **fields):
        body = encode_multipart(BOUNDARY, {"csrfmiddlewaretoken": _CSRF_TOKEN, **fields})
        return self._send("POST", path, body, {"Content-Type": MULTIPART_CONTENT})

    def take(self, step, proposal, **fields):
        if step == "publish":
            fields.setdefault("during_trading", "on")
        return self.post(f"{proposal.get_absolute_url()}{step}/", revision=proposal.revision_number, **fields)

    def _send(self, method, path, body, headers):
        connection = HTTPConnection("127.0.0.1", next(self.ports), timeout=120)
        try:
            connection.request(method, path, body, {"Cookie": self.cookies, **headers})
            response = connection.getresponse()
            return Answer(response.status, response.getheader("Location", ""), response.read())
        finally:
            connection.close()
