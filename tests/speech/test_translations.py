"""Every sentence is in every language, whole."""

import ast
import string
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from bench.speech import direction_seconds, estimate_ratios, turn_seconds
from device.controller.coaching.instructing import SHORT_WORDS
from device.data.languages import ENGLISH, TRANSLATIONS, languages
from device.speech.prompts.directions import Direction, word_for
from device.speech.text import timing
from device.speech.text.language import speaking

DEVICE = Path(__file__).parents[2] / "device"
TRANSLATED = [language for language in languages() if language != ENGLISH]
LONGEST_DIRECTION_S = 0.7


@pytest.fixture(scope="module")
def sentences():
    """The note of each, by its context and its English."""
    found = extract_from_dir(DEVICE, comment_tags=["Translators:"])
    notes = {}
    for _, _, message, comments, context in found:
        notes.setdefault((context, message), []).extend(comments)
    return notes


def catalog_of(language):
    with (TRANSLATIONS / f"{language}.po").open("rb") as file:
        return read_po(file, abort_invalid=True)


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}


def test_there_are_six_languages_at_least():
    assert {"en", "fr", "de", "es", "it", "nl"} <= set(languages())


def test_every_sentence_has_a_note_for_its_translator(sentences):
    assert len(sentences) > 200
    assert [message for message, notes in sentences.items() if not notes] == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_no_sentence_is_untranslated_or_left_over(sentences, language):
    """Run scripts/translations, and fill in what is empty."""
    done = set()
    for message in catalog_of(language):
        forms = message.string if message.pluralizable else [message.string]
        if message.id and all(forms) and not message.fuzzy:
            done.add((message.context, message.id))
    assert done == set(sentences)


@pytest.mark.parametrize("language", TRANSLATED)
def test_no_placeholder_is_lost_or_made_up(language):
    for message in catalog_of(language):
        if message.pluralizable:
            wanted = placeholders(message.id[1])
            singular, *plurals = message.string
            assert placeholders(singular) | {"count"} == wanted | {"count"}, message.id
            assert all(placeholders(plural) == wanted for plural in plurals), message.id
        elif message.id:
            assert placeholders(message.string) == placeholders(message.id), message.id


def test_no_words_are_said_that_gettext_has_not_seen():
    for path in (DEVICE / "controller").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Say", "Direct"):
                texts = [each.value for each in ast.walk(node) if isinstance(each, ast.Constant)]
                assert not any(isinstance(text, str) and text for text in texts), (
                    path,
                    node.lineno,
                )


@pytest.mark.parametrize("language", languages())
def test_the_directions_are_short_enough_to_steer_by(language):
    seconds = direction_seconds(language)
    assert max(seconds.values()) < LONGEST_DIRECTION_S, seconds


@pytest.mark.parametrize("language", languages())
def test_no_sentence_of_the_help_outlasts_the_controllers_guess(language):
    assert max(estimate_ratios(language)) < timing.MARGIN


@pytest.mark.parametrize("language", languages())
def test_a_turn_is_short_is_not_cut_off_and_opens_unlike_any_direction(language):
    with speaking(language):
        openings = {word_for(direction).split()[0] for direction in Direction}
    for phrase, seconds in turn_seconds(language).items():
        assert seconds < min(1.3, SHORT_WORDS * timing.usual_seconds(phrase)), phrase
        assert phrase.split()[0].lower() not in openings
