import math

import numpy as np
import pytest

import blade_core
from blade_core.guidance.feedback import BarcodeFraming
from device.data.settings import Style
from device.output.vibration import Vibration
from device.simulator.camera import FOCAL_PX, Placement, SimulatedCamera
from device.simulator.hand import Hand
from device.simulator.packs import random_pack
from device.simulator.senses import REACTION_S, Impression, Senses
from device.simulator.trials import Trial
from tests.support.commands import blade, events_of


@pytest.mark.parametrize("seed", range(4))
def test_the_barcode_appears_where_the_geometry_says_once_focus_arrives(seed):
    random = np.random.default_rng(seed)
    pack = random_pack(random)
    facing = Placement(pack.barcode_at + np.array([0.01, 0, 0.14]), np.eye(3))
    camera = SimulatedCamera(pack, facing, random)
    with camera.frame() as frame:
        unfocused = [read.region.score for read in blade_core.read(frame.full)]
    camera.refocus(3.0)
    with camera.frame() as frame:
        (read,) = blade_core.read(frame.full)
    assert read.gtin == pack.gtin
    assert read.region.score > 1.5 * max(unfocused, default=0)
    assert math.dist(read.region.centre, (1152 - FOCAL_PX * 0.01 / 0.14, 648)) < 100


@pytest.mark.parametrize(
    ("word", "axis", "sign"), [("left", 0, -1), ("up", 1, 1), ("closer", 2, -1)]
)
def test_the_hand_obeys_a_word(word, axis, sign):
    told, untold = (Hand(np.random.default_rng(0)) for _ in range(2))
    for tick in range(80):
        told.act(Impression(None, word if tick == 0 else None), 0.01)
        untold.act(Impression(None, None), 0.01)
    assert sign * (told.placement.position - untold.placement.position)[axis] > 0.03


def test_words_arrive_late_and_not_at_all_if_cut_off():
    senses = Senses()
    senses.direct("left")
    senses.hush()
    senses.direct("right")
    heard = [(now, word) for now in np.arange(0, 2, 0.01) if (word := senses.notice(now).word)]
    assert [word for _, word in heard] == ["right"]
    assert heard[0][0] > REACTION_S


@pytest.mark.parametrize(
    "framing", [BarcodeFraming(1, 5), BarcodeFraming(3, 2), BarcodeFraming(5, 4)]
)
def test_both_levels_can_be_felt_from_the_motor_alone(framing):
    senses = Senses()
    vibration = Vibration(senses)
    vibration.guide(framing)
    for now in np.arange(0, 1.5, 0.01):
        vibration.update(now)
        impression = senses.notice(now)
    assert impression.levels == framing


@pytest.mark.parametrize("style", Style)
def test_every_style_leads_the_hand_to_a_right_read(style):
    for seed in range(3):
        outcome = Trial(seed).guided(style)
        assert outcome.seconds is not None
        assert not outcome.wrong


def test_the_command_is_repeatable_and_has_a_baseline():
    arguments = "simulate", "--json", "--trials", 1, "--style", "both", "--style", "unguided"
    first, second = blade(*arguments), blade(*arguments)
    assert first.stdout == second.stdout
    assert [(each["style"], each["wrong"]) for each in events_of(first)] == [
        ("both", 0),
        ("unguided", 0),
    ]
