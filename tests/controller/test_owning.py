"""The menu's tasks, Wi-Fi, updates, and how a job's news is told."""

import datetime
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from device.controller.events import (
    Booted,
    Charged,
    FaultCleared,
    Faulted,
    JobReported,
    SticksChanged,
)
from device.controller.jobs import update, wifi
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.data.faults import Fault
from device.data.jobs import (
    Document,
    Failed,
    Join,
    Joined,
    Phase,
    Progress,
    Save,
    Saved,
    Skipped,
    Surveyed,
    SystemJob,
    Trouble,
    Update,
    Updated,
)
from device.data.storage.flag_files import FlagFile, has_mark
from device.speech.prompts import job_words, scan_words, update_words, wifi_words
from hw.battery import Charge
from tests.support.handheld import Handheld
from tests.support.owner import Owned, press_keys
from tests.support.pictures import BEANS, picture_of
from tests.support.symbols import drawn

UPDATE, JOIN = "M I i i", "M I i m i"
DONE = "Update done. I know 7 products."
HOME = "WIFI:T:WPA;S:Home;P:hunter22;;"
# The user's guide gives each count in these words.
TASKS = [
    ("Change the guidance style", "M i", "Guidance style: vibration"),
    ("Change the speech rate", "M m i", "Speech rate: 210"),
    ("Change the volume", "M mm i", "Volume: 100"),
    ("Hear the battery level", "M mmm", "Battery level"),
    ("Hear the help", "M mmmm i", "Hold the scanner"),
    ("Power off", "M mmmmm ii", "Switching off"),
    ("Turn the advice on turning off", "M mmmmmm i", "Advice on turning: off"),
    ("Hear how old the catalog is", "M I", "Updates and Wi-Fi. The catalog"),
    ("Update products", UPDATE, "Updating."),
    ("Start joining Wi-Fi", JOIN, "Point at the square"),
    ("Turn the weekly update on", "M I i mm i", "Weekly update: on"),
    ("Hear your allergens", "M III", "Your allergens"),
    ("Add the first allergen", "M III i m i", "Added: milk"),
    ("Add the furthest allergen", "M III i mmmmmmm i", "Added: fish"),
    ("Choose the next language", "M IIII i i m i", "Sprache: Deutsch"),
    ("Choose the next country", "M IIII i m i m i", "Country: United Kingdom"),
    ("Run the set-up again", "M IIII i mm i", "Set-up."),
    ("Save a backup", "M II i i", "Saving."),
    ("Save the unknown scans", "M II i m i", "Saving."),
    ("Save stickers", "M II i mm i", "Saving."),
]


@pytest.fixture
def scanner(data_dir):
    scanner = Owned(data_dir, [Product("0" + BEANS, "Beans", allergens="milk")], country="IE")
    scanner.handle(Booted())
    return scanner


def wifi_code(text=HOME, **placing):
    return drawn("QRCODE", text, module=5, **placing)


@pytest.mark.parametrize(("task", "keys", "words"), TASKS)
def test_each_task_takes_the_presses_that_the_guide_says(scanner, task, keys, words):
    scanner.handle(SticksChanged(any_is_in=True))
    scanner.report(Surveyed(()))
    assert scanner.keys(keys).startswith(words)
    guide = (Path(__file__).parents[2] / "docs/using.md").read_text()
    assert int(re.search(rf"{task}: (\d+)", guide)[1]) == len(keys.replace(" ", ""))


@pytest.mark.parametrize("keys", [UPDATE, JOIN, "M I i mm i", "M II i"])
def test_on_a_laptop_the_items_say_that_they_cannot_work(data_dir, keys):
    assert press_keys(Handheld(data_dir), keys) == job_words.trouble(Trouble.NOT_INSTALLED)


def test_the_first_releases_menu_goes_round_as_it_did(scanner):
    scanner._scanner.state = replace(scanner.state, has_first_menu=True)
    assert scanner.keys("M mmmmmm I") == "Guidance style: vibration alone."


def test_the_catalogs_age_is_counted_only_by_a_clock_that_is_trusted(scanner, data_dir):
    Catalog(data_dir).imported.absorb([Product("0" + BEANS, "Beans")], Source.USDA, "export")
    assert scanner.keys("M I").endswith("by my clock. I am not sure of today's date.")
    for days, words in (9, "9 days old."), (400, "13 months old."), (-9, "today's date."):
        scanner.today = datetime.date.today() + datetime.timedelta(days)
        assert scanner.keys("s M I").endswith(words)


def test_the_country_is_asked_for_first(data_dir):
    scanner = Owned(data_dir)
    assert scanner.keys(UPDATE).startswith("Which country?")
    assert scanner.keys("m i").startswith("Country: United States. Update products.")
    scanner.keys("i")
    assert scanner.jobs.started == [Update("US")]


def test_joining_steers_names_the_network_and_waits_for_a_press(scanner, caplog):
    scanner.keys(f"m {JOIN}")
    code = r"WIFI:T:WPA;S:Zoë\\;s;P:hunter22;;"
    scanner.show(wifi_code(code, at=(200, 216)), seconds=1)
    assert scanner.tones
    assert scanner.said[-1] == "Network: Zoë;s. Tap Info to join it, or Scan to leave."
    assert "hunter" not in repr(scanner.state)
    scanner.wait(2)
    assert scanner.jobs.started == []
    assert scanner.keys("i") == wifi_words.joining()
    [request] = scanner.jobs.started
    assert (request.network.name, request.network.passwords) == ("Zoë;s", ("hunter22",))
    assert scanner.report(Joined("Zoë;s")) == ["Joined Zoë;s. You can now update products."]
    assert scanner.state.mode.name == "shelf"
    assert "hunter" not in f"{scanner.events} {request} {caplog.text}"


def test_the_stripes_on_a_routers_label_do_not_get_in_the_way(scanner):
    label = np.minimum(drawn("CODE128", "SN12345678", module=2), wifi_code(at=(640, 216)))
    scanner.keys(JOIN)
    scanner.show(label, seconds=1)
    assert scanner.said[-1].startswith("Network: Home.")


@pytest.mark.parametrize("keys", ["s", "M", ""])
def test_without_the_press_nothing_is_joined(scanner, keys):
    scanner.keys(JOIN)
    scanner.show(wifi_code(), seconds=0.3)
    scanner.keys(f"i {keys}")  # Too soon to be an answer.
    scanner.wait(40)
    scanner.keys("i")
    assert not any(isinstance(request, Join) for request in scanner.jobs.started)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("https://example.com/", wifi_words.another_code()),
        ("WIFI:T:WPA;S:Home;;", wifi_words.faulty_code()),
        ("WIFI:T:WPA2-EAP;S:Work;P:hunter22;;", job_words.trouble(Trouble.ENTERPRISE)),
    ],
)
def test_a_code_that_cannot_be_joined_is_refused_in_words(scanner, text, words):
    scanner.keys(JOIN)
    scanner.show(wifi_code(text), seconds=0.6)
    assert sum(each.startswith(words) for each in scanner.answers) == 1


def test_the_search_gives_up_and_info_tries_again(scanner):
    scanner.keys(JOIN)
    scanner.wait(wifi.GIVE_UP_S + 1)
    assert scanner.said[-1] == f"{wifi_words.no_code()} Join Wi-Fi."
    assert scanner.keys("i") == wifi_words.point_at_the_code()
    scanner.handle(Faulted(Fault.CAMERA))
    assert scanner.state.mode.name == "product"


@pytest.mark.parametrize("keys", ["s", "S", "m s"])
def test_a_wifi_code_at_any_other_time_does_nothing(scanner, data_dir, keys):
    scanner.keys(keys)
    before = len(scanner.answers)
    scanner.show(wifi_code(), seconds=1)
    scanner.wait(45)
    assert scanner.answers[before:] == [scan_words.no_product_code()]
    assert "Home" not in f"{scanner.events} {Catalog(data_dir).own.unknown()}"
    assert not any(event["event"] == "read" for event in scanner.events)
    assert scanner.jobs.started == []


def test_an_update_says_how_long_gives_progress_and_lets_scanning_go_on(scanner, data_dir):
    Catalog(data_dir).own.set_avoided(["milk"])
    assert "may take an hour or two" in scanner.keys(UPDATE)
    assert scanner.report(Progress(Phase.DOWNLOADING, 40, 2, 3), seconds=1) == []
    assert scanner.keys("i") == "Downloading. 40 percent. Part 2 of 3."
    assert has_mark(data_dir, FlagFile.UPDATE_UNFINISHED)
    scanner.keys("s s")
    assert scanner.report(Updated(7), seconds=1) == []
    scanner.show(picture_of(BEANS))
    answer = scanner.answers[-1]
    assert answer.startswith("Warning: milk. Beans")
    scanner.wait(scanner.state.quiet_at - scanner.state.now + 1)
    assert scanner.answers[-1] == answer
    scanner.wait(10)
    assert scanner.answers[-2:] == [answer, DONE]
    assert scanner.keys("i") == answer
    assert not has_mark(data_dir, FlagFile.UPDATE_UNFINISHED)


def test_news_that_is_cut_off_or_has_no_sound_is_told_later_and_then_no_more(scanner):
    scanner.keys(f"{UPDATE} s")
    scanner.wait(5)
    assert scanner.report(Updated(7), seconds=0.25) == [DONE]
    scanner.keys("s")
    scanner.handle(Faulted(Fault.SOUND))
    scanner.keys("s")
    scanner.wait(20)
    assert scanner.said.count(DONE) == 1
    scanner.handle(FaultCleared(Fault.SOUND))
    scanner.wait(60)
    assert scanner.said.count(DONE) == 2


def test_news_does_not_come_between_a_question_and_its_answer(scanner):
    scanner.keys(f"{UPDATE} s M mmmmm i")
    assert scanner.report(Updated(7), seconds=10) == []


def test_nobody_is_told_to_pull_out_a_stick_that_is_in_use_again(scanner):
    scanner.handle(SticksChanged(any_is_in=True))
    scanner.report(Surveyed(()))
    scanner.keys("M II i i")
    scanner.handle(JobReported(SystemJob.STICK, Saved("BLaDE backup 1")))
    scanner.keys("mm i")
    scanner.wait(10)
    assert scanner.jobs.started[-1] == Save(Document.STICKERS)
    assert scanner.said[-1] == "Saved as BLaDE backup 1."


@pytest.mark.parametrize("trouble", Trouble)
def test_every_trouble_has_its_own_sentence(trouble):
    assert [job_words.trouble(each) for each in Trouble].count(job_words.trouble(trouble)) == 1


def test_an_update_can_be_stopped_for_good(scanner, data_dir):
    assert scanner.keys(f"{UPDATE} II i") == update_words.stopped()
    assert scanner.jobs.stopped == [SystemJob.UPDATE]
    assert scanner.report(Updated(7)) == []
    assert not has_mark(data_dir, FlagFile.UPDATE_UNFINISHED)
    assert scanner.keys("i") == update_words.idle()


def test_after_a_power_cut_or_a_lost_network_it_carries_on_by_itself(data_dir):
    scanner = Owned(data_dir, country="IE")
    scanner.handle(Booted(update_is_unfinished=True))
    scanner.wait(update.FIRST_CHECK_S + 1)
    assert scanner.report(Failed(Trouble.CUT_OFF)) == [job_words.trouble(Trouble.CUT_OFF)]
    scanner.wait(update.CHECK_EVERY_S)
    assert scanner.report(Failed(Trouble.NO_NETWORK)) == []
    scanner.wait(update.CHECK_EVERY_S)
    assert scanner.report(Updated(7)) == [DONE]
    assert scanner.jobs.started == [Update("IE", unasked=True)] * 3


def test_the_weekly_update_needs_the_setting_and_enough_charge(scanner):
    scanner.wait(update.FIRST_CHECK_S + 1)
    scanner.keys("M I i mm i s")
    scanner.handle(Charged(Charge(49, charging=False)))
    scanner.wait(update.CHECK_EVERY_S)
    assert scanner.jobs.started == []
    scanner.handle(Charged(Charge(49, charging=True)))
    scanner.wait(update.CHECK_EVERY_S)
    assert scanner.report(Skipped()) == []
    scanner.wait(update.CHECK_EVERY_S)
    assert scanner.jobs.started == [Update("IE", unasked=True, only_if_stale=True)] * 2
    scanner.handle(Charged(Charge(19, charging=False)))
    scanner.wait(1)
    assert scanner.jobs.stopped == [SystemJob.UPDATE]
