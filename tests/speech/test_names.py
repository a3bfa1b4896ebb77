import gettext

import pytest
from hypothesis import given
from hypothesis import strategies as st

from device.data.catalog.product import Entry, Product, Source
from device.speech.product.answers import answer
from device.speech.product.names import spoken_name, title
from device.speech.product.sizes import spoken_size
from device.speech.text import language
from device.speech.text.language import speaking
from device.speech.text.voices import by_voice


@pytest.mark.parametrize(
    ("brand", "name", "size", "said"),
    [
        ("ACME", "SWEET RELISH", "", "Acme, Sweet relish"),
        ("Acme's", "Acmes, herbal tea", "", "Acmes, herbal tea"),
        ("Acme  Inc.", "Acme, Acme tea", "", "Acme tea"),
        ("Acme & Sons", "Acme, truffles", "", "Acme, truffles"),
        ("Green Acme", "Green beans, cut", "", "Green Acme, Green beans, cut"),
        ("Pea", "Peanuts", "", "Pea, Peanuts"),
        ("", ", MAPLE CASHEW BUTTER, MAPLE", "", "Maple cashew butter"),
        ("", "Sugar free gum, sugar", "", "Sugar free gum, sugar"),
        ("MT. ACME", "BBQ SAUCE WITH VITAMIN B12", "", "Mount Acme, BBQ sauce with vitamin B12"),
        ("Acme®", "Broth, 48 OZ. Carton", "48 oz", "Acme, Broth, 48 ounces Carton"),
        ("", "JalapeÃ±o &amp;amp; &quot;lime&quot;", "", 'Jalapeño & "lime"'),
        ("", "CRÈME BRÛLÉE", "", "Crème brûlée"),
        ("", "Aspirin 75mg", "28 ct", "Aspirin 75 milligrams, 28 count"),
        ("", "R&D <x>[[h@l]]", "", "R&D <x>[[h@l]]"),
        ("Acme", "", "1 l", "Acme, name not recorded, 1 litre"),
        ("森永", "ミルク", "", "森永, ミルク"),
        ("Qrs Acquisition Corporation", "Shake", "", "Shake"),
        ("Qrs Holdings Ltd", "", "", "Qrs Holdings, name not recorded"),
        ("Acme Gmbh & Co. Kg", "Gums", "", "Acme, Gums"),
        ("Acme (Schweiz) Ag", "Bar", "", "Acme, Bar"),
        ("Acme Enterprise Co.  Ltd.", "Cube", "", "Acme, Cube"),
        ("Acme International", "Cube", "", "Acme International, Cube"),
        ("The Acme Co.", "Wipes", "", "The Acme Company, Wipes"),
        ("Acme & Co", "Tea", "", "Acme & Co, Tea"),
        ("Acme Spa", "Soap", "", "Acme Spa, Soap"),
        ("Acme Candy Co.", "Acme Candy Co., Mints", "", "Acme Candy, Mints"),
        ("Bakeries Inc.", "Old Joe's, Rye bread", "", "Old Joe's, Rye bread"),
        ("Acme Inc.", "Cheese, cheddar", "", "Acme, Cheese, cheddar"),
        ("Joe Orchards", "Joe's, Cider", "", "Joe's, Cider"),
        ("Peanut Butter & Co", "Peanut butter cups", "", "Peanut Butter & Co, Peanut butter cups"),
        ("Acme Candy Novelties", "Acme Candy Company", "", "Acme Candy Company"),
        ("Acme Int.", "Macaroons`", "", "Acme, Macaroons"),
        ("www.acme.de", "Whey", "", "acme, Whey"),
        ("Sans marque", "Pain", "", "Pain"),
        ("Acme!", "Tea * mint \U0001f33f", "", "Acme, Tea, mint"),
        ("Mt.Acme", "Mt acme sweet 'n' hot dills", "", "Mount acme sweet and hot dills"),
        (
            "DR. ACME",
            "BNLS CHKN W/RICE W/O SALT",
            "",
            "Doctor Acme, Boneless chicken with rice without salt",
        ),
        ("Elm St. Bakery", "St. Louis ribs", "", "Elm St. Bakery, Saint Louis ribs"),
        ("", "Lemon & lime soda, lemon and lime", "", "Lemon & lime soda"),
        ("", "Sugar free gum, sugar free", "", "Sugar free gum"),
        ("", "Yaourt sans fraise, fraise", "", "Yaourt sans fraise, fraise"),
        ("", "Whey 500 Gramm", "500g", "Whey 500 Gramm"),
        ("", "Cola 330 ml", "6 x 330 ml", "Cola 330 millilitres, 6 times 330 millilitres"),
        ("", "Oil H87", "", "Oil H87"),
        ("Acme", "Loading…", "", "Acme, name not recorded"),
        ("Acme", "9521234500018", "", "Acme, name not recorded"),
        ("Acme", "1664", "", "Acme, 1664"),
    ],
)
def test_as_a_person_would_say_it(brand, name, size, said):
    assert title(Product("", name, brand, size, source=Source.USDA)) == said


@pytest.mark.parametrize(
    ("size", "said"),
    [
        ("2,5 kg", "2.5 kilograms"),
        ("1,500 kg", "1.5 kilograms"),
        ("1,500 g", "1500 grams"),
        ("6x330ml", "6 times 330 millilitres"),
        ("16 oz/1 lbs/454 g", "16 ounces"),
        ("1/2 GAL", "one half gallon"),
        ("1 1/2 lb", "one and a half pounds"),
        (",33 l", "0.33 litres"),
        ("NET WT .5 OZ", "0.5 ounces"),
        ("1 000 g", "1000 grams"),
        ("1.125 g", "1 point 1 2 5 grams"),
        ("250 mg/5 ml", "250 milligrams per 5 millilitres"),
        ("2 x 0,75L", "2 times 0.75 litres"),
        ("12 FL OZ (355 mL)", "12 fluid ounces"),
        ("1 LB 2 OZ", "1 pound 2 ounces"),
        ("1.0 GLL", "1 gallon"),
        ("500 g e", "500 grams"),
        ("6 large eggs", "6 large eggs"),
        ("1", ""),
        ("5 H87", "5 pieces"),
        ("1 C62", "1 piece"),
        ("24 1N", "24 count"),
        ("2 QTL", "2 quarts"),
        ("1 DZN", "1 dozen"),
        ("500 MGM", "500 milligrams"),
        ("3 E27", ""),
        ("NET WT 8 OZ 227 g", "8 ounces"),
        ("170.09699999999998 g", "170.1 grams"),
        ("1.2.3 g", "1 point 2 point 3 grams"),
        ("1 Serving(s) (14 G)", ""),
    ],
)
def test_sizes(size, said):
    assert spoken_size(size) == said


@pytest.mark.parametrize(
    ("name", "source", "said"),
    [
        ("Mints", Source.OPEN_FACTS_CSV, "Mints"),
        ("Saffron", Source.OPEN_FACTS_CSV, "Saffron, 0.49 grams"),
        ("Mints", Source.OWN, "Mints, 0.49 grams"),
    ],
)
def test_one_sweet_is_not_the_size_of_the_pack(name, source, said):
    assert title(Product("", name, size="0.49 g", source=source)) == said


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"size": ",33 l"}, "Cider, 0.33 litres"),
        ({"size": "1/2 L"}, "Cider, one half litre"),
        ({"name": ",5 l Cider"}, "0.5 litres Cider"),
        ({"name": "DROPS 10 mUI"}, "Drops 10 milli international units"),
        ({"ingredients": "Ingredients: <2% salt"}, "Ingredients: less than 2 percent salt."),
        ({"ingredients": "_yeast_* 2*5 g"}, "Ingredients: yeast 2 times 5 grams."),
    ],
)
def test_tidying_a_record_keeps_the_marks_of_its_numbers(fields, said):
    record = Product("0" * 14, "Cider", source=Source.USDA)._replace(**fields)
    told = answer(Entry("0" * 14, records=(record,)), "0" * 13)
    assert said in (title(record), *told.details)


def test_own_words_are_left_as_typed():
    own = Product("", "Mt. tea w/ mint, mint!", "Gran Holdings Ltd")
    assert title(own) == "Gran Holdings Ltd, Mt. tea w/ mint, mint!"


@pytest.mark.parametrize("source", [Source.OWN, Source.USDA])
@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("<b>Baked beans</b>&nbsp;", "Baked beans"),
        ('&lt;span class="x"&gt;B&lt;/span&gt;aked<br/>beans<!-- old -->', "Baked beans"),
        ("Mince <5% fat, >20% lean", "Mince less than 5 percent fat, more than 20 percent lean"),
        ("<Organic> milk <a lot>", "<Organic> milk <a lot>"),
        ("<p>&nbsp;</p>", "name not recorded"),
    ],
)
def test_markup_is_not_spoken(source, name, said):
    product = Product("", name, source=source)
    assert title(product) == said
    assert Entry("", records=(product,)).named == (said != "name not recorded")


@pytest.fixture
def untranslated(monkeypatch):
    """Units come from Babel, so these tests need no translation file."""
    monkeypatch.setattr(language, "_translations", lambda code: gettext.NullTranslations())


@pytest.mark.parametrize(
    ("code", "size", "said"),
    [
        ("en", "1.5 l", "1.5 litres"),
        ("fr", "1.5 l", "1,5 litre"),
        ("fr", "400 g", "400 grammes"),
        ("de", "2,5 kg", "2,5 Kilogramm"),
        ("de", "1.000 g", "1000 Gramm"),
        ("es", "0.125 mg", "0,125 miligramos"),
        ("it", "1 l", "1 litro"),
        ("nl", "33 cl", "33 centiliter"),
    ],
)
def test_sizes_in_each_language(untranslated, code, size, said):
    with speaking(code):
        assert spoken_size(size) == said


MILK = Product("", "Milk 1l", "Acme", "2 kg", source=Source.USDA, name_language="en")


@pytest.mark.parametrize(
    ("code", "stretches"),
    [
        ("en", [(None, "Acme, Milk 1 litre, 2 kilograms")]),
        ("fr", [(None, "Acme, Lait, 2 kilogrammes")]),
        ("de", [(None, "Acme, "), ("en", "Milk 1 litre"), (None, ", 2 Kilogramm")]),
    ],
)
def test_the_name_is_in_the_language_spoken_or_in_its_own_voice(untranslated, code, stretches):
    with speaking(code):
        assert by_voice(title(MILK._replace(other_names="fr:Lait\nit:Latte"))) == stretches


@pytest.mark.parametrize(("code", "said"), [("fr", "Brie 200 grammes"), ("pl", "Brie 200g")])
def test_units_in_a_foreign_name_are_never_english(untranslated, code, said):
    product = Product("", "Brie 200g", source=Source.USDA, name_language=code)
    assert by_voice(title(product)) == [(code, said)]


def test_the_best_record_is_spoken(untranslated):
    nameless = Product("", "", "Acme", source=Source.USDA)
    newest = nameless._replace(name="Drink")
    french = nameless._replace(name="Milk", other_names="fr:Lait")
    with speaking("fr"):
        assert spoken_name([Product("", "Mine"), newest, french]) == "Mine"
        assert spoken_name([nameless, newest, french]) == "Acme, Lait"
    assert spoken_name([nameless, newest, french]) == "Acme, Drink"
    assert spoken_name([newest, MILK], with_size=False) == "Acme, Milk 1 litre"
    assert spoken_name([nameless]) == "Acme, name not recorded"
    assert spoken_name([]) is None


@given(st.lists(st.text() | st.text("12,. /xgL&;#(-"), min_size=8, max_size=8))
def test_any_text_gives_an_answer_without_control_characters(texts):
    record = Product("0" * 14, *texts[:7], source=Source.USDA)
    told = answer(Entry("0" * 14, records=(record,), avoided=("milk", texts[7] + "a")), "0" * 13)
    assert told.text
    assert min("".join([told.text, *told.details])) >= " "
