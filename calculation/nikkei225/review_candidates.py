"""From the market and the staff's choices to the candidates."""

from dataclasses import dataclass
from functools import cached_property

from calculation.choices import Choice
from calculation.messages import Refusal
from calculation.nikkei225.balance import Balance
from calculation.nikkei225.liquidity import Liquidity, rank_by_liquidity
from calculation.nikkei225.review_parameters import Reading
from calculation.nikkei225.selection import Selection, Side
from calculation.reviewing.discretion import STOCK, exclusions, text_of
from calculation.reviewing.setting import Setting

DROP = "drop"
REPLACE = "replace"
SWITCH_READING = "reading"


def override(selection: Selection, choice: Choice) -> None:
    if choice.option == DROP:
        selection.drop(choice.code)
    else:
        selection.substitute(choice.code, text_of(choice, STOCK))


@dataclass(frozen=True)
class Candidates:
    setting: Setting

    @cached_property
    def liquidity(self) -> Liquidity:
        setting = self.setting
        if not setting.sitting:
            raise Refusal(
                "The index has no constituents on %(day)s. Load an opening list from that day or earlier.",
                day=setting.base_date,
            )
        liquidity = rank_by_liquidity(setting.situation, setting.base_date, setting.edition)
        for choice in setting.chosen(SWITCH_READING):
            if (reading := text_of(choice, SWITCH_READING)) not in set(Reading):
                raise Refusal("“%(reading)s” is no reading of trading value.", reading=reading)
            liquidity = liquidity.read_as(Reading(reading))
        return liquidity.without(exclusions(setting, "2(2)④"))

    @cached_property
    def leaving(self) -> set[str]:
        """The constituents that an event removes by the effective date: no candidates (guidebook 2(4)①ii)."""
        setting, excluded = self.setting, exclusions(self.setting, "")
        return {
            code
            for code in setting.sitting
            if code in setting.gone
            or setting.announced_delisting(code)
            or setting.hands_over_its_business(code)
            or (code in self.liquidity.unranked and code not in excluded)
            or (code in excluded and setting.facts.exclusion(code, setting.effective_date))
        }

    @cached_property
    def selection(self) -> Selection:
        selection = self._by_rule.copy()
        for choice in self.setting.chosen(DROP, REPLACE):
            override(selection, choice)
        return selection

    def codes(self, side: Side) -> list[str]:
        return [pick.code for pick in self.selection.on(side)]

    def by_rule(self, reading: Reading) -> Selection:
        """What the procedure alone gives under a reading, before anything is dropped or replaced."""
        return self._by_rule if reading == self.liquidity.reading else self._run(self.liquidity.read_as(reading))

    @cached_property
    def _by_rule(self) -> Selection:
        return self._run(self.liquidity)

    def _run(self, liquidity: Liquidity) -> Selection:
        setting = self.setting
        delisting = (
            each.code for each in setting.facts.actions if each.delists and setting.announced_delisting(each.code)
        )
        unavailable = {*self.leaving, *setting.entrants, *delisting}
        start = Balance.of(setting.facts, setting.base_date, setting.edition, liquidity, setting.sitting, unavailable)
        excluded = {code: why for code, why in exclusions(setting, "2(2)④").items() if code in setting.sitting}
        selection = Selection(start, setting.edition, excluded)
        selection.run()
        return selection
