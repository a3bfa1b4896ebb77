import numpy as np
import pytest

from bench.scenes import rendered
from blade_core import Region, Symbology
from blade_core.decode.caution import Caution
from blade_core.decode.temporal.stream import StreamReader
from blade_core.image.images import as_gray
from device.simulator.printing import print_label
from tests.support.pictures import BEANS, SOUP, with_check

REGION = Region((161, 184), (351, 184), 1, height=34)
SISTER = with_check(BEANS[:-2] + "7")  # the same brand: only two digits differ


def frames(text, count, seed=0, degrees=0, **view):
    label, random = print_label(Symbology.EAN_13, text, 4, height=18), np.random.default_rng(seed)
    view = rendered.View(**{"module": 2, "blur": 1.0, "noise": 18, "exposure": 0.1} | view)
    shots = [rendered.photograph(label, view, random) for _ in range(count)]
    return [as_gray(shot[::-1, ::-1][16:] if degrees else shot) for shot in shots]


def heard(images, reader=None):
    reader = reader or StreamReader(Caution.QUICK)
    return [read and read.text for read in (reader.add(image, REGION) for image in images)]


def test_poor_frames_add_up_to_a_read_that_none_gives_alone():
    gains = 0
    for seed in range(6):
        poor = [frame for frame in frames(BEANS, 12, seed) if heard([frame]) == [None]]
        together = set(heard(poor))
        assert together <= {BEANS, None}
        gains += BEANS in together
    assert gains >= 5


def test_repeating_one_poor_frame_gains_nothing():
    for frame in frames(BEANS, 4):
        if heard([frame]) == [None]:
            assert set(heard([frame] * 8)) == {None}


@pytest.mark.parametrize("other", [SOUP, SISTER])
@pytest.mark.parametrize("seed", range(4))
def test_evidence_for_one_code_is_never_spoken_over_the_next(other, seed):
    reader = StreamReader(Caution.QUICK)
    heard(frames(BEANS, 3 + seed, seed, noise=14), reader)
    assert set(heard(frames(other, 10, seed + 50, noise=14), reader)) - {None} == {other}


@pytest.mark.parametrize(
    ("caution", "frames_needed"), [("quick", 1), ("normal", 1), ("careful", 3)]
)
def test_caution_on_a_clear_view(caution, frames_needed):
    clear = frames(BEANS, 3, blur=0.3, noise=1, exposure=1)
    assert heard(clear, StreamReader(Caution(caution))).index(BEANS) == frames_needed - 1


def test_normal_caution_wants_a_second_frame_for_a_narrow_pass():
    reads = [
        (frame, StreamReader(Caution.QUICK).add(frame, REGION))
        for frame in frames(BEANS, 12, noise=12)
    ]
    narrow = [frame for frame, read in reads if read and read.region.score < 12]
    assert heard(narrow[:2], StreamReader(Caution.NORMAL)) == [None, BEANS]
