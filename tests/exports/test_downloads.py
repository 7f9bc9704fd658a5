import pytest
from django.http import Http404

from reviews.exports.downloads import download, download_sheet, safe_file_name
from reviews.exports.sheets import Sheet


@pytest.mark.parametrize(
    ("given", "safe"),
    [
        ("../../minutes.pdf", "minutes.pdf"),
        ('a"\r\nX-Header: b.csv', "a-X-Header-b.csv"),
        ("議事録 3月.pdf", "議事録-3月.pdf"),
        ("...", "download"),
        ("x" * 300 + ".csv", "x" * 100 + ".csv"),
    ],
)
def test_any_text_becomes_a_harmless_file_name(given, safe):
    assert safe_file_name(given) == safe


def test_a_file_that_a_browser_would_run_is_only_ever_saved():
    response = download(b"<p>", "minutes.html")
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="minutes.html"'


def test_a_sheet_comes_in_the_format_of_its_address_or_not_at_all():
    sheet = Sheet("One", ["x"], [])
    assert download_sheet(sheet, "one", "xlsx").content.startswith(b"PK")
    assert download_sheet(sheet, "one", "csv").content.endswith(b"x\r\n")
    with pytest.raises(Http404):
        download_sheet(sheet, "one", "exe")
