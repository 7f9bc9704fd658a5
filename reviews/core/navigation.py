"""The masthead's links. Each shows only to those whom its view lets in."""

from dataclasses import dataclass
from functools import cache

from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.translation import gettext, gettext_noop

from reviews.core.access import View, may_call

SECTIONS = {
    gettext_noop("Desk"): {"committee:home": gettext_noop("Desk")},
    gettext_noop("Today"): {"today:today": gettext_noop("Today")},
    gettext_noop("Proposals"): {
        "committee:list": gettext_noop("Proposals"),
        "committee:events": gettext_noop("Events"),
        "meetings:list": gettext_noop("Meetings"),
    },
    gettext_noop("Research"): {
        "research:rankings": gettext_noop("Rankings"),
        "research:stocks": gettext_noop("Stocks"),
        "research:watch": gettext_noop("Watch list"),
        "research:scenarios": gettext_noop("Scenarios"),
        "levels:backtests": gettext_noop("Back-tests"),
    },
    gettext_noop("Indices"): {
        "levels:list": gettext_noop("Indices"),
        "levels:closes": gettext_noop("Daily closes"),
        "indices:editions": gettext_noop("Rules"),
    },
    gettext_noop("Announcements"): {
        "announcements:archive": gettext_noop("Announcements"),
        "announcements:calendar": gettext_noop("Calendar"),
        "announcements:files": gettext_noop("Files"),
    },
    gettext_noop("Data"): {
        "market:imports": gettext_noop("Imports"),
        "arrivals:list": gettext_noop("Arrivals"),
        "market:securities": gettext_noop("Listed issues"),
        "market:designations": gettext_noop("Designations"),
        "market:actions": gettext_noop("Corporate actions"),
        "indices:transition": gettext_noop("TOPIX’s transition"),
        "market:closures": gettext_noop("Market closures"),
        "market:openings": gettext_noop("Starting states"),
        "market:history": gettext_noop("Loaded history"),
        "market:warnings": gettext_noop("Warnings"),
        "indices:health": gettext_noop("Data health"),
    },
    gettext_noop("Office"): {
        "operations:audit": gettext_noop("Audit log"),
        "operations:status": gettext_noop("System status"),
        "accounts:users": gettext_noop("Users"),
        "announcements:office": gettext_noop("Office details"),
    },
}
# Those outside the office find the front page at the desk's address.
_PUBLIC_SECTIONS = {gettext_noop("Home") if title == "Desk" else title: links for title, links in SECTIONS.items()}


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    is_current: bool
    links: tuple["Link", ...] = ()


def sections_for(request: HttpRequest) -> list[Link]:
    pages = _pages()
    current = max((url for url, _view in pages.values() if _is_under(request.path, url)), key=len, default=None)
    is_insider = getattr(getattr(request, "user", None), "is_insider", False)
    sections = []
    for title, labels in (SECTIONS if is_insider else _PUBLIC_SECTIONS).items():
        links = tuple(
            Link(gettext(label), pages[name][0], pages[name][0] == current)
            for name, label in labels.items()
            if may_call(request, pages[name][1])
        )
        if links:
            sections.append(Link(gettext(title), links[0].url, any(link.is_current for link in links), links))
    return sections


@cache
def _pages() -> dict[str, tuple[str, View]]:
    urls = {name: reverse(name) for labels in SECTIONS.values() for name in labels}
    return {name: (url, resolve(url).func) for name, url in urls.items()}


def _is_under(path: str, url: str) -> bool:
    return path == url or (url != "/" and path.startswith(url))
