"""The first start, and the menu's language, country and allergens."""

import shutil
from pathlib import Path

import pytest

from device.controller.events import Booted, Faulted
from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.data.country_lists import countries_by_letter
from device.data.faults import Fault
from device.data.languages import languages
from device.data.settings import Settings, load_settings
from device.data.storage.flag_files import FlagFile, has_flag
from device.runtime.data_folder import wants_set_up
from device.speech.prompts import health_words, lessons, menu_words, set_up_words
from device.speech.text.language import speaking
from device.speech.text.sentences import sentences_of
from device.speech.text.voices import by_voice
from device.storage_effects import StorageEffectHandler
from tests.support.handheld import Handheld
from tests.support.owner import Owned
from tests.support.pictures import BEANS, picture_of
from tests.support.steps import (
    CHOOSE,
    CONFIRM,
    GO_TO_ALLERGENS,
    INFO,
    LEAVE_MENU,
    NEXT,
    OPEN_ALLERGENS,
    OPEN_MENU,
    OPEN_REGION,
    PREVIOUS,
    SCAN,
    back_to,
    choose,
    do,
    on_to,
)

RELEASE = Path(__file__).parents[1] / "releases/080c7a3"
LESSON = sentences_of(lessons.lesson(Settings()))


def switched_on(folder):
    """As the daemon does it."""
    folder.mkdir(exist_ok=True)
    wanted = wants_set_up(folder, StorageEffectHandler.of(folder))
    scanner = Owned(folder)
    scanner.handle(Booted(not has_flag(folder, FlagFile.LESSON_GIVEN), wants_set_up=wanted))
    return scanner


def is_asked(folder):
    return any("Set-up" in text for text in switched_on(folder).said)


def test_three_taps_accept_every_first_choice_and_the_lesson_follows(data_dir):
    scanner = switched_on(data_dir)
    assert scanner.said[0] == "Ready."
    assert scanner.said[1].endswith("Which language? English: tap Info.")
    assert scanner.do(CHOOSE) == "Language: English. Which country? Info chooses. United Kingdom."
    assert scanner.do(CHOOSE).startswith("Country: United Kingdom. Your allergens: none.")
    assert scanner.do(CHOOSE) == "Set-up is done."
    scanner.wait(70)
    assert scanner.said[5:] == LESSON
    scanner.do(SCAN)
    assert switched_on(data_dir).said == ["Ready."]


@pytest.mark.parametrize(
    ("settings", "has_turns", "has_quotes"),
    [({}, True, True), ({"coaching": False}, False, True), ({"print": "off"}, False, False)],
)
def test_the_lesson_teaches_only_what_will_be_heard(settings, has_turns, has_quotes):
    lesson = lessons.lesson(Settings(**settings))
    assert ("Show left side" in lesson, "It says" in lesson) == (has_turns, has_quotes)


def test_a_belgian_who_avoids_eggs_sets_up_in_french(data_dir):
    scanner = switched_on(data_dir)
    scanner.do(on_to("français"))
    assert by_voice(scanner.ears.texts[-1]) == [("fr", "français : appuyez sur Info.")]
    assert scanner.do(CHOOSE).endswith("France.")
    scanner.do(choose("Belgique"))
    assert scanner.do(choose("œufs")) == "Ajouté : œufs."
    scanner.do(back_to("Vos allergènes"), CONFIRM)
    scanner.wait(8)
    with speaking("fr"):
        assert sentences_of(lessons.lesson(Settings()))[0] in scanner.said
    kept = load_settings(data_dir)
    assert (kept.language, kept.country) == ("fr", "BE")
    assert Catalog(data_dir).own.avoided() == ("eggs",)


def test_scan_skips_it_and_scans_and_the_lesson_waits_for_the_next_start(data_dir):
    scanner = switched_on(data_dir)
    assert scanner.state.name == "idle"
    scanner.do(SCAN)
    scanner.show(picture_of(BEANS))
    assert scanner.answers[-1].startswith("Unknown product")
    again = switched_on(data_dir)
    again.wait(2)
    assert again.said == ["Ready.", LESSON[0]]


def test_holding_mode_opens_the_usual_menu(data_dir):
    assert switched_on(data_dir).do(OPEN_MENU, CHOOSE) == "Guidance style: vibration alone."


def test_an_empty_room_uses_nothing_up(data_dir):
    scanner = switched_on(data_dir)
    scanner.wait(220)
    assert [voice for voice, _ in by_voice(scanner.ears.texts[2]) if voice] == [*languages()[1:]]
    assert scanner.said[3:] == LESSON
    scanner.do(SCAN)  # by someone who has just come in
    assert not has_flag(data_dir, FlagFile.LESSON_GIVEN)
    assert is_asked(data_dir)


def test_a_press_with_no_sound_uses_nothing_up(data_dir):
    scanner = switched_on(data_dir)
    scanner.handle(Faulted(Fault.SOUND))
    scanner.do(SCAN)
    assert is_asked(data_dir)


def test_a_power_cut_half_way_keeps_the_answers_and_asks_again(data_dir):
    switched_on(data_dir).do(choose("Deutsch"))
    assert switched_on(data_dir).said[1].endswith("Deutsch: Info drücken.")


@pytest.mark.parametrize(
    "files", [["settings.toml"], ["catalog.sqlite3"], ["imported.sqlite3"], ["lesson-given"]]
)
def test_an_upgraded_scanner_is_never_asked(data_dir, files):
    data_dir.mkdir()
    for name in files:
        if (RELEASE / name).exists():
            shutil.copy(RELEASE / name, data_dir)
        else:
            (data_dir / name).touch()
    assert not is_asked(data_dir)
    Catalog(data_dir).own.set_avoided(["milk"])  # which upgrades the file
    assert not is_asked(data_dir)


def test_a_builders_wiring_and_catalog_do_not_pass_for_an_upgrade(data_dir):
    Catalog(data_dir).imported.import_records(
        [Product("0" + BEANS, "Beans")], Source.USDA, "export"
    )
    (data_dir / "settings.toml").write_text('speaker = "USB"\n[pins]\nscan = 5\n')
    assert is_asked(data_dir)


def test_it_can_be_run_again_and_keeps_what_is_only_confirmed(data_dir):
    data_dir.mkdir()
    (data_dir / "settings.toml").write_text('country = "Japan"\nvoice = "en-us"\n')
    scanner = Owned(data_dir)
    assert scanner.do(OPEN_REGION, choose("Run the set-up again"), CHOOSE).endswith("Japan.")
    assert scanner.do(CHOOSE, CHOOSE) == "Set-up is done."
    assert scanner.state.settings.voice == load_settings(data_dir).voice == "en-us"


@pytest.mark.parametrize("language", languages())
def test_every_country_is_within_forty_presses(language):
    import pycountry

    by_letter = countries_by_letter(language)
    offered = [code for codes in by_letter.values() for code in codes]
    assert set(offered) >= {country.alpha_2 for country in pycountry.countries}
    assert len(offered) == len(set(offered))
    # Either way round each page, with a tap of Info on each of the three.
    assert 1 + len(by_letter) // 2 + (max(map(len, by_letter.values())) + 1) // 2 + 3 <= 40


def test_an_unlikely_country_is_found_by_its_letter(data_dir):
    scanner = Owned(data_dir)
    assert scanner.do(OPEN_REGION, choose("Country"), PREVIOUS) == "Another country."
    assert scanner.do(CHOOSE, on_to("J, as in")) == "J, as in Jamaica."
    assert (
        scanner.do(CHOOSE, back_to("Back"), CHOOSE)
        == "Its first letter? Hold Info to go backwards. J, as in Jamaica."
    )
    assert scanner.do(CHOOSE, choose("Japan")) == "Country: Japan."
    assert load_settings(data_dir).local_date_order == "YMD"


def test_a_choice_that_cannot_be_saved_says_so(data_dir):
    scanner = switched_on(data_dir)
    (data_dir / "settings.toml").write_text("version = 2")
    assert scanner.do(CHOOSE).startswith(menu_words.not_saved())


def test_an_added_allergen_warns_at_once_and_the_old_answer_is_dropped(data_dir):
    scanner = Owned(data_dir, [Product("0" + BEANS, "Beans", allergens="milk")])
    scanner.do(SCAN)
    scanner.show(picture_of(BEANS))
    assert scanner.do(OPEN_ALLERGENS, NEXT) == "milk: Info adds it."
    assert scanner.do(CHOOSE) == "Added: milk."
    assert "Beans" not in scanner.do(LEAVE_MENU, INFO)
    scanner.do(SCAN)
    scanner.show(picture_of(BEANS))
    assert scanner.answers[-1].startswith("Warning: milk. Beans")


def test_words_set_from_the_command_line_are_heard_removed_and_put_back(data_dir):
    Catalog(data_dir).own.set_avoided(["lait", "almonds", "kiwi"])
    scanner = Owned(data_dir)
    assert scanner.do(GO_TO_ALLERGENS) == "Your allergens: milk, almonds and kiwi."
    assert scanner.do(CHOOSE, choose("milk")) == "Stop warning of milk? Tap Info again."
    assert scanner.do(NEXT, PREVIOUS, CHOOSE) == "Stop warning of milk? Tap Info again."
    assert scanner.do(CONFIRM) == "Removed: milk."
    assert scanner.do(on_to("tree nuts")).endswith(
        "You are warned of it anyway, as you listed almonds."
    )
    assert scanner.do(back_to("kiwi: on your list"), CHOOSE, CONFIRM) == "Removed: kiwi."
    assert Catalog(data_dir).own.avoided() == ("almonds",)
    assert scanner.do(CHOOSE) == "Added: kiwi."


def test_an_allergen_is_not_confirmed_unless_it_is_saved(data_dir):
    scanner = Handheld(data_dir)
    do(scanner, OPEN_ALLERGENS, on_to("milk"))
    (data_dir / "catalog.sqlite3").write_bytes(b"garbage" * 999)
    assert do(scanner, CHOOSE) == health_words.failed(Fault.STORAGE)
    scanner.wait(6)
    assert do(scanner, LEAVE_MENU, GO_TO_ALLERGENS) == set_up_words.allergens_unreadable()
