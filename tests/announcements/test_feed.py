from xml.etree import ElementTree

from tests.announcements.notices import propose, publish

FEED = "/announcements/feed.atom"


def entries(client, **search):
    feed = ElementTree.fromstring(client.get(FEED, search).content)
    return [(each.findtext("{*}title"), each.findtext("{*}id")) for each in feed.findall("{*}entry")]


def test_it_lists_the_newest_notice_first_and_takes_the_archives_filters(notice, client, settings):
    publish(propose(kind="statement", index="bank-top10", title="A <b>&\x0b B"))
    first = ("Nikkei 225: Periodic review of constituents", f"{settings.SITE_URL}/announcements/2026-001/")
    assert entries(client)[0][0].endswith(": A <b>&  B")
    assert entries(client)[1:] == entries(client, index="nikkei225") == [first]


def test_a_reader_is_told_when_nothing_is_new(review, client, time_machine):
    unchanged = {"If-None-Match": client.get(FEED)["ETag"]}
    time_machine.shift(60)
    assert client.get(FEED, headers=unchanged).status_code == 304
    publish(review)
    assert client.get(FEED, headers=unchanged).status_code == 200


def test_a_mistyped_filter_is_an_error_and_not_a_silent_feed(db, client):
    assert client.get(FEED, {"index": "nikkei-225"}).status_code == 400


def test_each_filtered_feed_has_an_id_of_its_own_however_its_address_is_spelt(db, client, settings):
    queries = ["", "?q=&utm=1", "?index=nikkei225&kind=review", "?kind=review&index=nikkei225", "?index=bank-top10"]
    ids = [ElementTree.fromstring(client.get(FEED + query).content).findtext("{*}id") for query in queries]
    assert ids[0] == ids[1] == f"{settings.SITE_URL}/announcements/"
    assert ids[2] == ids[3]
    assert len(set(ids)) == 3
