"""What the normaliser writes. `test_heard_numbers.py` checks what eSpeak makes of it."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from device.data.languages import languages
from device.speech.normaliser.text import normalised
from device.speech.product import codes
from device.speech.text import timing
from device.speech.text.formats import in_groups, shortened
from device.speech.text.language import speaking
from device.speech.text.sentences import sentences_of
from device.speech.text.voices import by_voice, in_voice_of

MARKS = {
    "2,5 ml": "2.5 millilitres",
    "2\u00b45 mg": "2.5 milligrams",
    ".5 ml": "0.5 millilitres",
    "It says: ,33 l": "It says: 0.33 litres",
    "0\u00b75 mg": "0.5 milligrams",
    "1,000,000 IU": "1000000 international units",
    "1.234,5 g": "1234.5 grams",
    "1'000 mg": "1000 milligrams",
    "1 000 mg": "1000 milligrams",
    "2\u202f500 mg": "2500 milligrams",
    "1,250 mg and 0.5 g": "1250 milligrams and 0.5 grams",
    "1.250 mg und 0,5 g": "1250 milligrams und 0.5 grams",
    "1,250 kg und 0,5 g": "1.25 kilograms und 0.5 grams",
    "sugar,5% salt": "sugar, 5 percent salt",
    "ca.5 g": "ca. 5 grams",
    "Fat....5 g": "Fat.... 5 grams",
}
TWO_WAYS = {
    "1.000 mg": "1 point 0 0 0 milligrams",
    "1,250 g": "1 comma 2 5 0 grams",
    "1,250 g, 0.5 g, 0,5 g": "1 comma 2 5 0 grams, 0.5 grams, 0.5 grams",
    "See 4.2: 1,250 g": "See 4.2: 1 comma 2 5 0 grams",
    "2 500 mg tablets": "2 space 5 0 0 milligrams tablets",
    "salt ,5 g": "salt comma 5 grams",
    "Freezer - 18°C": "Freezer dash 18 degrees Celsius",
    "2 -8°C": "2 dash 8 degrees Celsius",
    "2-15 oz cans": "2 dash 15 ounces cans",
    "2/3 times": "2 slash 3 times",
    "11/2 cups": "11 slash 2 cups",
    "every 2/3 h": "every 2 slash 3 hours",
    "0. 5 ml": "0 point 5 millilitres",
    "5 mui": "5 M U I",
    "Aspirin 5 gr, flour 500 gr": "Aspirin 5 gr, flour 500 grams",
    'Vicks "Formula 44", 2\'30"': 'Vicks "Formula 44", 2 minutes 30 seconds',
    "the 'No 5' of the 90's": "the 'No 5' of the 90's",
    "5'10\"": "5 apostrophe 10 double quote",
    "1H30, 1h75, 3m30, A1h30": "1H30, 1h75, 3m30, A1h30",
}
SIDE_BY_SIDE = {
    "1 15-ounce can": "1, 15-ounce can",
    "20 5 mg tablets": "20, 5 milligrams tablets",
    "thirty 5 mg tablets": "thirty, 5 milligrams tablets",
    "2 5 ml spoons": "2, 5 millilitres spoons",
    "2\n500 mg": "2, 500 milligrams",
    "B12 500 µg": "B12, 500 micrograms",
    "Omega-3 500 mg": "Omega-3, 500 milligrams",
    "6-12 1/2 tablet": "6 to 12, one half tablet",
}
SLASHES = {
    "1/2 tsp": "one half teaspoon",
    "1 1/2 tsp. salt": "one and a half teaspoons salt",
    "1-1/2 cups": "one and a half cups",
    "2¾ oz": "2 and 3 quarters ounces",
    "2¹\u2044₂": "2 and a half",
    "⅓ cup": "one third cup",
    "3\u20448": "3 eighths",
    "24/7": "24 slash 7",
    "120/80": "120 slash 80",
    "EXP 3/4": "EXP 3 slash 4",
    "1/2/2027": "1 slash 2 slash 2027",
    "500/125 mg": "500 slash 125 milligrams",
    "5/8 mg": "5 slash 8 milligrams",
    "5 mg/10 mg": "5 milligrams slash 10 milligrams",
    "5 mg/5 ml": "5 milligrams per 5 millilitres",
    "10 mg/kg/day": "10 milligrams per kilogram per day",
    "12g/100g": "12 grams per 100 grams",
    "per 100 g/100 ml": "per 100 grams slash 100 millilitres",
    "1046kJ/250kcal": "1046 kilojoules slash 250 kilocalories",
}
DASHES = {
    "1-2 tablets": "1 to 2 tablets",
    "½\u20131 tsp": "one half to 1 teaspoon",
    "2-2 1/2 hours": "2 to 2 and a half hours",
    "500-1000 mg": "500 to 1000 milligrams",
    "500 mg-1 g": "500 milligrams to 1 gram",
    "6 months-2 years": "6 months to 2 years",
    "2-6 - 1-2 tablets": "2 to 6 dash 1 to 2 tablets",
    "Day 1 - 2 tablets": "Day 1 dash 2 tablets",
    "5-325 mg": "5 dash 325 milligrams",
    "1-0-1": "1 dash 0 dash 1",
    "555-1234": "5 5 5 dash 1 2 3 4",
    "1-877-CENTRUM": "1 dash 8 7 7-CENTRUM",
    "6-<12 yrs": "6 dash less than 12 years",
    "1.-3. Tag": "1 dash 3. Tag",
    "Lot 12-34": "Lot 12 dash 34",
    "2027-03-12": "2027 dash 03 dash 12",
    "2°-8°C": "2 degrees to 8 degrees Celsius",
    "8-oz. pack": "8 ounce pack",
    "-25°C \u2013 -15°C": "minus 25 degrees Celsius to minus 15 degrees Celsius",
    "+2°C - +8°C": "plus 2 degrees Celsius to plus 8 degrees Celsius",
    "0°F/-18ºC": "0 degrees Fahrenheit slash minus 18 degrees Celsius",
    "0°F (\u221218\u2103)": "0 degrees Fahrenheit (minus 18 degrees Celsius)",
    "at - 18 °C": "at minus 18 degrees Celsius",
    "Oven - 180°C": "Oven - 180 degrees Celsius",
}
SIGNS_AND_UNITS = {
    "<12 years, >=40 kg": "less than 12 years, at least 40 kilograms",
    "+/- 5 g": "plus or minus 5 grams",
    "1 ml = 20 drops": "1 millilitre equals 20 drops",
    "1-2x/day": "1 to 2 times per day",
    "6x330ml": "6 times 330 millilitres",
    "24 X 5 G": "24 times 5 grams",
    '"Classic" 9"x13" pan': '"Classic" 9 inches times 13 inches pan',
    "1:10": "1 colon 10",
    "10⁹ CFU": "10 to the power of 9 CFU",
    "10 mIU/mL": "10 milli international units per millilitre",
    "3 MIU": "3 million international units",
    "5 mg. Do not chew": "5 milligrams. Do not chew",
    "in mg/ml": "in milligram per millilitre",
    "FOR IV OR IM USE": "FOR I V OR I M USE",
    "5099871000139": "5 0 9 9, 8 7 1, 0 0 0, 1 3 9",
}
UNCLEAR = {
    "take [?] tablets": "take an unclear number tablets",
    "[?]mg": "an unclear number milligrams",
    "[?]-[?] hours": "an unclear number to an unclear number hours",
    "-[?]°C": "minus an unclear number degrees Celsius",
    "[?]%": "an unclear number percent",
    "[?].5 g": "an unclear number point 5 grams",
    "1 [?] cups": "1, an unclear number cups",
}
ALL = MARKS | TWO_WAYS | SIDE_BY_SIDE | SLASHES | DASHES | SIGNS_AND_UNITS | UNCLEAR


@pytest.mark.parametrize(("written", "said"), ALL.items())
def test_in_english(written, said):
    assert normalised(written) == said


@pytest.mark.parametrize(
    "text",
    [
        *("1 March 2027", "10:30", "I know 3500000 products.", "1st", "12+", "2-in-1", "COVID-19"),
        *("E330,E471", "100 L-theanine", "Ca 80 Mg 26", "Home 5G", "30 X", "IM KÜHLSCHRANK"),
        *("Type IV", "and/or", "Adults - 2 tablets", "R&D <x>[[h@l]]", in_groups("12G4X56L")),
    ],
)
def test_what_is_said_rightly_is_left_alone(text):
    assert normalised(text) == text


@pytest.mark.parametrize("language", languages())
def test_normalising_twice_changes_nothing(language):
    with speaking(language):
        once = [normalised(each) for each in (*ALL, "28.125 lb", "0,005 mg", "12,3456 g")]
        assert [normalised(each) for each in once] == once


def test_an_apostrophe_may_be_a_decimal_mark_or_part_thousands():
    assert normalised("1'5 ml") == "1.5 millilitres"
    assert normalised("0'125 mg") == "0.125 milligrams"
    assert normalised("1'000 mg") == "1000 milligrams"


def test_the_scanners_own_numbers_neither_settle_a_quoted_one_nor_are_settled_by_it():
    with speaking("de"):
        assert normalised("1.250 mg, 2,5 Gramm").startswith("1 Punkt 2 5 0 Milligramm")
        assert normalised("0.5 g, 1,250 Gramm").endswith("1 Komma 2 5 0 Gramm")


def test_a_language_with_no_translation_leaves_its_numbers_to_the_users_voice():
    said = by_voice(normalised(in_voice_of("pl", "Dawka <0.5 mg dziennie")))
    assert said == [("pl", "Dawka"), (None, " less than 0.5 milligrams"), ("pl", " dziennie")]


@settings(deadline=None, derandomize=True, max_examples=400)
@given(
    st.lists(st.sampled_from([*"0129 .,-/x<°½'\n:", "000", "[?]", " mg", "C", "a"]), max_size=14),
    st.sampled_from(languages()),
)
def test_no_unclear_number_and_no_digit_is_lost(parts, language):
    text = "".join(parts)
    with speaking(language):
        said = normalised(text)
        assert said.count(normalised("[?]")) == text.count("[?]")
    assert said.count("9") == text.count("9")


@pytest.mark.parametrize("language", languages())
@pytest.mark.parametrize("amount", ["1½-2½ tsp", "-25°C - -15°C", "<[?] mg", "1.250 mg/5 ml"])
def test_a_long_sentence_is_never_cut_inside_an_amount(language, amount):
    with speaking(language):
        for before in range(14, 34):
            pieces = sentences_of(normalised(f"{'word ' * before}{amount}{' word' * 30}"))
            assert len(pieces) > 1
            assert any(normalised(amount) in piece for piece in pieces), pieces


def test_a_text_of_nothing_but_numbers_is_still_cut():
    pieces = sentences_of(normalised("1-" * 400))
    assert max(map(len, pieces)) < 300
    assert len(re.findall("1", "".join(pieces))) == 400


def test_time_is_estimated_from_what_is_said():
    assert timing.usual_seconds("5 mIU") == timing.usual_seconds("5 milli international units")


def test_the_text_of_a_code_keeps_the_marks_of_its_numbers():
    said = normalised(codes.detail("text:Take 0,5 mg [[at]] -18°C"))
    assert said.endswith("It says: Take 0.5 milligrams at minus 18 degrees Celsius.")


def test_dutch_ranges_are_written_as_they_are_said():
    with speaking("nl"):
        assert normalised("1 à 2 tabletten, 1 t/m 3 jaar") == "1 a 2 tabletten, 1 tot en met 3 jaar"


@pytest.mark.parametrize("number", ["1 000 000", "1 1/2", "2 ½", "10 - 20", "0.125", "5-325"])
def test_a_long_text_is_never_cut_inside_a_number(number):
    for opening in ("Some words before the ", "Onelongwordwithnospaces"):
        text = f"{opening}{number} mg and more"
        for longest in range(len(opening), len(text)):
            kept = shortened(text, longest)
            assert len(kept) <= longest
            assert number in kept or kept == opening.strip()
