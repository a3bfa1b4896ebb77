"""A strength is never dropped, rounded or joined to the wrong substance."""

import re

import pytest

from device.data.catalog.lookup import Catalog
from device.data.catalog.product import Product, Source
from device.data.languages import languages
from device.speech.product.answers import answer
from device.speech.text.language import speaking
from device.speech.text.voices import by_voice
from tests.support.commands import assert_refused, blade_here
from tests.support.exports import save_zip
from tests.support.registers import (
    CIP,
    NDC,
    bdpm_files,
    checked,
    drug,
    imported,
    ndc_files,
    save_folder,
    shown,
    upc_of,
)

UPC = upc_of(NDC)
DEMOL = "Demol, demozine 500 milligrams, tablet, 100 tablets."
FRENCH_DEMOL = "Démol 0.5 milligrams, comprimé, 30 comprimés."


@pytest.fixture
def american(tmp_path):
    def say(*drugs, code=UPC):
        imported(save_folder(tmp_path / "ndc", ndc_files(*drugs)))
        return shown(code)

    return say


@pytest.fixture
def french(tmp_path):
    def say(**fields):
        imported(save_folder(tmp_path / "bdpm", bdpm_files(**fields)))
        return shown(CIP)

    return say


@pytest.mark.parametrize(
    ("substances", "strengths", "units", "said"),
    [
        ("A", ".5", "mg/1", "a 0.5 milligrams"),
        ("A", ".00125", "g/1", "a 0.00125 grams"),
        ("A", "1.250", "g/1", "a 1 point 2 5 0 grams"),
        ("A", "160", "mg/5mL", "a 160 milligrams per 5 millilitres"),
        ("A", "1", "ug/.25mL", "a 1 microgram per 0.25 millilitres"),
        ("A", "5000", "[USP'U]/mL", "a 5000 USP units per millilitre"),
        ("A", "25", "ug/h", "a 25 micrograms per hour"),
        ("A", "10", "m[iU]/mL", "a 10 milli international units per millilitre"),
        ("A", "10", "mU/1", "a 10 milli units"),
        ("A", "2", "%", "a 2 percent"),
        ("A", "30", "[hp_C]/mL", "a 30 C"),
        ("A", "100", "[BAU]/mL", "a 100 BAU per millilitre"),
        ("B12", "5", "meq/1", "b12, 5 milliequivalents"),
        ("DEMOL", "5", "mg/1", "5 milligrams"),
        ("A; B", "70; 5600", "mg/1; [iU]/1", "a 70 milligrams; b 5600 international units"),
        ("A; B; C", "70; 5", "mg/1; mg/1", "strength not given"),
        ("A; B", "70; 5", "mg/1", "strength not given"),
        ("A; B", "; 5", "mg/1; mg/1", "strength not given"),
        ("A", "70; 5", "mg/1; mg/1", "strength not given"),
        ("A", "0,5", "mg/1", "strength not given"),
        ("A", "5", "mg/301", "strength not given"),
        ("", "", "", "strength not given"),
    ],
)
def test_american_strengths(american, substances, strengths, units, said):
    listed = drug("Demol", substances, strengths, units)
    assert american(listed) == f"Demol, {said}, tablet, 100 tablets."


def test_a_long_list_of_strengths_is_whole_under_info(american):
    names, amounts = [f"S{letter}" for letter in "ABCDEFGH"], list("12345678")
    listed = drug("Demol", "; ".join(names), "; ".join(amounts), "; ".join(["[iU]/1"] * 8))
    assert "8 strengths, under Info" in american(listed)
    assert "sg 7 international units; sh 8 international units." in shown(UPC, "--details")


@pytest.mark.parametrize(
    ("pack", "said"),
    [
        ("1 VIAL in 1 CARTON (99999-123-01)  > .5 mL in 1 VIAL", ", 0.5 millilitres"),
        ("3 POUCH in 1 BOX / 10 TABLET, COATED in 1 POUCH", ", 3 pouches of 10 tablets"),
        ("2 BOX in 1 CASE > 1 TUBE in 1 BOX > 15 g in 1 TUBE", ", 2 boxes of 15 grams"),
        ("200 AEROSOL, METERED in 1 INHALER", ", 200 count"),
        ("1 KIT in 1 CARTON * 5 mL in 1 VIAL * 2 mL in 1 SYRINGE", ""),
        ("2 VIAL in 1 CARTON > 5 mL in 1 BAG", ""),
        ("assorted", ""),
    ],
)
def test_american_packs(american, pack, said):
    assert american(drug(pack=pack)) == f"Demol, demozine 500 milligrams, tablet{said}."


def test_a_vial_is_known_by_its_own_code_but_a_kits_part_is_not(american):
    carton = drug(pack="10 VIAL in 1 BOX (99999-123-01) > 2 mL in 1 VIAL (99999-123-02)")
    kit = drug(pack="1 KIT in 1 BOX > 2 mL in 1 VIAL (99999-124-02)", code="99999-124-01")
    assert american(carton, kit, code=upc_of("99999-123-02")).endswith("tablet, 2 millilitres.")
    assert shown(upc_of("99999-124-02")).startswith("Unknown product")


def test_two_codes_with_the_same_ten_digits_name_neither(american, data_dir):
    assert american(drug()) == DEMOL
    Catalog(data_dir).imported.import_records([Product("00" + UPC, "Sweets")], Source.USDA, "")
    said = american(drug(), drug("Otherol", code="9999-9123-01"))
    assert said.startswith("A medicine whose record is unclear, so I cannot name it. 3 9 9,")


def test_listings_of_one_code_say_only_what_they_agree_on(american):
    assert american(drug(), drug()) == DEMOL
    assert (
        american(drug(), drug(strengths="50")) == "Demol, strength not given, tablet, 100 tablets."
    )


@pytest.mark.parametrize("lost", ["?", "\ufffd"])
def test_micrograms_that_lost_their_sign_are_not_said_as_grams(french, lost):
    assert french(name=f"X 50 {lost}g, comprimé").startswith("A medicine whose record is unclear")


def test_amounts_in_an_american_name_are_in_words(american):
    said = american(drug("Demol 1,000 IU/5 mL"))
    assert said.startswith("Demol 1000 international units per 5 millilitres, demozine")


def test_a_name_is_not_shortened_as_a_foods_is(american):
    name = "Demol ER 5, 5, " + "very " * 80 + "strong 2.5 MG"
    assert american(drug(name)).startswith(name.replace("MG", "milligrams"))


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("X 1 000 UI", "X 1000 international units"),
        ("X 1\xa0500\xa0000 U.I.", "X 1500000 international units"),
        ("X 750.000 U.I./125 mg", "X 750000 international units slash 125 milligrams"),
        ("X D3 500 mg/440 UI", "X D3 500 milligrams slash 440 international units"),
        ("X 30 100 UI/ml", "X 30, 100 international units per millilitre"),
        ("X 15 200 UI/0,8 ml", "X 15200 international units per 0.8 millilitres"),
        ("X 313 200 000 UI", "X 313, 200000 international units"),
        ("OMEGA 3 500 mg", "Omega 3, 500 milligrams"),
        (
            "X 0,625 mg/mL + 5 µg/dose",
            "X 0.625 milligrams per millilitre plus 5 micrograms per dose",
        ),
        ("X 1,250 g", "X 1 point 2 5 0 grams"),
        ("X 10 mUI/ml", "X 10 milli international units per millilitre"),
        ("X 10 m.U.I.", "X 10 milli international units"),
        ("X 3 MUI", "X 3 million international units"),
        ("X 3 M.U.I.", "X 3 million international units"),
        ("X 5 mU/ml", "X 5 milli units per millilitre"),
        ("X 30 MU/0,5 ml", "X 30 million units per 0.5 millilitres"),
        ("X 3 mui", "X 3 M U I"),
        ("X 2 POUR CENT", "X 2 percent"),
        ("X 0,005 %", "X 0.005 percent"),
        ("X 1 g/4 ml pour 100 ml", "X 1 gram slash 4 millilitres per 100 millilitres"),
        ("X 9,5 mg/24 h", "X 9.5 milligrams per 24 hours"),
        ("X 2 x 10<sup>6</sup> UI", "X 2 times 10 to the power of 6 international units"),
        ("X 5 mg, X 5 mg", "X 5 milligrams, X 5 milligrams"),
    ],
)
def test_french_strengths(french, name, said):
    assert french(name=f"{name}, comprimé") == f"{said}, comprimé, 30 comprimés."


@pytest.mark.parametrize(
    ("pack", "said"),
    [
        ("3 plaquette(s) PVC-Aluminium de 21  comprimé(s)", "3 plaquettes de 21 comprimés"),
        ("90 plaquette(s) PVC de 1 gélule(s) ( abrogée le 25/11/2022)", "90 gélules"),
        ("1 flacon(s) en verre de 2,5 ml avec pompe", "flacon de 2.5 millilitres"),
        ("1 flacon(s) avec seringue(s) de 5 ml", "1 flacon avec seringue de 5 millilitres"),
        ("2 tube(s) de 5 g - 1 tube(s) de 8 g", "2 tubes de 5 grams plus 1 tube de 8 grams"),
    ],
)
def test_french_packs(french, pack, said):
    assert french(name="X", pack=pack) == f"X, comprimé, strength not given, {said}."


def test_french_words_are_in_the_french_voice_and_amounts_in_the_users(french, data_dir):
    french()
    with speaking("de"):
        (words,) = answer(Catalog(data_dir).look_up("0" + CIP), CIP).words
    assert by_voice(words)[:3] == [("fr", "Démol"), (None, " 0,5 Milligramm, "), ("fr", "comprimé")]


def test_a_food_record_does_not_name_a_medicine_but_still_warns(american, data_dir):
    american(drug())
    catalog = Catalog(data_dir)
    catalog.own.set_avoided(["milk"])
    assert shown(UPC) == f"{DEMOL} Allergens in medicines are not recorded."
    assert "ngredients: not recorded" not in shown(UPC, "--details")
    food = Product("00" + UPC, "Pills", ingredients="lactose", updated=2**31, name_language="en")
    catalog.imported.import_records([food], Source.USDA, "")
    assert shown(UPC).startswith(f"Warning: milk. {DEMOL}")


def test_a_substance_that_the_user_avoids_warns(american, data_dir):
    Catalog(data_dir).own.set_avoided(["demozine"])
    assert american(drug()).startswith("Warning: demozine. Demol")


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_that_were_saved_again(tmp_path, encoding, line_end):
    imported(save_folder(tmp_path / "fr", bdpm_files(), encoding, line_end))
    imported(save_folder(tmp_path / "us", ndc_files(drug()), encoding, line_end))
    assert (shown(CIP), shown(UPC)) == (FRENCH_DEMOL, DEMOL)


@pytest.mark.parametrize(
    ("files", "code", "said"), [(bdpm_files(), CIP, FRENCH_DEMOL), (ndc_files(drug()), UPC, DEMOL)]
)
@pytest.mark.parametrize("given", ["zip", "first", "second"])
def test_they_are_told_by_content_however_they_come(tmp_path, files, code, said, given):
    renamed = dict(zip(("first", "second"), files.values(), strict=True))
    save_zip(save_folder(tmp_path / "all", renamed) / "zip", renamed, "2026/")
    imported(tmp_path / "all" / given)
    assert shown(code) == said


def test_bad_files_name_the_cause_and_change_nothing(tmp_path, american):
    american(drug())
    files = ndc_files(drug("Otherol"))
    alone = save_folder(tmp_path / "a", {"package.txt": files["package.txt"]})
    assert_refused(blade_here("products", "import", alone), "lacks the FDA's product.txt")
    unitless = files | {"product.txt": files["product.txt"].replace("ACTIVE_INGRED_UNIT", "X")}
    folder = save_folder(tmp_path / "b", unitless)
    assert_refused(blade_here("products", "import", folder), "no column ACTIVE_INGRED_UNIT")
    shifted = files | {"product.txt": files["product.txt"].replace("ORAL", "OR\tAL")}
    folder = save_folder(tmp_path / "c", shifted)
    assert_refused(blade_here("products", "import", folder), "the row is damaged")
    assert shown(UPC) == DEMOL


def digits_in(text):
    """Each number as its digits, whichever mark parts its decimals or thousands."""
    return [re.sub(r"\D", "", each) for each in re.findall(r"\d+(?:[.,]\d+)*", text)]


def test_every_number_of_every_real_french_name_is_said_in_order(product_samples, data_dir):
    folder = product_samples / "bdpm"
    assert imported(folder).startswith("Products imported: 2677. Rows skipped: 0.")
    rows = (folder / "CIS_bdpm.txt").read_text("cp1252").splitlines()
    names, catalog = dict(row.split("\t")[:2] for row in rows), Catalog(data_dir)
    for place, row in enumerate((folder / "CIS_CIP_bdpm.txt").read_text().splitlines()):
        cells = row.split("\t")
        with speaking(languages()[place % len(languages())]):
            said = answer(catalog.look_up("0" + cells[6]), cells[6]).text
        # Only a space between groups of three may go. Every decimal mark must stay where it is.
        wanted = [
            re.sub(r"\.(?=000)", "", each).replace(",", ".")
            for each in re.findall(r"\d+(?:[.,]\d+)*(?: \d{3}\b)*", names[cells[0]])
        ]
        heard = " ".join(re.findall(r"\d+(?:[.,]\d+)*", said)).replace(",", ".")
        pattern = " ".join(re.escape(each).replace(r"\ ", " ?") for each in wanted)
        assert re.match(rf"{pattern}(?![\d.])", heard) or not wanted, (names[cells[0]], said)


def test_the_real_american_rows(product_samples):
    imported(product_samples / "ndc")
    assert "water 1 millilitre per millilitre" in shown(upc_of("0002-0800-01"))
    unclear = shown(upc_of("0002-1200-30"), "--details")  # four substances and three strengths
    assert "strength not given" in unclear
    assert not {"70", "5600", "100"} & set(digits_in(unclear))


def test_a_pack_of_another_level_is_named_without_a_size(tmp_path):
    imported(save_folder(tmp_path / "ndc", ndc_files(drug())))
    unit = shown(upc_of(NDC))
    carton = shown(checked(f"10{upc_of(NDC)[:-1]}"))
    assert unit.startswith(carton.strip().removesuffix(".") + ", ")
    assert "milligrams" in carton
    assert shown(checked(f"90{upc_of(NDC)[:-1]}")).startswith("Unknown")
