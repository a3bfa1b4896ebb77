"""Pass counts on the reference photos. Raise a count when the code earns it; never lower one."""

import pytest

import blade_core
from bench.barcodes.locating import is_hit
from bench.photos import SHARED_PHOTOS
from hw.camera.stills import load_image

READS = {
    "defocus": 107,
    "heavy-blur": 19,
    "phone": 284,
    "sharp": 106,
    "shoppers": 63,
    "short-codes": 61,
    "other-codes": 0,
    "no-barcode": 0,
    "far-130": 0,
    "far-90": 0,
    "far-60": 0,
}
SHARP_READS = {"blade": 100, "crv": 100, "crv1": 100, "crv2": 97, "wacv": 100, "shopmobile": 90}
FOUND = {
    "default": {"far-130": 60, "far-90": 60, "far-60": 51},
    "blade": {"far-130": 57, "far-90": 42},
    "wacv": {"far-130": 56, "far-90": 22},
    "shopmobile": {"far-130": 22, "far-90": 12},
}
FALSE_ALARMS = 1
FAULTS = {
    "misprint.png": [],
    "can.jpg": ["9521234500018"],
    "can-slim.jpg": ["9528765432108"],
    "blurred-under-sticker.png": ["9524400177366"],
    "border.jpg": ["9524400177366"],
}


def count_reads(photos, **options):
    right, wrong = 0, []
    for photo in photos:
        gtins = {read.gtin for read in blade_core.read(photo.load(), **options)}
        right += photo.gtin in gtins
        wrong += [(photo.name, gtin) for gtin in gtins - photo.allowed]
    assert wrong == []
    return right


@pytest.mark.parametrize("name", READS)
def test_reads_and_no_wrong_read(photos, name):
    assert count_reads(photos[name]) >= READS[name]


@pytest.mark.usefixtures("photos")
@pytest.mark.parametrize("name", FAULTS)
def test_the_pictures_of_faults(name):
    picture = load_image(SHARED_PHOTOS.with_name("faults") / "pictures" / name)
    assert [read.text for read in blade_core.read(picture)] == FAULTS[name]


@pytest.mark.parametrize("decoder", SHARP_READS)
def test_the_papers_decoders_on_sharp_photos(photos, decoder):
    assert count_reads(photos["sharp"], decoder=decoder) >= SHARP_READS[decoder]


def test_blade_alone_reads_four_in_five_sharp_photos(photos):
    assert count_reads(photos["sharp"], decoder="blade", locator="blade") >= 0.8 * 107


@pytest.mark.parametrize("locator", FOUND)
def test_far_barcodes_are_found(photos, locator):
    for name, least in FOUND[locator].items():
        hits = [
            is_hit(each, blade_core.locate(each.load(), locator=locator)) for each in photos[name]
        ]
        assert sum(hits) >= least, name


def test_few_false_alarms(photos):
    assert (
        sum(bool(blade_core.locate(each.load())) for each in photos["no-barcode"]) <= FALSE_ALARMS
    )
