"""A queue that `multiprocessing.connection.wait` can wait on, and that never blocks a sender."""

import socket
from collections import deque
from contextlib import suppress
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Inbox(Generic[Item]):
    def __init__(self) -> None:
        self._items: deque[Item] = deque()
        self.wakeup, self._button = socket.socketpair()  # `wakeup` is readable while items wait.
        for end in (self.wakeup, self._button):
            end.setblocking(False)

    def post(self, item: Item) -> None:
        self._items.append(item)
        with suppress(BlockingIOError):  # The socket is full, so it is readable already.
            self._button.send(b"!")

    def take(self) -> list[Item]:
        with suppress(BlockingIOError):
            self.wakeup.recv(4096)
        return [self._items.popleft() for _ in range(len(self._items))]
