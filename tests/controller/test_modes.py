import graphlib
from dataclasses import dataclass, replace

import grimp

from device.controller import modes
from device.controller.effects import RequestSpeech
from device.controller.events import LookedUp
from device.controller.state import Mode
from hw.buttons import Button
from tests.support.handheld import Handheld
from tests.support.pictures import BEANS, picture_of

SCAN, INFO, MODE = Button


@dataclass(frozen=True)
class CountMode(Mode):
    name = "count"
    packs: int = 0

    def spoken_name(self):
        return "Count mode."

    def help(self, settings):
        return "Scan packs to count them."

    def press_info(self, state, held):
        return state, [RequestSpeech(f"{self.packs} so far.")]

    def react(self, state, event):
        if isinstance(event, LookedUp):
            return replace(state, mode=CountMode(self.packs + 1)), [RequestSpeech("Counted.")]
        return state, []


def test_a_new_mode_needs_only_its_class_and_a_line_in_the_list(data_dir, monkeypatch):
    monkeypatch.setattr(modes, "MODES", (modes.MODES[0], CountMode()))
    scanner = Handheld(data_dir)
    scanner.press(MODE)
    scanner.press(SCAN)
    scanner.show(picture_of(BEANS))
    scanner.press(INFO)
    scanner.press(MODE)
    assert scanner.answers == ["Count mode.", "Counted.", "1 so far.", "Product mode."]


def test_the_controllers_modules_import_each_other_in_no_cycle():
    graph = grimp.build_graph("device", cache_dir=None)
    modules = graph.find_descendants("device.controller")
    imports = {each: graph.find_modules_directly_imported_by(each) for each in modules}
    assert "device.controller.state" in graphlib.TopologicalSorter(imports).static_order()
