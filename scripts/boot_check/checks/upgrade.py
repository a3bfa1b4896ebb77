"""Checks that installing today's source over the first release keeps the user's data."""

import shutil
from pathlib import Path

from boot_check import goods
from boot_check.cards import RELEASE, RELEASES_FILES
from boot_check.checks.scanning import SCAN_S
from boot_check.checks.stopping import expect_it_to_go_off
from boot_check.machine import expect
from boot_check.rig import Rig
from device.data.catalog.lookup import Catalog
from device.data.settings import load_settings
from device.data.shop.shopping import Shopping
from device.speech.prompts import health_words

# The voice, the allergen and the product are all from the release's files.
VOICE, ANSWER = "en-us", f"Warning: mustard. {goods.BEANS_IN_WORDS}"


def keeps_the_users_data(rig: Rig) -> str:
    user = rig.switch_on(rig.flash(rig.cards.upgraded()), small=True, voice=VOICE)
    machine = user.machine
    user.hear_ready()
    status = user.status()
    expect(status["state"] == "idle", "it asks the set-up's questions")
    expect(not status["faults"], f"it has faults: {status['faults']}")
    environments = machine.text("ls -d /opt/blade-*").split()
    expect(len(environments) == 1, f"the old environment is still there: {environments}")
    machine.run("test -d /opt/blade/lib/python3*/site-packages/device/jobs")  # not in that release
    user.press("scan")
    user.hear(ANSWER, SCAN_S)

    before = _belongings(shutil.copytree(RELEASES_FILES, rig.path("release")))
    after = _belongings(rig.data_of(machine))
    for name, had in before.items():
        expect(had and after[name] == had, f"the user's {name} changed to {after[name]}")

    user.since = machine.now
    machine.press_power_button()
    user.hear(health_words.stopping(), within_s=15)
    expect_it_to_go_off(machine)
    return f'over {RELEASE}: "{ANSWER}" Kept: {", ".join(before)}. The power button switched it off'


def _belongings(folder: Path) -> dict[str, object]:
    own, shopping = Catalog(folder).own.belongings(), Shopping(folder)
    return {
        "settings": load_settings(folder),
        "names": own.products,
        "labels": own.labels,
        "stickers": own.stickers,
        "allergens": own.avoided,
        "unknown scans": own.unknown,
        "stores": shopping.stores(),
        "list": shopping.items(),
    }
