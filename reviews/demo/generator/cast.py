"""The companies with a part in the story, each by its place in the order of liquidity.

All are among the first `FEWEST_COMPANIES`, so the story is the same in a market of any size.
"""

from typing import NamedTuple

from reviews.demo.generator.industries import BANKING

FEWEST_COMPANIES = 520


class Part(NamedTuple):
    """`price` is the close on the day of the takeover."""

    place: int
    industry: str
    price: int
    in_225: bool


GIANT = Part(0, "Electric Machinery", 19_000, True)
EARLY_SPLITTER = Part(12, "Machinery", 14_500, True)
LATE_SPLITTER = Part(23, "Precision Instruments", 11_800, True)
CONGLOMERATE = Part(30, "Chemicals", 4_300, True)
SURVIVOR = Part(35, "Retail", 3_900, True)
CLIMBER = Part(52, "Services", 23_000, False)
ABSORBED = Part(140, "Retail", 1_700, True)
FAILED = Part(160, "Construction", 1_250, True)
SUPERVISED = Part(190, "Foods", 2_100, True)
LEAVER = Part(340, "Real Estate", 1_480, True)
REVERSE_SPLITTER = Part(260, "Steel", 310, True)
TURNS_LENDER = Part(400, "Services", 2_600, False)
STOPS_LENDING = Part(405, "Other Financial Services", 1_900, False)
RAISES_CAPITAL = Part(410, "Air Transport", 2_400, False)
BUYS_A_BANK = Part(415, "Communications", 3_100, False)
SUBSIDIARY = Part(420, "Chemicals", 2_000, False)
OWNER = Part(70, "Chemicals", 5_200, True)
# Too illiquid to stay, and too many to delete at one review.
LAGGARDS = (
    Part(507, "Pulp & Paper", 980, True),
    Part(510, "Textiles & Apparel", 1_320, True),
    Part(513, "Shipbuilding", 2_250, True),
    Part(516, "Fishery", 860, True),
    Part(519, "Glass & Ceramics", 3_050, True),
)

# Largest first. The first ten are in the Nikkei 225.
_BANK_PLACES = (2, 8, 17, 48, 62, 84, 115, 135, 155, 180, *range(205, 500, 16))
BANKS = tuple(
    Part(place, BANKING, 900 + place * 137 % 3_400, in_225=number < 10) for number, place in enumerate(_BANK_PLACES)
)
SPLITTING_BANK, REORGANISED_BANK, TROUBLED_BANK = BANKS[1], BANKS[6], BANKS[8]
TOP_TEN_BANKS = (*BANKS[:9], BANKS[17])
GENEROUS_BANKS = (*BANKS[4:20:2], BANKS[5], BANKS[11])
# Held for a yield that they no longer pay, and the two that now pay it.
DIVIDEND_CUTTERS = (BANKS[13], BANKS[19])
DIVIDEND_RAISERS = (BANKS[15], BANKS[22])

PARTS = (
    *(GIANT, EARLY_SPLITTER, LATE_SPLITTER, CONGLOMERATE, SURVIVOR, CLIMBER, ABSORBED, FAILED, SUPERVISED, LEAVER),
    *(REVERSE_SPLITTER, TURNS_LENDER, STOPS_LENDING, RAISES_CAPITAL, BUYS_A_BANK, SUBSIDIARY, OWNER),
    *LAGGARDS,
    *BANKS,
)

# Companies that list after the takeover come last, so their places count from the end.
BANK_PARENT = Part(-3, BANKING, 2_000, False)
SPUN_OFF = Part(-2, "Pharmaceuticals", 640, False)
DEBUTANT = Part(-1, "Electric Machinery", 12_400, False)
NEWCOMERS = (BANK_PARENT, SPUN_OFF, DEBUTANT)
