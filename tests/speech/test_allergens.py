import pytest

from device.data.catalog.product import Entry, Product
from device.speech.product import allergens
from device.speech.product.answers import answer

CHECKED = "None of yours listed."
MISSING = "No ingredients recorded, so allergens may be missed."
FOREIGN = "Ingredients in a language I do not know, so allergens may be missed."


def record(name="Snack", **fields):
    return [Product("0" * 14, name, **fields)]


def told(avoided="", **fields):
    (product,) = record(**fields)
    return answer(Entry(product.gtin, product, avoided=tuple(avoided.split())), "0" * 13)


@pytest.mark.parametrize(
    ("avoided", "fields", "warning"),
    [
        ("milk", {"allergens": "en:milk"}, "milk"),
        ("dairy", {"allergens": "de:Wheyproteinkonzentrat"}, "milk"),
        ("milk", {"ingredients": "SUGAR, COCOA BUTTER, WHEY"}, "milk"),
        ("milk", {"ingredients": "Zucker, _Vollmilch_pulver"}, "milk"),
        ("eggs soya", {"ingredients": "Œufs frais, l&eacute;cithine de _soja_"}, "eggs and soy"),
        ("peanuts", {"name": "Peanut butter"}, "peanuts"),
        ("nuts", {"ingredients": "peanuts, almonds"}, "peanuts and tree nuts"),
        ("wheat", {"ingredients": "wheat flour"}, "wheat"),
        ("wheat", {"allergens": "en:gluten"}, "gluten"),
        ("wheat", {"ingredients": "rye. May contain wheat."}, "gluten"),
        ("gluten", {"ingredients": "gluten-free oats"}, "gluten"),
        ("milk", {"name": "Cheese crackers", "ingredients": "wheat flour, salt"}, "milk"),
        ("milk gluten", {"name": "Bread & butter pudding"}, "milk and gluten"),
        ("coeliac", {"name": "Seeded bread"}, "gluten"),
        ("shellfish", {"ingredients": "oyster sauce"}, "molluscs"),
        ("strawberries", {"ingredients": "strawberry puree"}, "strawberries"),
        ("kiwi", {"ingredients": "kiivi", "ingredient_tags": "en:kiwi,en:fruit"}, "kiwi"),
        ("sesame", {"traces": "en:sesame-seeds"}, "may contain sesame"),
        ("milk egg", {"ingredients": "Milk. May contain egg, milk."}, "milk; may contain eggs"),
        ("milk", {"ingredients": "牛乳", "ingredient_tags": "en:milk,en:dairy"}, "milk"),
        ("gluten", {"ingredients": "パン", "ingredient_tags": "en:bread"}, "gluten"),
        ("milk", {"allergens": "en:may contain nuts,en:milk"}, "milk"),
        ("milk", {"allergens": "no:melk"}, "milk"),
        ("milk", {"allergens": "sq:Qumësht"}, "an allergen that I do not know, qumësht"),
        ("milk", {"ingredients": "ujë, _djathë_"}, "an allergen that I do not know, djathë"),
        ("milk", {"traces": "ja:乳"}, "may contain an allergen that I do not know, 乳"),
    ],
)
def test_the_warning_comes_first(avoided, fields, warning):
    assert told(avoided, **fields).text.startswith(f"Warning: {warning}. ")


@pytest.mark.parametrize(
    ("avoided", "fields"),
    [
        ("milk", {"ingredients": "coconut milk, shea butter, cream of tartar, laitue"}),
        ("milk", {"ingredients": "cocoa, sugar, rice", "name": "Milk-free buttons"}),
        ("milk", {"ingredients": "sugar", "allergens": "fr:Kiwi,en:none,N/A"}),
        ("nuts", {"ingredients": "nutmeg, coconut, butternut squash, nutritional yeast"}),
        ("eggs", {"ingredients": "eggplant, veggies"}),
        ("gluten", {"ingredients": "buckwheat, maltodextrin", "allergens": "en:gluten free"}),
        ("gluten", {"ingredients": "tomatoes, salt", "name": "Tomatoes for pizza"}),
        ("fish", {"ingredients": "dates, cocoa", "name": "Bar"}),
        ("pea", {"ingredients": "peaches"}),
    ],
)
def test_no_warning_is_never_an_all_clear(avoided, fields):
    answer = told(avoided, **fields)
    assert not answer.text.startswith("Warning")
    assert CHECKED in answer.text
    assert "may be incomplete." in answer.details[0]


@pytest.mark.parametrize(
    ("avoided", "tags"),
    [
        ("gluten", "en:rice-flour,en:flour,en:cereal-flour,en:rice"),
        ("almonds", "en:peanut,en:nut"),
        ("molluscs", "en:shrimp,en:shellfish,en:crustacean"),
        ("milk", "en:cocoa-butter,en:cocoa"),
    ],
)
def test_a_tags_vague_parent_does_not_warn(avoided, tags):
    assert allergens.warning(record(ingredients="米", ingredient_tags=tags), [avoided]) == ""


@pytest.mark.parametrize(
    ("fields", "caveat"),
    [
        ({}, MISSING),
        ({"ingredients": "n/a"}, MISSING),
        ({"allergens": "en:soybeans"}, MISSING),
        ({"ingredients": "vatten, socker, salt"}, FOREIGN),
        ({"ingredients": "água, açúcar, sal", "ingredients_language": "en"}, FOREIGN),
        ({"ingredients": "salt", "ingredients_language": "sv"}, FOREIGN),
        ({"ingredients": "eau, sucre, sel"}, CHECKED),
    ],
)
def test_the_caveat_says_what_could_not_be_checked(fields, caveat):
    assert allergens.caveat(record(**fields)) == caveat
    assert (caveat in allergens.summary(record(**fields))) == (caveat != CHECKED)


@pytest.mark.parametrize(
    ("avoided", "fields", "caveat"),
    [
        (["milk"], {"allergens": "milk"}, ""),
        (["milk"], {"traces": "milk"}, MISSING),
        (["milk", "eggs"], {"allergens": "milk"}, MISSING),
        (["milk", "eggs"], {"ingredients": "milk, sugar"}, ""),
        (["kiwi"], {"ingredients": "water, sugar"}, CHECKED),
        (["pork"], {"ingredients": "porc, sel"}, "Ingredients in French, so pork may be missed."),
    ],
)
def test_the_caveat_suits_the_users_list(avoided, fields, caveat):
    assert allergens.caveat(record(**fields), avoided) == caveat


def test_the_details_add_what_the_tags_leave_out():
    answer = told(allergens="en:milk,fr:Kiwi", ingredients="wheat, milk", traces="en:nuts,en:milk")
    assert answer.text == "Snack."
    assert answer.details[0] == (
        "Allergens listed: milk and kiwi. The ingredients also mention gluten. "
        "May contain tree nuts. The record may be incomplete."
    )


def test_the_details_explain_a_warning_that_came_from_the_name():
    assert "The name suggests peanuts." in allergens.summary(record("Peanut bar"))


def test_the_details_have_the_full_caveat_unless_there_was_a_warning():
    milk = record(ingredients="milk")
    assert allergens.summary(milk, ["eggs"]).endswith(allergens.full_caveat())
    assert allergens.full_caveat() not in allergens.summary(milk, ["milk"])


def test_print_gives_warnings_and_nothing_else():
    text = "INGREDIENTS: OATS, SUGAR\nMAY CONTAIN NUTS"
    warning = allergens.warning_in_text(text, ["celiac", "almond"])
    assert warning == "Warning: gluten; may contain tree nuts."
    assert allergens.warning_in_text(text, ["milk"]) == ""


def test_a_records_own_words_are_quoted_briefly():
    tags = ",".join(f"xx:{letter * 500}" for letter in "qwzjk")
    assert 100 < len(allergens.warning(record(allergens=tags), ["milk"])) < 200


def test_a_part_of_the_catalog_that_failed_is_not_silence():
    entry = Entry("0" * 14, Product("0" * 14, "Snack"), faults=("damaged",))
    assert "warnings may be missing" in answer(entry, "0" * 13).text
