"""Checks the system jobs that run outside the scanner's unit: the update, and the USB stick."""

from boot_check import disks, goods, publisher
from boot_check.machine import expect
from boot_check.rig import Rig
from device.data.catalog.lookup import Catalog
from device.data.jobs import Content, Document, Find, Imported, Surveyed, Updated
from device.speech.prompts import stick_words, update_words
from image_maker.tools import run

JOB_S = 45.0
PUBLISHED = 200
SHEET, JAM, JAMS_NAME = "pantry", "9521111000037", "Plum jam"


def updates_from_a_server(rig: Rig) -> str:
    user = rig.scanner()
    products = goods.made_up(series=1, count=PUBLISHED)
    publisher.publish(user.machine, products)
    publisher.start_an_update(user)
    user.hear(words := update_words.outcome(Updated(PUBLISHED + 1)), JOB_S)
    user.leave_the_menu()
    catalog = Catalog(rig.data_of(user.machine))
    expect(catalog.imported.records(products[-1].gtin), "the server's last product is missing")
    return f'"{words}"'


def announces_a_stick(rig: Rig) -> str:
    """Checks that a stick is announced, imported from and saved to, through the unit's sandbox."""
    user = rig.scanner()
    files, stick = rig.path("stick"), rig.path("stick.img")
    files.mkdir()
    (files / f"{SHEET}.csv").write_text(f"barcode,name\n{JAM},{JAMS_NAME}\n")
    disks.write_stick(files, stick)
    sheet = Find(Content.SHEET, SHEET, volume="", path=b"")

    user.since = user.machine.now
    user.machine.plug_in(stick)
    user.hear(words := stick_words.holds(Surveyed((sheet,))), JOB_S)
    user.hear(stick_words.offer(sheet))
    user.press("info")
    user.hear(stick_words.imported(Imported(Content.SHEET, count=1)), JOB_S)
    names = [each.name for each in Catalog(rig.data_of(user.machine)).own.belongings().products]
    expect(names == [JAMS_NAME], f"the sheet was not imported: it has {names}")

    user.step_to(stick_words.save_item(Document.BACKUP))
    user.press("info")
    user.hear(stick_words.can_be_pulled_out(), JOB_S)
    user.machine.pull_out()
    listing = run("mdir", "-i", f"{stick}@@{disks.FIRST_PARTITION_AT}", "-/", "-b", "::")
    expect(b".zip" in listing, f"the stick has no backup: {listing!r}")
    if not user.machine.wait_for(lambda: user.status()["state"] == "idle", within_s=10):
        user.leave_the_menu()
    return f'"{words}" The sheet was imported, and a backup written'
