"""Generated amounts in all six voices, judged by eSpeak's own phonemes.

Each is compared with plain words and whole numbers, which the tests put together by themselves.
"""

import random
import re

import pytest

from device.controller import machine
from device.controller.effects import QueueSpeech, RequestSpeech
from device.controller.speech import scheduler
from device.data.settings import Settings
from device.output.synthesis import phonemes
from device.speech.text.formats import in_groups
from device.speech.text.language import speaking as in_language
from device.speech.text.voices import in_voice_of
from hw.voice import Voice

LANGUAGES = ("en", "fr", "de", "es", "it", "nl")
WORDS = {
    "decimal": "point|virgule|Komma|coma|virgola|komma",
    ".": "point|point|Punkt|punto|punto|punt",
    ",": "comma|virgule|Komma|coma|virgola|komma",
    " ": "space|espace|Leerzeichen|espacio|spazio|spatie",
    "/": "slash|barre|Schrägstrich|barra|barra|schuine streep",
    "to": "to|à|bis|a|a|tot",
    "per": "per|par|pro|por|per|per",
    "minus": "minus|moins|minus|menos|meno|min",
    "<": "less than|moins de|weniger als|menos de|meno di|minder dan",
    ">": "more than|plus de|mehr als|más de|più di|meer dan",
    "≤": "at most|au maximum|höchstens|como máximo|al massimo|hoogstens",
    "≥": "at least|au minimum|mindestens|como mínimo|almeno|minstens",
    "~": "about|environ|etwa|aproximadamente|circa|ongeveer",
    "±": "plus or minus|plus ou moins|plus minus|más o menos|più o meno|plus of min",
    "½": "one half|un demi|ein halb|medio|mezzo|een half",
    "and ½": "and a half|et demi|einhalb|y medio|e mezzo|en een half",
    "¼": "one quarter|un quart|ein Viertel|un cuarto|un quarto|een kwart",
    "⅔": "2 thirds|2 tiers|2 Drittel|2 tercios|2 terzi|2 derde",
    "mg": "milligrams|milligrammes|Milligramm|miligramos|milligrammi|milligram",
    "µg": "micrograms|microgrammes|Mikrogramm|microgramos|microgrammi|microgram",
    "ml": "millilitres|millilitres|Milliliter|mililitros|millilitri|milliliter",
    "°C": "degrees Celsius|degrés Celsius|Grad Celsius|grados Celsius|gradi Celsius|graden Celsius",
    "h": "hours|heures|Stunden|horas|ore|uur",
    "1 h": "1 hour|1 heure|1 Stunde|1 hora|1 ora|1 uur",
    "min": "minutes|minutes|Minuten|minutos|minuti|minuten",
    "s": "seconds|secondes|Sekunden|segundos|secondi|seconden",
    "'": "apostrophe|apostrophe|Apostroph|apóstrofo|apostrofo|apostrof",
    '"': "double quote|guillemet|Anführungszeichen|comillas|virgolette|aanhalingsteken",
    "[?]": "an unclear number|un nombre incertain|eine unklare Zahl|un número dudoso|"
    "un numero incerto|een onduidelijk getal",
}
DIGIT_BY_DIGIT = ("en", "de", "nl")  # The others say the decimals of 0,25 as twenty-five.


def heard(text, language, **settings):
    """The phonemes of what the controller has the voice say."""
    chosen = Settings(language=language, **settings)
    with in_language(language):
        _, effects = scheduler.arrange(
            machine.first_state(chosen), [RequestSpeech(text)], by_user=True
        )
    (said,) = [each.text for each in effects if isinstance(each, QueueSpeech)]
    return phonemes(Voice(chosen.voice_name), said)


def sounds(phoneme_text):
    """Without stress or gaps, and with one form of the sounds that change between words."""
    return re.sub(r"_[:!|]*|[',; ]", "", phoneme_text).translate(str.maketrans("BDQ", "bdg"))


def words_in(language):
    return {key: each.split("|")[LANGUAGES.index(language)] for key, each in WORDS.items()}


def cases(language, seed):
    """Pairs of what is written and what must be heard."""
    word = words_in(language)
    pick = random.Random(seed)
    for _ in range(40):
        low, unit = pick.randint(2, 99), pick.choice(["mg", "µg", "ml"])
        high, group, mark = low + pick.randint(1, low), pick.randint(100, 999), pick.choice(".,")
        written, said = pick.choice(["", " "]) + unit, word[unit]
        part = pick.choice(["5", "25", "75", "05", str(pick.randint(11, 99))])
        decimals = " ".join(part) if language in DIGIT_BY_DIGIT or part == "05" else part
        yield f"{low}{mark}{part}{written}", f"{low} {word['decimal']} {decimals} {said}"
        yield f"{mark}{part}", f"0 {word['decimal']} {decimals}"
        small = pick.choice(["125", "005", "050", "0125"])
        decimals = small if small == "125" and language not in DIGIT_BY_DIGIT else " ".join(small)
        yield f"0{mark}{small}", f"0 {word['decimal']} {decimals}"
        low_digits, group_digits = " ".join(str(low)), " ".join(str(group))
        for either in ".,"[low % 2], " ":
            characters = f"{low_digits} {word[either]} {group_digits} {said}"
            yield f"{low}{either}{group}{written}", characters
        other = "," if mark == "." else "."
        settled = f"{low}{group} {said}; 2 {word['decimal']} 5 {said}"
        yield f"{low}{mark}{group}{written}; 2{other}5{written}", settled
        yield f"{low} 000{written}", f"{low}000 {said}"
        yield f"{low} {high % 90 + 2}{written}", f"{low}, {high % 90 + 2} {said}"
        dash = pick.choice(["-", "\u2013", " - ", " \u2013 ", "\u2011", "\u2014"])
        yield f"{low}{dash}{high}{written}", f"{low} {word['to']} {high} {said}"
        minus, degrees = pick.choice("-\u2212\u2013\u2010"), pick.choice(["°C", " °C", "ºC", "℃"])
        yield f"{minus}{low}{degrees}", f"{word['minus']} {low} {word['°C']}"
        sign = pick.choice("<>≤≥~±")
        yield f"{sign}{low}{written}", f"{word[sign]} {low} {said}"
        yield f"{group}/{low}{written}", f"{group} {word['/']} {low} {said}"
        yield f"{group} mg/{low} ml", f"{group} {word['mg']} {word['per']} {low} {word['ml']}"
        half = pick.choice(["½", " ½", " 1/2", " 1\u20442"])
        yield f"{low}{half}{written}", f"{low} {word['and ½']} {said}"
        glyph, typed = pick.choice([("½", "1/2"), ("¼", "1/4"), ("⅔", "2/3")])
        yield pick.choice([glyph, typed]), word[glyph]
        yield f"[?]{written}", f"{word['[?]']} {said}"


@pytest.mark.parametrize("language", LANGUAGES)
def test_generated_amounts_are_heard_rightly(language):
    voice = Voice(language)
    wrong = [
        (written, said)
        for written, said in cases(language, seed=1)
        if sounds(heard(written, language)) != sounds(voice.phonemes(said))
    ]
    assert wrong == []


COOKING_TIMES = {
    ("1h30", "1h30min", "1 h 30 min", "1h 30m", "1h30'", "01h30", "1h30 minutes"): "{1 h} 30 {min}",
    ("2h05", "2 h 5 mn"): "2 {h} 5 {min}",
    ("2h00",): "2 {h}",
    ("2'30\"", "2\u203230\u2033", "2\u201930\u201d", "2'30''", "2' 30\""): "2 {min} 30 {s}",
    ("3m 30s", "3m30s", "3 min 30 s", "3min30", "3mn30", "3 min. 30 sec"): "3 {min} 30 {s}",
    ("1h45-2h15",): "{1 h} 45 {min} {to} 2 {h} 15 {min}",
    ("45 min - 1h30",): "45 {min} {to} {1 h} 30 {min}",
    ("2'30\"-3'00\"",): "2 {min} 30 {s} {to} 3 {min}",
    ("1h30 180°C",): "{1 h} 30 {min} 180 {°C}",
    # These are ambiguous, so no unit is added.
    ("8 h 20 mg",): "8 {h} 20 {mg}",
    ("2'30",): "2 {'} 30",
    ("5'",): "5 {'}",
    ("5'10\"",): "5 {'} 10 {\"}",
    ("2'75\"",): "2 {'} 75 {\"}",
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_cooking_time_has_its_units_or_else_its_characters(language):
    for forms, said in COOKING_TIMES.items():
        expected = sounds(Voice(language).phonemes(said.format_map(words_in(language))))
        for written in forms:
            assert sounds(heard(written, language)) == expected, written


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_stretch_in_another_voice_has_that_voices_words(language):
    user = LANGUAGES[LANGUAGES.index(language) - 1]
    for written, _ in list(cases(language, seed=2))[:64]:
        with in_language(user):
            marked = in_voice_of(language, written)
        assert heard(marked, user) == heard(written, language), written


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_two_amounts_sound_alike(language):
    numbers = [
        *map(str, range(130)),
        *(f"{a}{mark}{b}" for a in (1, 2, 20) for b in ("5", "05", "005", "50") for mark in ".-/"),
        *("1 15", "20 5", "2 500", "2500", "1.500", "1500", "½", "1½", "¼", "¾", "-5", "<5", ">5"),
    ]
    heard_as = {}
    for number in numbers:
        assert heard_as.setdefault(sounds(heard(f"{number} mg", language)), number) == number


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_scanners_own_digits_and_dates_are_heard_as_before(language):
    for text in (in_groups("5000157024671"), in_groups("20123451"), "23. März 2027", "1 mars 2027"):
        assert heard(text, language) == Voice(language).phonemes(text)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("letters", ["IV", "IM", "XL"])
def test_an_abbreviation_is_no_roman_numeral(language, letters):
    each_alone = "".join(Voice(language).phonemes(f"{letter}.") for letter in letters)
    assert len(heard(letters, language).split()) == 2
    assert sounds(heard(letters, language))[-2:] == sounds(each_alone)[-2:]


def test_a_chosen_voice_gets_its_own_decimal_mark():
    assert heard("0.125 mg", "en", voice="de+f3") == heard("0,125 mg", "de")


def test_text_stays_text():
    """As phonemes this would be "hello", and as SSML the tag would be silent."""
    assert "h@l'oU" not in heard("[[h@l'oU]] 5 mg", "en")
    assert "br'eIk" in heard('<break time="5s"/> 5 mg', "en")
