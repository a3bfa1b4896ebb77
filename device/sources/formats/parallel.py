"""Parse on a second core, while this process unpacks the next lines and stores the last ones."""

import ctypes
import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from multiprocessing.connection import Connection
from typing import Any

from device.data.catalog.product import Product
from device.errors import BladeError
from device.sources.common.screening import Row, screened
from device.sources.common.tally import Tally
from device.sources.formats.lines import MAX_LINE_MB

BLOCK_BYTES = 2**20
SERIAL_BLOCKS = 4  # parsed in this process: a small file is done before another could start

Parser = Callable[[Iterable[tuple[int, bytes]], Tally], Iterator[Row]]  # of numbered lines
_Block = tuple[int, Iterable[bytes]]
_Shared = ctypes.Array[ctypes.c_ubyte]
_Parsed = tuple[list[tuple[Any, ...]], Tally]


def products_of(
    lines: Iterator[bytes], first: int, parse: Parser, countries: frozenset[str], tally: Tally
) -> Iterator[Product]:
    """Yields the products in `lines`, numbered from `first`. `parse` must be picklable."""
    for rows, counts in _parsed(_blocks(lines, first), parse, countries):
        tally.add(counts)
        yield from map(Product._make, rows)


def _parsed(
    blocks: Iterator[_Block], parse: Parser, countries: frozenset[str]
) -> Iterator[_Parsed]:
    for _, block in zip(range(SERIAL_BLOCKS), blocks, strict=False):
        yield _work(block, parse, countries)
    if (following := next(blocks, None)) is None:
        return
    context = multiprocessing.get_context("spawn")  # A fork would hold on to the import's lock.
    connection, far_end = context.Pipe()
    shared = context.RawArray(ctypes.c_ubyte, BLOCK_BYTES + MAX_LINE_MB * 2**20)
    context.Process(target=_serve, args=(far_end, shared, parse, countries), daemon=True).start()
    far_end.close()
    try:
        with connection:
            _send(following, connection, shared)
            for block in blocks:
                parsed = connection.recv()
                _send(block, connection, shared)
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


def _send(block: _Block, connection: Connection, shared: _Shared) -> None:
    """Sends a block by shared memory: a pipe would take longer than the parsing."""
    memory, edges = memoryview(shared).cast("B"), [0]
    for line in block[1]:
        edges.append(edges[-1] + len(line))
        memory[edges[-2] : edges[-1]] = line
    connection.send((block[0], edges))


def _receive(connection: Connection, shared: _Shared) -> _Block:
    """Copies a block out line by line: one large buffer would page-fault on every block."""
    memory, (first, edges) = memoryview(shared), connection.recv()
    return first, (memory[start:end].tobytes() for start, end in pairwise(edges))


def _serve(
    connection: Connection, shared: _Shared, parse: Parser, countries: frozenset[str]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Control-C is the parent's to handle.
    with suppress(EOFError, OSError):  # The parent has finished, or gone.
        while True:
            connection.send(_work(_receive(connection, shared), parse, countries))
