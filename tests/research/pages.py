"""Reading what a page says."""

import html
import json
import re

from django.utils.html import strip_tags


def words(response):
    assert response.status_code == 200
    return " ".join(html.unescape(strip_tags(response.content.decode().replace("<", " <"))).split())


def rows_of(response):
    """The first table's stock codes, and its cut-off lines as "line-75"."""
    body = response.content.decode().partition("<tbody>")[2].partition("</tbody>")[0]
    return [code or line for code, line in re.findall(r'class="code">(\w+)<|id="(line-\d+)"', body)]


def figures_of(response):
    return list(map(json.loads, re.findall(r'<script type="application/json">(.*?)</script>', response.text)))


def assume(client, url, form, **values):
    fields = {f"{form}-{name}": value for name, value in values.items()}
    return client.post(url, {"assume": form, **fields}, follow=True)
