"""Invented names and codes. A name is a place that does not exist, followed by a trade."""

from collections import Counter
from collections.abc import Sequence
from itertools import product

import numpy as np

from reviews.demo.generator.industries import INDUSTRIES

_HEADS = """
    Akane=茜, Anzu=杏, Arare=霰, Azami=薊, Botan=牡丹, Chidori=千鳥, Fubuki=吹雪, Hayabusa=隼, Hibari=雲雀, Hisui=翡翠,
    Hotaru=蛍, Ibuki=息吹, Kaede=楓, Kagari=篝, Kamome=鴎, Kanade=奏, Karin=花梨, Keyaki=欅, Kikyo=桔梗, Kodama=木霊,
    Kogane=黄金, Kohaku=琥珀, Komorebi=木漏日, Kurumi=胡桃, Mayumi=檀, Mizore=霙, Momiji=紅葉, Nagisa=渚, Natsume=棗,
    Nodoka=長閑, Oboro=朧, Rindo=竜胆, Ruri=瑠璃, Sango=珊瑚, Sazanami=漣, Shigure=時雨, Shion=紫苑, Shizuku=雫,
    Sumire=菫, Suzuran=鈴蘭, Tomoshi=灯, Tsubame=燕, Tsugumi=鶫, Tsumugi=紬, Tsurara=氷柱, Uguisu=鶯, Urara=麗,
    Wakaba=若葉, Yamabuki=山吹, Yomogi=蓬, Yunagi=夕凪, Yuzu=柚
"""
_TAILS = """
    bashi=橋, dai=台, dani=谷, e=江, gawa=川, hama=浜, hara=原, ike=池, jima=島, kubo=窪, mine=峰, mori=森, nada=灘,
    no=野, oka=丘, saki=崎, sato=里, se=瀬, taki=滝, to=戸, tsu=津, ura=浦, yama=山, zaka=坂, zawa=沢, zono=園
"""
_DIGIT_CODES = [str(number) for number in range(1301, 10_000)]
# The exchange's newer codes end in a letter. Those that end in A are kept for the story's new listings.
_LETTER_CODES = [f"{number}{letter}" for letter in "CDFGHJKLMNPRSTUWXY" for number in range(130, 1000)]


def invent_names(industries: Sequence[str], rng: np.random.Generator) -> list[tuple[str, str]]:
    """An English and a Japanese name for each company. No place is used again until all have been."""
    places = [(a + b, a_ja + b_ja) for (a, a_ja), (b, b_ja) in product(_pairs(_HEADS), _pairs(_TAILS))]
    order = rng.permutation(len(places)).tolist()
    trades = {name: _pairs(industry.trades) for name, industry in INDUSTRIES.items()}
    seen: Counter[str] = Counter()
    names: dict[str, str] = {}
    for industry in industries:
        attempt = len(names)
        while True:
            seen[industry] += 1
            trade, trade_ja = trades[industry][seen[industry] % len(trades[industry])]
            place, place_ja = places[order[attempt % len(places)]]
            if (name := f"{place} {trade}") not in names:
                break
            attempt = int(rng.integers(len(places)))
        names[name] = place_ja + trade_ja
    return list(names.items())


def invent_codes(industries: Sequence[str], rng: np.random.Generator) -> list[str]:
    """A code for each company. As on the exchange, an industry's codes lie together."""
    pool = (_DIGIT_CODES + _LETTER_CODES)[: max(len(_DIGIT_CODES), len(industries))]
    codes = np.sort(rng.choice(pool, len(industries), replace=False))
    position = {name: number for number, name in enumerate(INDUSTRIES)}
    order = np.argsort([position[name] for name in industries] + rng.random(len(industries)))
    return [str(code) for code in codes[np.argsort(order)]]


def _pairs(text: str) -> list[tuple[str, str]]:
    parts = (each.strip().partition("=") for each in text.split(","))
    return [(english, japanese) for english, _, japanese in parts]
