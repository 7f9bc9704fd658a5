"""The site behind a proxy or a load balancer."""

import pytest

from reviews.core.client_addresses import client_address


@pytest.mark.parametrize(
    ("forwarded", "address"),
    [
        ("192.0.2.1:51234", "192.0.2.1"),
        ("198.51.100.9, 192.0.2.1:51234", "192.0.2.1"),
        ("[2001:db8::1]:51234", "2001:db8::1"),
        ("[2001:db8::1]", "2001:db8::1"),
        ("2001:DB8:0::1", "2001:db8::1"),
        ("2001:db8::1:51234", "2001:db8::1"),
        ("[fe80::1%eth0]:443", "fe80::1"),
        ("::ffff:192.0.2.1", "192.0.2.1"),
        ("198.51.100.9, unknown", "127.0.0.1"),
        ("", "127.0.0.1"),
    ],
)
def test_a_forwarded_address_has_one_spelling(rf, settings, forwarded, address):
    settings.TRUSTED_PROXIES = 1

    assert client_address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == address


@pytest.mark.parametrize("host", ["10.0.0.7:8000", "[fd00::7]:8000", "web_1"])
def test_only_the_health_check_answers_at_the_machines_own_address(client, db, settings, host):
    def status(path):
        return client.get(path, headers={"Host": host}).status_code

    assert [status(path) for path in ("/", "/accounts/login/", "/healthz/", "/healthzx")] == [400] * 4
    settings.SECURE_SSL_REDIRECT, settings.SECURE_REDIRECT_EXEMPT = True, [r"^healthz$"]
    client.handler.load_middleware()
    assert [status(path) for path in ("/healthz", "/healthz?strict", "/")] == [200, 503, 400]
