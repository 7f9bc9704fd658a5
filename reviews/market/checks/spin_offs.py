"""A spun-off company's index shares against its parent's."""

from collections.abc import Iterator

from calculation.messages import message
from calculation.records import ActionKind
from calculation.rounding import times, with_places
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check
from reviews.market.importing.tables import ACTIONS, CLASSIFICATIONS, SHARES
from reviews.market.suspicions import Doubt, Suspicion


@check(ACTIONS, CLASSIFICATIONS, SHARES, scope="spun_off_shares")
def spun_off_shares(draft: Draft) -> Iterator[Suspicion]:
    """A fund that tracks TOPIX receives the parent's index shares times the ratio, and any other figure makes it trade.

    Only a company that is in TOPIX from its listing is compared. A difference of under one share is rounding.
    """
    facts, calendar = draft.facts, draft.facts.calendar
    for action in facts.actions:
        if action.action != ActionKind.SPIN_OFF or not (action.new_code and action.ratio):
            continue
        eve, listing_date = calendar.previous(action.date), calendar.on_or_after(action.new_listing_date or action.date)
        profiles = (facts.profile(action.code, eve), facts.profile(action.new_code, listing_date))
        parents, own = facts.topix_shares(action.code, eve), facts.topix_shares(action.new_code, listing_date)
        if parents is None or own is None or not all(profile and profile.topix for profile in profiles):
            continue
        if abs(own - (expected := times(parents, action.ratio))) >= 1:
            text = message(
                "%(new)s joins TOPIX on %(day)s with %(shares)s index shares, but those of its parent %(code)s times "
                "the ratio of %(ratio)s are %(expected)s. Check its share count and its free-float weight.",
                new=action.new_code,
                day=listing_date,
                shares=f"{with_places(own):,f}",
                code=action.code,
                ratio=action.ratio,
                expected=f"{with_places(expected):,f}",
            )
            yield Suspicion(Doubt.SPUN_OFF_SHARES, text, action.new_code, action.date, listing_date)
