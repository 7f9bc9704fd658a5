"""The fixed dates of the made-up market."""

from datetime import date

from calculation.calendar import Calendar

CALENDAR = Calendar()

# Five years before the base date of the first Nikkei 225 review that the desk itself runs.
FIRST_DAY = date(2021, 1, 4)
# The day on which a review took effect, so that none is outstanding.
OPENING = date(2025, 10, 1)
PAST_BASE_DATE = date(2026, 1, 30)
LIVE_BASE_DATE = date(2026, 7, 31)
TODAY = date(2026, 9, 10)
EVE = CALENDAR.previous(TODAY)
# After the story's last replacement, which a backdated edition would reopen, and before the next review's base date.
ADOPTION_DAY = date(2027, 1, 4)
LAST_DAY = date(2027, 4, 30)
