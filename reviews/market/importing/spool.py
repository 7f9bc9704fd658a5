"""New price blocks, waiting to be stored."""

import io
import weakref
from tempfile import SpooledTemporaryFile

from reviews.market.models import PriceBlock

_IN_MEMORY = 64 * 2**20


class Spool:
    """Holds the content of a large import on disk. `blocks` has the rest of each block, by digest."""

    def __init__(self) -> None:
        self.blocks: dict[str, PriceBlock] = {}
        self._places: dict[str, tuple[int, int]] = {}
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115 (it lives as long as the spool)
        weakref.finalize(self, self._file.close)

    def add(self, block: PriceBlock) -> None:
        self._places[block.digest] = self._file.seek(0, io.SEEK_END), self._file.write(block.content)
        self.blocks[block.digest] = PriceBlock(block.digest, block.days, block.codes)

    def content(self, digest: str) -> bytes:
        start, size = self._places[digest]
        self._file.seek(start)
        return self._file.read(size)

    def store(self) -> None:
        """A block that an earlier version of its month left behind is already there."""
        for digest, block in self.blocks.items():
            whole = PriceBlock(digest, block.days, block.codes, self.content(digest))
            PriceBlock.objects.bulk_create([whole], ignore_conflicts=True)
