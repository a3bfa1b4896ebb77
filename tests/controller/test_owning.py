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
from device.data.storage.flag_files import FlagFile, has_flag
from device.speech.prompts import job_words, scan_words, update_words, wifi_words
from hw.battery import Charge
from tests.support.handheld import Handheld
from tests.support.owner import Owned
from tests.support.pictures import BEANS, picture_of
from tests.support.steps import (
    CHOOSE,
    CONFIRM,
    GO_TO_ALLERGENS,
    GO_TO_UPDATES,
    HOLD_MODE,
    INFO,
    KEEP_SCANNING,
    LEAVE_MENU,
    NEXT,
    NEXT_MODE,
    OPEN_ALLERGENS,
    OPEN_MENU,
    OPEN_REGION,
    OPEN_STICK,
    OPEN_UPDATES,
    PREVIOUS,
    SCAN,
    back_to,
    choose,
    count_presses,
    do,
    on_to,
)
from tests.support.symbols import drawn

UPDATE = [OPEN_UPDATES, CHOOSE]  # It is the first item.
JOIN = [OPEN_UPDATES, choose("Join Wi-Fi")]
CHANGE_WEEKLY = [OPEN_UPDATES, choose("Weekly update")]
DONE = "Update done. I know 7 products."
HOME = "WIFI:T:WPA;S:Home;P:hunter22;;"
# The user's guide gives each count in these words.
TASKS = [
    ("Change the guidance style", [OPEN_MENU, CHOOSE], "Guidance style: vibration"),
    ("Change the speech rate", [OPEN_MENU, choose("Speech rate")], "Speech rate: 210"),
    ("Change the volume", [OPEN_MENU, choose("Volume")], "Volume: 100"),
    ("Hear the battery level", [OPEN_MENU, on_to("Battery")], "Battery level"),
    ("Hear the help", [OPEN_MENU, choose("Help")], "Hold the scanner"),
    ("Power off", [OPEN_MENU, choose("Power off"), CONFIRM], "Switching off"),
    (
        "Turn the advice on turning off",
        [OPEN_MENU, choose("Advice on turning")],
        "Advice on turning: off",
    ),
    ("Hear how old the catalog is", GO_TO_UPDATES, "Updates and Wi-Fi. The catalog"),
    ("Update products", UPDATE, "Updating."),
    ("Start joining Wi-Fi", JOIN, "Point at the square"),
    ("Turn the weekly update on", CHANGE_WEEKLY, "Weekly update: on"),
    ("Hear your allergens", GO_TO_ALLERGENS, "Your allergens"),
    ("Add the first allergen", [OPEN_ALLERGENS, NEXT, CHOOSE], "Added: milk"),
    ("Add the furthest allergen", [OPEN_ALLERGENS, choose("fish")], "Added: fish"),
    ("Choose the next language", [OPEN_REGION, CHOOSE, choose("Deutsch")], "Sprache: Deutsch"),
    (
        "Choose the next country",
        [OPEN_REGION, choose("Country"), NEXT, CHOOSE],
        "Country: United Kingdom",
    ),
    ("Run the set-up again", [OPEN_REGION, choose("Run the set-up again")], "Set-up."),
    ("Save a backup", [OPEN_STICK, CHOOSE], "Saving."),
    ("Save the unknown scans", [OPEN_STICK, choose("unknown scans")], "Saving."),
    ("Save stickers", [OPEN_STICK, choose("stickers")], "Saving."),
]


@pytest.fixture
def scanner(data_dir):
    scanner = Owned(data_dir, [Product("0" + BEANS, "Beans", allergens="milk")], country="IE")
    scanner.handle(Booted())
    return scanner


def wifi_code(text=HOME, **placing):
    return drawn("QRCODE", text, module=5, **placing)


@pytest.mark.parametrize(("task", "steps", "words"), TASKS)
def test_each_task_takes_the_presses_that_the_guide_says(scanner, task, steps, words):
    scanner.handle(SticksChanged(any_is_in=True))
    scanner.report(Surveyed(()))
    presses = count_presses(scanner, steps)
    assert scanner.said[-1].startswith(words)
    guide = (Path(__file__).parents[2] / "docs/using.md").read_text()
    assert int(re.search(rf"{task}: (\d+)", guide)[1]) == presses


@pytest.mark.parametrize("steps", [UPDATE, JOIN, CHANGE_WEEKLY, OPEN_STICK])
def test_on_a_laptop_the_items_say_that_they_cannot_work(data_dir, steps):
    assert do(Handheld(data_dir), steps) == job_words.trouble(Trouble.NOT_INSTALLED)


def test_the_first_releases_menu_goes_round_as_it_did(scanner):
    scanner._scanner.state = replace(scanner.state, has_first_menu=True)
    scanner.do(OPEN_MENU, on_to("Power off"), NEXT)
    # Holding Info chose the item then. It did not move back.
    assert scanner.do(PREVIOUS) == "Guidance style: vibration alone."


def test_the_catalogs_age_is_counted_only_by_a_clock_that_is_trusted(scanner, data_dir):
    Catalog(data_dir).imported.import_records(
        [Product("0" + BEANS, "Beans")], Source.USDA, "export"
    )
    assert scanner.do(GO_TO_UPDATES).endswith("by my clock. I am not sure of today's date.")
    for days, words in (9, "9 days old."), (400, "13 months old."), (-9, "today's date."):
        scanner.today = datetime.date.today() + datetime.timedelta(days)
        assert scanner.do(LEAVE_MENU, GO_TO_UPDATES).endswith(words)


def test_the_country_is_asked_for_first(data_dir):
    scanner = Owned(data_dir)
    assert scanner.do(UPDATE).startswith("Which country?")
    assert scanner.do(NEXT, CHOOSE).startswith("Country: United States. Update products.")
    scanner.do(CHOOSE)
    assert scanner.jobs.started == [Update("US")]


def test_joining_steers_names_the_network_and_waits_for_a_press(scanner, caplog):
    scanner.do(NEXT_MODE, JOIN)
    code = r"WIFI:T:WPA;S:Zoë\\;s;P:hunter22;;"
    scanner.show(wifi_code(code, at=(200, 216)), seconds=1)
    assert scanner.tones
    assert scanner.said[-1] == "Network: Zoë;s. Tap Info to join it, or Scan to leave."
    assert "hunter" not in repr(scanner.state)
    scanner.wait(2)
    assert scanner.jobs.started == []
    assert scanner.do(CONFIRM) == wifi_words.joining()
    [request] = scanner.jobs.started
    assert (request.network.name, request.network.passwords) == ("Zoë;s", ("hunter22",))
    assert scanner.report(Joined("Zoë;s")) == ["Joined Zoë;s. You can now update products."]
    assert scanner.state.mode.name == "shelf"
    assert "hunter" not in f"{scanner.events} {request} {caplog.text}"


def test_the_stripes_on_a_routers_label_do_not_get_in_the_way(scanner):
    label = np.minimum(drawn("CODE128", "SN12345678", module=2), wifi_code(at=(640, 216)))
    scanner.do(JOIN)
    scanner.show(label, seconds=1)
    assert scanner.said[-1].startswith("Network: Home.")


@pytest.mark.parametrize("steps", [LEAVE_MENU, HOLD_MODE, []])
def test_without_the_press_nothing_is_joined(scanner, steps):
    scanner.do(JOIN)
    scanner.show(wifi_code(), seconds=0.3)
    scanner.do(CONFIRM, steps)  # Too soon to be an answer.
    scanner.wait(40)
    scanner.do(INFO)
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
    scanner.do(JOIN)
    scanner.show(wifi_code(text), seconds=0.6)
    assert sum(each.startswith(words) for each in scanner.answers) == 1


def test_the_search_gives_up_and_info_tries_again(scanner):
    scanner.do(JOIN)
    scanner.wait(wifi.GIVE_UP_S + 1)
    assert scanner.said[-1] == f"{wifi_words.no_code()} Join Wi-Fi."
    assert scanner.do(CHOOSE) == wifi_words.point_at_the_code()
    scanner.handle(Faulted(Fault.CAMERA))
    assert scanner.state.mode.name == "product"


@pytest.mark.parametrize("steps", [SCAN, KEEP_SCANNING, [NEXT_MODE, SCAN]])
def test_a_wifi_code_at_any_other_time_does_nothing(scanner, data_dir, steps):
    scanner.do(steps)
    before = len(scanner.answers)
    scanner.show(wifi_code(), seconds=1)
    scanner.wait(45)
    assert scanner.answers[before:] == [scan_words.no_product_code()]
    assert "Home" not in f"{scanner.events} {Catalog(data_dir).own.unknown()}"
    assert not any(event["event"] == "read" for event in scanner.events)
    assert scanner.jobs.started == []


def test_an_update_says_how_long_gives_progress_and_lets_scanning_go_on(scanner, data_dir):
    Catalog(data_dir).own.set_avoided(["milk"])
    assert "may take an hour or two" in scanner.do(UPDATE)
    assert scanner.report(Progress(Phase.DOWNLOADING, 40, 2, 3), seconds=1) == []
    assert scanner.do(INFO) == "Downloading. 40 percent. Part 2 of 3."
    assert has_flag(data_dir, FlagFile.UPDATE_UNFINISHED)
    scanner.do(LEAVE_MENU, SCAN)
    assert scanner.report(Updated(7), seconds=1) == []
    scanner.show(picture_of(BEANS))
    answer = scanner.answers[-1]
    assert answer.startswith("Warning: milk. Beans")
    while scanner.state.is_speaking:
        scanner.wait(0.25)
    scanner.wait(1)
    assert scanner.answers[-1] == answer
    scanner.wait(10)
    assert scanner.answers[-2:] == [answer, DONE]
    assert scanner.do(INFO) == answer
    assert not has_flag(data_dir, FlagFile.UPDATE_UNFINISHED)


def test_news_that_is_cut_off_or_has_no_sound_is_told_later_and_then_no_more(scanner):
    scanner.do(UPDATE, LEAVE_MENU)
    scanner.wait(5)
    assert scanner.report(Updated(7), seconds=0.25) == [DONE]
    scanner.do(SCAN)
    scanner.handle(Faulted(Fault.SOUND))
    scanner.do(SCAN)
    scanner.wait(20)
    assert scanner.said.count(DONE) == 1
    scanner.handle(FaultCleared(Fault.SOUND))
    scanner.wait(60)
    assert scanner.said.count(DONE) == 2


def test_news_does_not_come_between_a_question_and_its_answer(scanner):
    scanner.do(UPDATE, LEAVE_MENU, OPEN_MENU, choose("Power off"))
    assert scanner.report(Updated(7), seconds=10) == []


def test_nobody_is_told_to_pull_out_a_stick_that_is_in_use_again(scanner):
    scanner.handle(SticksChanged(any_is_in=True))
    scanner.report(Surveyed(()))
    scanner.do(OPEN_STICK, CHOOSE)
    scanner.handle(JobReported(SystemJob.STICK, Saved("BLaDE backup 1")))
    scanner.do(choose("stickers"))
    scanner.wait(10)
    assert scanner.jobs.started[-1] == Save(Document.STICKERS)
    assert scanner.said[-1] == "Saved as BLaDE backup 1."


@pytest.mark.parametrize("trouble", Trouble)
def test_every_trouble_has_its_own_sentence(trouble):
    assert [job_words.trouble(each) for each in Trouble].count(job_words.trouble(trouble)) == 1


def test_an_update_can_be_stopped_for_good(scanner, data_dir):
    assert scanner.do(UPDATE, back_to("Stop updating"), CHOOSE) == update_words.stopped()
    assert scanner.jobs.stopped == [SystemJob.UPDATE]
    assert scanner.report(Updated(7)) == []
    assert not has_flag(data_dir, FlagFile.UPDATE_UNFINISHED)
    assert scanner.do(CHOOSE) == update_words.idle()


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
    scanner.do(CHANGE_WEEKLY, LEAVE_MENU)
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
