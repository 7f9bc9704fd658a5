"""New price blocks, waiting to be stored."""

import io
import weakref
from functools import cached_property
from tempfile import TemporaryFile
from typing import IO

from reviews.market.models import PriceBlock

_IN_MEMORY = 64 * 2**20


class Spool:
    """`blocks` has each by its digest. Past a certain size their content waits on disk instead."""

    def __init__(self) -> None:
        self.blocks: dict[str, PriceBlock] = {}
        self._places: dict[str, tuple[int, int]] = {}
        self._size = 0

    def add(self, block: PriceBlock) -> None:
        self._size += len(block.content)
        if self._size > _IN_MEMORY:
            self._places[block.digest] = self._file.seek(0, io.SEEK_END), self._file.write(block.content)
            block = PriceBlock(block.digest, block.days, block.codes)
        self.blocks[block.digest] = block

    def content(self, digest: str) -> bytes | memoryview:
        if digest not in self._places:
            return self.blocks[digest].content
        start, size = self._places[digest]
        self._file.seek(start)
        return self._file.read(size)

    def store(self) -> None:
        """A block that an earlier version of its month left behind is already there."""
        for digest, block in self.blocks.items():
            whole = PriceBlock(digest, block.days, block.codes, self.content(digest))
            PriceBlock.objects.bulk_create([whole], ignore_conflicts=True)

    @cached_property
    def _file(self) -> IO[bytes]:
        file = TemporaryFile()  # noqa: SIM115 (it lives as long as the spool)
        weakref.finalize(self, file.close)
        return file
