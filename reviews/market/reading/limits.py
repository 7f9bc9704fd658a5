"""The most that one reading takes in. Ten years of the whole exchange is about 11 million prices, or 0.7 GB."""

from dataclasses import dataclass

from calculation.messages import Refusal, message

MB = 1_000_000

FILES = 20_000
NESTED_ARCHIVES = 3
UNPACKED_BYTES = 4_000 * MB
COMPRESSION_RATIO = 200  # real tables shrink 4 to 30 times
BYTES_AT_ANY_RATIO = 50 * MB
BYTES_READ_WHOLE = 250 * MB  # a workbook, a JSON file, an archive in an archive
JSON_VALUES = 20_000_000
JSON_OTHER_ROWS = 100_000  # about 3 KB each in memory; a day's list of all issues has 4,400
WORKBOOK_MEMORY = 1_500 * MB
WORKBOOK_SECONDS = 120
LINE_BYTES = 1 * MB
COLUMNS = 1_000
PRICE_ROWS = 30_000_000
OTHER_ROWS = 1_000_000
BYTES_COUNTED_FIRST = 500 * MB  # in a larger text file the lines are counted before any is kept


class OverLimit(Refusal):
    """Ends the whole reading, not just one file."""


@dataclass
class Budget:
    """What a reading has used so far."""

    files: int = 0
    unpacked_bytes: int = 0
    price_rows: int = 0
    other_rows: int = 0

    def spend(self, *, files: int = 0, unpacked_bytes: int = 0, price_rows: int = 0, other_rows: int = 0) -> None:
        self.files += files
        self.unpacked_bytes += unpacked_bytes
        self.price_rows += price_rows
        self.other_rows += other_rows
        if self.files > FILES:
            raise OverLimit(
                message("One import takes at most %(limit)s files. Load them in parts.", limit=f"{FILES:,}")
            )
        if self.unpacked_bytes > UNPACKED_BYTES:
            raise OverLimit(
                message(
                    "One import takes at most %(limit)s MB, unpacked. Load it in parts.",
                    limit=f"{UNPACKED_BYTES // MB:,}",
                )
            )
        if self.price_rows > PRICE_ROWS or self.other_rows > OTHER_ROWS:
            raise OverLimit(
                message(
                    "One import takes at most %(prices)s rows of prices and %(others)s other rows. Load it in parts.",
                    prices=f"{PRICE_ROWS:,}",
                    others=f"{OTHER_ROWS:,}",
                )
            )


def check_compression(packed: int, unpacked: int) -> None:
    if unpacked > max(BYTES_AT_ANY_RATIO, packed * COMPRESSION_RATIO):
        raise Refusal(
            "The file unpacks to over %(limit)s times its size, which is past the limit.", limit=COMPRESSION_RATIO
        )


def check_rows(count: int) -> None:
    """For a count that is known before it is known which table the rows are of."""
    Budget().spend(price_rows=count)


def check_json_rows(count: int) -> None:
    """For a table other than prices."""
    if count > JSON_OTHER_ROWS:
        raise Refusal(
            "A JSON file of anything but prices may hold at most %(limit)s records; this has %(count)s. "
            "Load it in parts.",
            limit=f"{JSON_OTHER_ROWS:,}",
            count=f"{count:,}",
        )


def check_columns(count: int) -> None:
    if count > COLUMNS:
        raise Refusal("The table has %(count)s columns; the limit is %(limit)s.", count=count, limit=f"{COLUMNS:,}")
