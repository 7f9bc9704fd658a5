"""Reading the addresses of outside services. One that cannot work stops the start, with a line that never quotes it."""

import re
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import dj_database_url

# Each end gives up on a silent peer in about half a minute. By default it takes two hours, for all of which
# PostgreSQL would keep the desk's lock for a machine that lost power while holding it.
_PROBES = {"keepalives_idle": 15, "keepalives_interval": 5, "keepalives_count": 3}
_CLIENT_OPTIONS = {"connect_timeout": 5, "tcp_user_timeout": 30_000, **_PROBES}
_SERVER_KEEPALIVES = ["-c tcp_user_timeout=30000", *(f"-c tcp_{name}={value}" for name, value in _PROBES.items())]
# Whoever has waited for the desk's lock must see what its last holder wrote. At a stricter level the wait ends in an
# error. As the session's default, it also holds for a statement outside a transaction.
_ISOLATION = r"-c default_transaction_isolation=read\ committed"

_REDIS_PATHS = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
_REDIS_OPTIONS = {
    *_REDIS_PATHS,
    *("ssl_cert_reqs", "ssl_check_hostname", "ssl_ca_data", "ssl_ciphers", "ssl_password"),
    *("credential_provider", "virtual_host"),
}
_CERTIFICATE_DEMANDS = {"required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE"}

SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


def postgresql_settings(url: str) -> dict[str, Any]:
    """Of two session options the later holds, so the URL's may change the keepalives but not the isolation level."""
    if _split("DATABASE_URL", url).scheme not in {"postgres", "postgresql"}:
        raise SystemExit("DATABASE_URL must start with postgresql://. Leave it unset to use SQLite.")
    parsed = dj_database_url.parse(url)
    given = parsed.get("OPTIONS", {})
    given.pop("isolation_level", None)
    session = filter(None, [*_SERVER_KEEPALIVES, given.get("options"), _ISOLATION])
    return {**parsed, "OPTIONS": {**_CLIENT_OPTIONS, **given, "options": " ".join(session)}}


def redis_url(url: str) -> str:
    """The address for Celery, which takes several with semicolons between them."""
    return ";".join(map(_one_redis_url, url.split(";")))


def mail_server(url: str) -> SplitResult:
    parts = _split("INDEXDESK_MAIL_URL", url)
    if parts.scheme not in SMTP_PORTS or not parts.hostname:
        raise SystemExit("INDEXDESK_MAIL_URL must start with smtp://, smtp+tls:// or smtps://, and name a host.")
    return parts


def _one_redis_url(url: str) -> str:
    parts = _split("REDIS_URL", url)
    if parts.scheme == "redis+socket" and parts.path:
        return url
    if parts.scheme not in {"redis", "rediss"}:
        raise SystemExit("REDIS_URL must start with redis://, rediss:// or redis+socket://.")
    if not re.fullmatch(r"/?[0-9]*", parts.path):
        raise SystemExit("REDIS_URL must name its database by number, as in redis://host:6379/0.")
    options = dict(parse_qsl(parts.query))
    _check_redis_options(options)
    if parts.scheme == "rediss":
        # Left to itself, Celery would accept any certificate.
        options.setdefault("ssl_cert_reqs", "required")
    query = f"?{urlencode(options)}" if options else ""
    return f"{parts.scheme}://{parts.netloc}{parts.path}{query}"


def _check_redis_options(options: dict[str, str]) -> None:
    if unknown := sorted(options.keys() - _REDIS_OPTIONS):
        raise SystemExit(f"REDIS_URL cannot take the option {unknown[0]}.")
    if options.get("ssl_cert_reqs", "required") not in _CERTIFICATE_DEMANDS:
        raise SystemExit("In REDIS_URL, ssl_cert_reqs must be required or none.")
    for name in _REDIS_PATHS:
        if name in options and not Path(options[name]).exists():
            raise SystemExit(f"In REDIS_URL, {name} names {options[name]}, which does not exist.")


def _split(name: str, url: str) -> SplitResult:
    try:
        parts = urlsplit(url)
        parts.port  # noqa: B018  # Reading it checks it.
    except ValueError:
        raise SystemExit(f"{name} has no valid host and port. In a password, percent-encode / ? # [ and ].") from None
    return parts
