"""Every route in the URL configuration, so that no test keeps a list by hand."""

import re
from collections.abc import Callable
from typing import NamedTuple

from django.urls import URLResolver, get_resolver

_PARAMETER = re.compile(r"<(?:(\w+):)?(\w+)>")


class Route(NamedTuple):
    name: str
    pattern: str
    view: Callable
    converters: dict

    def path(self, **values):
        """An address on this route. A parameter that is not given gets some value that its converter accepts."""

        def fill(parameter):
            name = parameter[2]
            candidates = [*([values[name]] if name in values else []), *_samples(self.converters[name].regex)]
            return next(str(each) for each in candidates if re.fullmatch(self.converters[name].regex, str(each)))

        return "/" + _PARAMETER.sub(fill, self.pattern)


def all_routes(resolver=None, namespace="", prefix="", converters=None):
    for entry in (resolver or get_resolver()).url_patterns:
        pattern, known = prefix + str(entry.pattern), (converters or {}) | entry.pattern.converters
        if isinstance(entry, URLResolver):
            yield from all_routes(entry, namespace or entry.namespace or "", pattern, known)
        else:
            yield Route(f"{namespace}:{entry.name}", pattern, entry.callback, known)


def _samples(regex):
    return ["1", "nikkei225", "285A", "2026-04-01", "2026-001", *re.findall(r"[\w-]+", regex.replace("?:", ""))]
