import pytest
from hypothesis import given
from hypothesis import strategies as st

from bench.speech import heard_seconds
from device.data.catalog.product import VoiceLabel
from device.speech.text import timing
from device.speech.text.sentences import LONGEST_S, sentences_of
from device.speech.text.utterances import fill
from device.speech.text.voices import by_voice, in_voice_of, unmarked
from hw.voice import Voice

NAMES = [
    "Молоко отборное",
    "明治おいしい牛乳",
    "농심 신라면",
    "Γάλα φρέσκο",
    "حليب كامل",
    "นมสด",
    "ወተት",
]


@pytest.mark.parametrize("voice", ["en", "de", "it"])
@pytest.mark.parametrize("name", [*NAMES, "Żółć łąka", "Sữa tươi", "E471 777777 ½ 🍎"])
def test_a_name_in_any_script_does_not_outlast_the_controllers_guess(voice, name):
    assert heard_seconds(Voice(voice), f"{name}, 1 g") < timing.longest_seconds(f"{name}, 1 g", 175)


@given(st.text("ab C.,;!1\n", max_size=600), st.sampled_from(["", "fr"]))
def test_cutting_a_text_loses_nothing(text, language):
    pieces = sentences_of(in_voice_of(language, text))
    assert "".join(unmarked("".join(pieces)).split()) == "".join(text.split())


def test_a_long_list_is_cut_at_commas_and_keeps_its_voice():
    pieces = sentences_of("Ingredients: " + in_voice_of("fr", "farine de blé, " * 40 + "sel."))
    assert len(pieces) > 3
    assert all(timing.usual_seconds(piece) <= LONGEST_S for piece in pieces)
    assert {voice for piece in pieces[1:] for voice, words in by_voice(piece) if words.strip()} == {
        "fr"
    }


def test_a_voice_label_takes_a_names_place_in_a_sentence():
    label = VoiceLabel("0" * 14, b"sound")
    assert fill("Next: {name}. Go.", name=label) == ("Next:", label, "Go.")
    assert fill("Next: {name}.", name="{Acme} Inc.") == ("Next: {Acme} Inc.",)
