"""Parse on a second core, while this process unpacks the next lines and stores the last ones."""

import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from device.catalog.exports.screening import Row, screened
from device.catalog.exports.tally import Tally
from device.catalog.product import Product
from device.errors import BladeError

BLOCK_BYTES = 2**20
BLOCKS_ALONE = 4  # A small file is done before a process could start.

Parser = Callable[[Iterable[tuple[int, bytes]], Tally], Iterator[Row]]  # of numbered lines
_Block = tuple[int, list[bytes]]
_Parsed = tuple[list[tuple[Any, ...]], Tally]


def products_of(
    lines: Iterator[bytes], first: int, parse: Parser, countries: frozenset[str], tally: Tally
) -> Iterator[Product]:
    """`first` is the first line's number. `parse` must be picklable."""
    for rows, counts in _parsed(_blocks(lines, first), parse, countries):
        tally.add(counts)
        yield from map(Product._make, rows)


def _parsed(
    blocks: Iterator[_Block], parse: Parser, countries: frozenset[str]
) -> Iterator[_Parsed]:
    for _, block in zip(range(BLOCKS_ALONE), blocks, strict=False):
        yield _work(block, parse, countries)
    if (following := next(blocks, None)) is None:
        return
    context = multiprocessing.get_context("spawn")  # A fork would hold on to the import's lock.
    connection, far_end = context.Pipe()
    context.Process(target=_serve, args=(far_end, parse, countries), daemon=True).start()
    far_end.close()
    try:
        with connection:
            connection.send(following)
            for block in blocks:
                parsed = connection.recv()
                connection.send(block)
                yield parsed
            yield connection.recv()
    except (EOFError, ConnectionError) as error:
        raise BladeError("the import's second process died; the catalog is unchanged") from error


def _blocks(lines: Iterator[bytes], first: int) -> Iterator[_Block]:
    block, size = [], 0
    for line in lines:
        block.append(line)
        if (size := size + len(line) + 100) >= BLOCK_BYTES:  # Even an empty line takes memory.
            yield first, block
            first, block, size = first + len(block), [], 0
    yield first, block


def _work(block: _Block, parse: Parser, countries: frozenset[str]) -> _Parsed:
    tally = Tally()
    products = screened(parse(enumerate(block[1], block[0]), tally), countries, tally)
    return list(map(tuple, products)), tally  # Plain tuples are far quicker to send.


def _serve(connection: Connection, parse: Parser, countries: frozenset[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Control-C is the parent's to handle.
    with suppress(EOFError, OSError):  # The parent has finished, or gone.
        while True:
            connection.send(_work(connection.recv(), parse, countries))
