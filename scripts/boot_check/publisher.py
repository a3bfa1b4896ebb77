"""A server on the guest's own loopback, in place of Open Food Facts."""

import gzip
from collections.abc import Iterable
from pathlib import PurePosixPath

from boot_check import goods
from boot_check.machine import Machine, expect
from boot_check.user import User
from device.data.catalog.product import Product
from device.sources import download_addresses
from device.speech.prompts import update_words

FOLDER = "/run/check/published"
_IS_LISTENING = "grep -c '0100007F:1F40 00000000:0000 0A' /proc/net/tcp || true"  # 127.0.0.1:8000


def publish(machine: Machine, products: Iterable[Product]) -> None:
    (address,) = download_addresses()["food"]
    file = f"{FOLDER}/{PurePosixPath(address).name}"
    machine.run(f"mkdir -p {FOLDER} && cat >{file}", given=gzip.compress(goods.export(products)))
    machine.run("systemctl start check-server")
    expect(machine.wait_for(lambda: machine.text(_IS_LISTENING) == "1", 10), "no server started")


def start_an_update(user: User) -> None:
    user.open_the_menu_at(update_words.group(), backwards=True)
    user.press("info")
    user.hear(update_words.item())
    user.press("info")
