"""The tables and charts that explain a review of the Nikkei 225."""

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Holding
from calculation.messages import message
from calculation.nikkei225.factors import capped_paf, is_capped
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_options import READINGS
from calculation.nikkei225.review_parameters import CAP_THRESHOLD, RELEASE_THRESHOLD, Reading
from calculation.nikkei225.review_revisions import Revision
from calculation.nikkei225.selection import Selection, Side
from calculation.parameters import Edition
from calculation.reviewing.figures import fixed, percent
from calculation.rounding import plain
from calculation.tables import SECTORS, STOCK_COLUMN, Cell, Column, ColumnKind, Table

_SIDES = {Side.ADD: message("Addition"), Side.DELETE: message("Deletion")}
_RANK = Column("rank", message("Rank"))
_SECTOR = Column("sector", message("Sector"), ColumnKind.TEXT)


def sectors_table(selection: Selection) -> Table:
    before, after = selection.start, selection.balance()
    in_group = Counter(before.sector_of[code] for code in before.group)
    rows: list[dict[str, Cell]] = [
        {
            "sector": before.label(name),
            "group": str(in_group[name]),
            "appropriate": fixed(number, 1),
            "before": plain(before.gaps[name] + number),
            "gap_before": fixed(before.gaps[name], 1),
            "after": plain(after.gaps[name] + number),
            "gap_after": fixed(after.gaps[name], 1),
        }
        for name, number in before.appropriate.items()
    ]
    columns = (
        _SECTOR,
        Column("group", message("In the high liquidity group")),
        Column("appropriate", message("Appropriate number")),
        Column("before", message("Constituents before")),
        Column("gap_before", message("Gap before"), ColumnKind.SIGNED),
        Column("after", message("Constituents after")),
        Column("gap_after", message("Gap after"), ColumnKind.SIGNED),
    )
    note = message("A sector's gap is its count of constituents less its appropriate number.")
    return Table(SECTORS, message("Sector balance"), columns, tuple(rows), note)


def waiting_table(selection: Selection) -> Table:
    rank_of, sector_of = selection.start.rank_of, selection.start.sector_of
    rows: list[dict[str, Cell]] = [
        {
            "code": pick.code,
            "change": _SIDES[side],
            "rank": str(rank_of[pick.code]) if pick.code in rank_of else None,
            "sector": selection.start.label(sector_of[pick.code]),
        }
        for side in Side
        for pick in selection.qualified(side)
    ]
    columns = (STOCK_COLUMN, Column("change", message("Qualifies for"), ColumnKind.TEXT), _RANK, _SECTOR)
    note = message("Stocks that meet an absolute criterion, but miss the limit on replacements.")
    return Table("waiting", message("Waiting list"), columns, tuple(rows), note)


def entries_table(candidates: Candidates, entering: Mapping[str, Holding], weights: Mapping[str, Fraction]) -> Table:
    daily = {code: Fraction(candidates.liquidity.trading[code].daily_value) for code in weights}
    total = sum(daily.values())
    rows: list[dict[str, Cell]] = [
        {
            "code": code,
            "factor": plain(holding.factor),
            "planned": _optional(holding.planned_factor),
            "weight": percent(weights[code], 3),
            "trading": percent(daily[code] / total, 3),
            "multiple": fixed(weights[code] / (daily[code] / total), 2),
        }
        for code, holding in entering.items()
    ]
    columns = (
        STOCK_COLUMN,
        Column("factor", message("Price adjustment factor")),
        Column("planned", message("Planned factor")),
        Column("weight", message("Expected weight"), ColumnKind.PERCENT),
        Column("trading", message("Share of trading value"), ColumnKind.PERCENT),
        Column("multiple", message("Weight ÷ share")),
    )
    note = message("A weight far above the stock's share of the constituents' daily trading value argues for halving.")
    return Table("entries", message("Expected weight against trading value"), columns, tuple(rows), note)


def caps_table(revised: Mapping[str, Revision], edition: Edition) -> Table:
    cap, release = edition[CAP_THRESHOLD], edition[RELEASE_THRESHOLD]
    notable = (each for each in revised.values() if each.weight >= min(cap, release) or is_capped(each.before))
    rows: list[dict[str, Cell]] = [
        {
            "code": each.after.code,
            "weight": percent(each.weight),
            "factor": plain(each.after.factor),
            "ratio_before": _optional(each.before.capping_ratio),
            "ratio_after": _optional(each.after.capping_ratio),
            "capped_before": plain(capped_paf(each.before)),
            "capped_after": plain(capped_paf(each.after)),
        }
        for each in sorted(notable, key=lambda each: -each.weight)
    ]
    columns = (
        STOCK_COLUMN,
        Column("weight", message("Weight on the base date"), ColumnKind.PERCENT),
        Column("factor", message("Price adjustment factor")),
        Column("ratio_before", message("Capping ratio before")),
        Column("ratio_after", message("Capping ratio after")),
        Column("capped_before", message("Capped factor before")),
        Column("capped_after", message("Capped factor after")),
    )
    note = message(
        "The ratio steps down above a weight of %(cap)s%%, and back up below %(release)s%%.",
        cap=plain(cap * 100),
        release=plain(release * 100),
    )
    return Table("caps", message("Cap tests"), columns, tuple(rows), note)


def readings_table(candidates: Candidates) -> Table:
    runs = {each: candidates.by_rule(each) for each in Reading}
    sides = {each: {pick.code: pick.side for pick in run.picks} for each, run in runs.items()}
    rows = []
    for code in sorted(sides[Reading.TOTAL].keys() ^ sides[Reading.DAILY_MEAN].keys()):
        row: dict[str, Cell] = {"code": code}
        for each, run in runs.items():
            row[str(each)] = _SIDES[sides[each][code]] if code in sides[each] else message("No change")
            row[f"{each}_rank"] = str(run.start.rank_of[code])
        rows.append(row)
    columns = [STOCK_COLUMN]
    for each, label in READINGS.items():
        columns += [Column(str(each), label, ColumnKind.TEXT), Column(f"{each}_rank", _RANK.label)]
    note = message(
        "Candidates under one reading only. This review uses: %(reading)s.",
        reading=READINGS[candidates.liquidity.reading],
    )
    return Table("readings", message("What depends on the liquidity reading"), tuple(columns), tuple(rows), note)


def _optional(number: Decimal | None) -> Cell:
    return None if number is None else plain(number)
