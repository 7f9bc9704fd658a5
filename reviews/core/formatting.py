"""Numbers and dates as readers see them. Nothing is rounded unless `places` asks for it."""

from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal

from django.utils import dateformat
from django.utils.translation import get_language

from reviews.core.clock import TOKYO

Figure = Decimal | int | float | str | None

MISSING = "–"
MINUS = "−"

_WIDE = Context(prec=60, rounding=ROUND_HALF_UP)
_LARGE_UNITS = {"en": ((12, "tn"), (9, "bn"), (6, "m")), "ja": ((12, "兆"), (8, "億"), (4, "万"))}


def number(value: Figure, places: int | None = None) -> str:
    exact = _exact(value)
    if exact is None:
        return MISSING
    if places is not None:
        exact = exact.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    return f"{MINUS if exact < 0 else ''}{exact.copy_abs():,f}"


def signed(value: Figure, places: int | None = None) -> str:
    text = number(value, places)
    return f"+{text}" if text[0].isdigit() and text.strip("0.") else text


def percent(value: Figure, places: int | None = None) -> str:
    """`value` is the percentage: 35 gives 35%."""
    text = number(value, places)
    return text if text == MISSING else f"{text}%"


def yen(value: Figure, places: int | None = None) -> str:
    return _in_yen(number(value, places))


def yen_short(value: Figure) -> str:
    """A large sum in the units of the reader's language: ¥123.5bn, or 1,234.6億円."""
    exact = _exact(value)
    for power, unit in _LARGE_UNITS["ja" if _in_japanese() else "en"]:
        if exact is not None and abs(exact) >= 10**power:
            return _in_yen(number(exact.scaleb(-power), 1) + unit)
    return yen(exact, 0)


def japanese_yen(amount: int) -> str:
    """A sum in its two largest units, for a sentence: 24兆7,871億円, or 499億9,900万円."""
    large, small, size = ("兆", "億", 10**8) if amount >= 10**12 - 5_000 else ("億", "万", 10**4)
    larges, smalls = divmod((amount + size // 2) // size, 10**4)
    parts = [f"{count:,}{unit}" for count, unit in ((larges, large), (smalls, small)) if count]
    return f"{''.join(parts) or amount}円"


def day(value: date | str | None) -> str:
    if isinstance(value, datetime):
        value = value.astimezone(TOKYO).date()
    return str(value or MISSING)


def weekday(value: date | None) -> str:
    """A date with its day of the week, for deadlines."""
    if not value:
        return MISSING
    local = date.fromisoformat(day(value))
    return f"{local} ({dateformat.format(local, 'D')})"


def moment(value: datetime | None) -> str:
    return f"{value.astimezone(TOKYO):%Y-%m-%d %H:%M}" if value else MISSING


def _exact(value: Figure) -> Decimal | None:
    if value is None or value == "":
        return None
    exact = Decimal(str(value))
    return exact if exact.is_finite() else None


def _in_japanese() -> bool:
    return get_language() == "ja"


def _in_yen(text: str) -> str:
    if text == MISSING:
        return text
    if _in_japanese():
        return f"{text}円"
    return f"{MINUS}¥{text[1:]}" if text.startswith(MINUS) else f"¥{text}"
