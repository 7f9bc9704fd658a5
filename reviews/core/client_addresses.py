"""Whom a request comes from, for the rate limits and the lockout."""

from contextlib import suppress
from ipaddress import IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str:
    """Only what our own proxies added to X-Forwarded-For is believed.

    Where a proxy wrote something other than an address, such as `unknown`, the request counts as that proxy's own.
    """
    forwarded = [hop.strip() for hop in request.headers.get("X-Forwarded-For", "").split(",") if hop.strip()]
    hops: list[str] = [*forwarded, request.META.get("REMOTE_ADDR", "")]
    believed = hops[-1 - int(settings.TRUSTED_PROXIES) :]
    return next(filter(None, map(_bare_address, believed)), "")


def _bare_address(hop: str) -> str | None:
    """One spelling for each address, without port, brackets or zone. The port changes with every connection."""
    without_port = hop.rpartition(":")[0]
    for text in (hop, without_port):
        with suppress(ValueError):
            address = ip_address(text.removeprefix("[").removesuffix("]").partition("%")[0])
            if isinstance(address, IPv6Address) and address.ipv4_mapped:
                return str(address.ipv4_mapped)
            return str(address)
    return None
