"""`indexdesk serve` as a user gets it: from a wheel, outside the checkout, on an empty folder."""

import os
import re
import signal
import subprocess

import pytest
from playwright.sync_api import expect

from tests.support.browser import Visit, chromium
from tests.support.site import PASSWORD, wait_until

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def site(tmp_path_factory, installed_site):
    with installed_site(tmp_path_factory.mktemp("serve")) as site:
        site.start()
        yield site


def children_of(process):
    listing = subprocess.run(["ps", "-A", "-ww", "-o", "ppid=,pid=,args="], capture_output=True, text=True).stdout
    rows = (line.split(maxsplit=2) for line in listing.splitlines())
    return {args.split("-m indexsite ")[1].split()[0]: int(pid) for ppid, pid, args in rows if int(ppid) == process.pid}


def is_alive(group):
    listing = subprocess.run(["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True).stdout
    return any(int(pgid) == group and "Z" not in state for pgid, state in map(str.split, listing.splitlines()))


def test_a_newcomer_is_guided_to_a_first_administrator_in_japanese(site):
    link = wait_until(lambda: re.search(r"http\S+/accounts/setup/\S+", site.output()))[0]
    with chromium() as browser:
        visit = Visit(browser, site.url, language="ja")
        page = visit.page

        page.goto(link)
        for name, value in {"username": "first", "password1": PASSWORD, "password2": PASSWORD}.items():
            page.fill(f"[name={name}]", value)
        page.get_by_role("button", name="アカウントを作成").click()

        expect(page.get_by_role("heading", name="ユーザー")).to_be_visible()
        assert visit.problems == visit.accessibility_faults() == []
        visit.expire_session()
        page.evaluate("htmx.ajax('GET', '/jobs/1/', 'main')")
        expect(page).to_have_url(f"{site.url}/accounts/login/?next=/users/")
        page.evaluate("htmx.ajax('GET', '/nowhere/', 'main')")
        expect(page.get_by_role("alert")).to_contain_text("対象が見つかりません")


def test_a_second_site_on_the_same_port_is_refused(site):
    refused = site.run("serve", "--port", site.port, check=False)

    assert (refused.returncode, "Traceback" in refused.stderr) == (1, False)
    assert "Choose another with --port" in refused.stderr


def test_a_dead_child_is_restarted_and_ctrl_c_stops_them_all(site):
    supervisor = site.processes[0]
    before = children_of(supervisor)
    assert set(before) == {"web", "worker", "scheduler"}

    os.kill(before["web"], signal.SIGKILL)
    wait_until(lambda: "Starting it again" in site.output() and site.health())
    after = children_of(supervisor)
    supervisor.send_signal(signal.SIGINT)

    assert supervisor.wait(30) == 0
    wait_until(lambda: not any(map(is_alive, [*before.values(), *after.values()])), 5)
    assert "Traceback" not in site.output()
