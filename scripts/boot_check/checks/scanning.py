"""Checks that print, a barcode and the battery gauge each lead to the right speech."""

from boot_check import goods
from boot_check.rig import Rig
from device.speech.prompts import health_words, menu_words, print_words
from hw.battery import Charge

SCAN_S = 35.0  # A scan gives up after 40.
CHARGE, LOW_CHARGE = 57, 14  # in percent; check-gauge.service sets the first


def quotes_the_print(rig: Rig) -> str:
    user = rig.scanner()
    user.show("front")
    user.press("scan")
    user.hear(words := print_words.quoted(goods.HEADLINE), SCAN_S)
    user.press("scan")
    user.show("barcode")
    return f'"{words}"'


def names_the_product(rig: Rig) -> str:
    """Checks a scan. The name can only have come from make-image's --catalog."""
    user = rig.scanner()
    user.press("scan")
    user.hear(goods.BEANS_IN_WORDS, SCAN_S)
    return f'"{goods.BEANS_IN_WORDS}"'


def reads_the_gauge(rig: Rig) -> str:
    user = rig.scanner()
    user.open_the_menu_at(level := menu_words.battery(Charge(CHARGE, charging=False)))
    user.leave_the_menu()
    user.machine.run(f"i2cset -y 1 0x36 0x04 {LOW_CHARGE}")
    user.hear(warning := health_words.battery_low(LOW_CHARGE), within_s=25)
    user.machine.run(f"i2cset -y 1 0x36 0x04 {CHARGE}")
    return f'"{level}", and when the register changed, "{warning}"'
